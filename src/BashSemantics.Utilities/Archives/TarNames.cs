using BashSemantics.Utilities.Sed;

namespace BashSemantics.Utilities.Archives;

/// <summary>The names on <c>tar</c>'s command line, and what its flags say about leaving names out and changing them.</summary>
internal sealed class TarNames
{
    private readonly Utility tar;
    private readonly List<Func<string, bool>> exclusions = [];
    private readonly List<(Substitution Change, string Scope)> transforms = [];
    private readonly HashSet<string> warnedPrefixes = [];
    private bool? wildcards, anchored;
    private bool ignoresCase, wildcardsStopAtSlash, recursive = true;

    /// <summary>Flags act on the names that follow them.</summary>
    public TarNames(Utility tar)
    {
        this.tar = tar;
        Options options = tar.Options;
        for (int flag = 0, operand = 0; flag <= options.Given.Count; flag++)
        {
            for (; operand < options.Operands.Count && options.FlagsBefore[operand] == flag; operand++)
            {
                Add(options.Operands[operand]);
            }

            if (flag < options.Given.Count)
            {
                Apply(options.Given[flag].Flag, options.Given[flag].Value!);
            }
        }
    }

    public List<Operand> Operands { get; } = [];

    /// <summary>Where the last <c>-C</c> leads.</summary>
    public string Folder { get; private set; } = ".";

    public bool IsExcluded(string name) => exclusions.Exists(matches => matches(name));

    /// <param name="scope"><c>r</c> for a member's name, <c>s</c> for a symbolic link's text, <c>h</c> for a hard link's.</param>
    public string Transform(string name, char scope)
    {
        var result = new ByteBuffer();
        foreach ((Substitution change, string scopes) in transforms)
        {
            if (scopes.Contains(scope) && change.Apply(change.Pattern!, ByteString.ToBytes(name), result))
            {
                name = result.ToString();
            }
        }

        return name;
    }

    /// <summary>Drops the root and, if asked, all up to the last <c>..</c>, and says so once.</summary>
    public string MakeRelative(string name, bool dropsParents)
    {
        if (tar.Options.Has("P"))
        {
            return name;
        }

        int parent = dropsParents ? $"/{name}/".LastIndexOf("/../", StringComparison.Ordinal) : -1;
        int start = parent >= 0 ? parent + 2 : tar.Disk.RootLength(name);
        string rest = name[start..].TrimStart('/');
        if (rest != name && warnedPrefixes.Add(name[..^rest.Length]))
        {
            tar.Warn($"Removing leading `{name[..^rest.Length]}' from member names");
        }

        return rest == "" ? "." : rest;
    }

    private void Apply(string flag, string value)
    {
        switch (flag)
        {
            case "C":
                Folder = Folder == "." || tar.Disk.RootLength(value) > 0 ? value : Paths.Join(Folder, value);
                break;
            case "T":
                tar.ReadLines(value, tar.Options.Has("null") ? (byte)0 : (byte)'\n').FindAll(line => line != "").ForEach(Add);
                break;
            case "exclude":
                Exclude(value);
                break;
            case "X":
                tar.ReadLines(value).FindAll(line => line != "").ForEach(Exclude);
                break;
            case "exclude-vcs":
                Array.ForEach([".git", ".gitignore", ".gitattributes", ".gitmodules", ".svn", ".hg", ".hgignore", ".hgtags", ".bzr",
                    ".bzrignore", "CVS", ".cvsignore", "RCS", "SCCS", "_darcs"], Exclude);
                break;
            case "exclude-backups":
                Array.ForEach([".#*", "*~", "#*#"], Exclude);
                break;
            case "wildcards" or "no-wildcards":
                wildcards = flag == "wildcards";
                break;
            case "anchored" or "no-anchored":
                anchored = flag == "anchored";
                break;
            case "ignore-case" or "no-ignore-case":
                ignoresCase = flag == "ignore-case";
                break;
            case "wildcards-match-slash" or "no-wildcards-match-slash":
                wildcardsStopAtSlash = flag[0] == 'n';
                break;
            case "recursion" or "no-recursion":
                recursive = flag == "recursion";
                break;
            case "transform":
                AddTransforms(value);
                break;
        }
    }

    private void Add(string name) =>
        Operands.Add(new Operand(name, Folder, recursive, Compile(name, wildcards ?? false, anchored ?? true)));

    private void Exclude(string pattern) => exclusions.Add(Compile(pattern, wildcards ?? true, anchored ?? false));

    /// <summary>A pattern that matches a directory matches all in it.</summary>
    private Func<string, bool> Compile(string pattern, bool isWildcard, bool isAnchored)
    {
        pattern = Paths.TrimSlashes(pattern);
        GlobOptions options =
            tar.GlobLocale | (ignoresCase ? GlobOptions.IgnoreCase : 0) | (wildcardsStopAtSlash ? GlobOptions.Pathname : 0);
        var glob = Glob.Compile(isWildcard ? pattern : Glob.Escape(pattern), options);
        return name =>
        {
            foreach (string path in Paths.Ancestors(name).Append(Paths.TrimSlashes(name)))
            {
                int start = 0;
                do
                {
                    if (glob.IsMatch(path.AsSpan(start), tar.Cancellation))
                    {
                        return true;
                    }
                }
                while (!isAnchored && (start = path.IndexOf('/', start) + 1) > 0);
            }

            return false;
        };
    }

    /// <summary>Each is sed's <c>s</c> with more flags: <c>x</c> for extended syntax, and scopes, in capitals to leave them out.</summary>
    private void AddTransforms(string text)
    {
        string defaults = "";
        for (int at = 0; at < text.Length; at++)
        {
            bool setsDefaults = text.AsSpan(at).StartsWith("flags=");
            int start = at;
            at = setsDefaults ? at + "flags=".Length : EndOfReplacement(text, at);
            int end = text.IndexOf(';', at) is >= 0 and int semicolon ? semicolon : text.Length;
            string flags = text[at..end];
            if (setsDefaults)
            {
                defaults = string.Concat("rsh".Where(scope => !flags.Contains(scope))).ToUpperInvariant();
            }
            else
            {
                string command = text[start..at] + string.Concat(flags.Where(letter => letter is 'g' or 'i' or (>= '0' and <= '9')));
                var reader = new ScriptReader([new ScriptPart(command, null)]);
                RegexFlags syntax = flags.Contains('x') ? RegexFlags.Extended : RegexFlags.None;
                Instruction[] script = new ScriptParser(reader, tar.LocaleFlags | syntax, tar.Cancellation).Parse();
                bool Applies(char scope) => flags.Contains(scope) || !(defaults + flags).Contains(char.ToUpperInvariant(scope));
                string scopes = string.Concat("rsh".Where(Applies));
                transforms.Add((script is [{ Substitution: { Pattern: not null } change }] ? change : throw InvalidTransform(), scopes));
            }

            at = end;
        }
    }

    private static UtilityException InvalidTransform() => UtilityException.Usage("Invalid transform expression");

    private static int EndOfReplacement(string text, int at)
    {
        char delimiter = text.AsSpan(at) is ['s', var second, ..] ? second : throw InvalidTransform();
        at += 2;
        for (int seen = 0; seen < 2; at += text[at] == '\\' ? 2 : 1)
        {
            if (at >= text.Length)
            {
                throw InvalidTransform();
            }

            if (text[at] == delimiter)
            {
                seen++;
            }
        }

        return at;
    }

    internal sealed record Operand(string Name, string Folder, bool IsRecursive, Func<string, bool> Matches)
    {
        public bool WasFound { get; set; }
    }
}
