using BashSemantics.Engine.Patterns;
using BashSemantics.Engine.Platform;
using BashSemantics.Engine.State;
using BashSemantics.Engine.Text;

namespace BashSemantics.Engine.Expansion;

/// <summary>Matches a pattern against the file system, one path component at a time.</summary>
internal sealed class PathnameExpansion
{
    private readonly ExpansionContext context;
    private readonly FileContext files;
    private readonly List<string> components;
    private readonly List<string> matches = [];
    private readonly GlobOptions options;

    private PathnameExpansion(ExpansionContext context, string pattern)
    {
        this.context = context;
        files = context.Files;
        components = SplitPath(pattern);
        options = context.PatternOptions | (context.Is(Shopt.NoCaseGlob) ? GlobOptions.IgnoreCase : 0);
    }

    /// <summary>Adds the matches. Returns false where the word should stay as it is.</summary>
    public static bool TryExpand(ExpansionContext context, string pattern, FieldList fields)
    {
        if (!Glob.HasWildcards(pattern, context.Is(Shopt.ExtGlob), isPath: true))
        {
            return false;
        }

        List<string> matches = Find(context, pattern);
        if (matches.Count == 0 && context.Is(Shopt.FailGlob))
        {
            throw context.Abort($"no match: {Glob.Unescape(pattern)}");
        }

        matches.ForEach(fields.Add);
        return matches.Count > 0 || context.Is(Shopt.NullGlob);
    }

    public static List<string> Find(ExpansionContext context, string pattern)
    {
        var search = new PathnameExpansion(context, pattern);
        search.Descend("", 0);
        search.DropIgnored();
        PathOrder.Sort(context, search.matches);
        return search.matches;
    }

    public static List<string> SplitAtColons(string patterns) => Split(patterns, ':');

    /// <summary>A backslash before a slash quotes nothing, and after a wildcard, a run of slashes is one.</summary>
    private static List<string> SplitPath(string pattern)
    {
        List<string> names = Split(pattern, '/');
        if (OperatingSystem.IsWindows())
        {
            names = [.. names.SelectMany(SplitAtBackslashes)];
        }

        for (int i = names.Count - 2; i >= 0; i--)
        {
            if ((names[i].Length - names[i].AsSpan().TrimEnd('\\').Length) % 2 == 1)
            {
                names[i] = names[i][..^1];
            }

            if (names[i].Length == 0 && names.FindIndex(0, i, name => Glob.HasWildcards(name, extended: true)) >= 0)
            {
                names.RemoveAt(i);
            }
        }

        return names;
    }

    /// <summary>A quoted backslash separates folders too. Where no wildcard is near, it stays as it was written.</summary>
    private static string[] SplitAtBackslashes(string name) => Glob.HasWildcards(name, extended: true) ? name.Split(@"\\") : [name];

    /// <summary>Whether a pattern spells out the dot that starts a name, as <c>.*</c> and <c>@(.|..)</c> do.</summary>
    private bool MayMatchDots(string component, string name) => !context.Is(Shopt.GlobSkipDots) && component is not ['!', '(', ..]
        && context.Plans.Glob(component, options | GlobOptions.LeadingDot).IsMatch(name, context.Process.Termination);

    /// <summary>Splits at separators that are outside extended patterns; a colon is also safe inside brackets.</summary>
    private static List<string> Split(string patterns, char separator)
    {
        List<string> pieces = [];
        int start = 0, depth = 0;
        for (int i = 0; i < patterns.Length; i++)
        {
            char c = patterns[i];
            if (c == separator && depth == 0)
            {
                pieces.Add(patterns[start..i]);
                start = i + 1;
            }

            if (OpensExtendedPattern(patterns, i) || (c == '[' && separator == ':'))
            {
                depth++;
            }
            else if (c == ')' || (c == ']' && separator == ':'))
            {
                depth = Math.Max(0, depth - 1);
            }
            else if (c == '\\' && i + 1 < patterns.Length && patterns[i + 1] != '/')
            {
                i++;
            }
        }

        pieces.Add(patterns[start..]);
        return pieces;
    }

    private static bool OpensExtendedPattern(string pattern, int i) =>
        pattern[i] == '(' && i > 0 && pattern[i - 1] is '@' or '!' or '*' or '+' or '?' && pattern.IndexOf(')', i) > 0;

    /// <param name="prefix">The directory so far: empty, or ending in a slash.</param>
    private void Descend(string prefix, int index)
    {
        LimitException.ProbeStack();
        string component = components[index];
        bool isLast = index == components.Count - 1;
        if (component == "**" && context.Is(Shopt.GlobStar))
        {
            DescendAnyDepth(prefix, index);
        }
        else if (Glob.HasWildcards(component, context.Is(Shopt.ExtGlob)))
        {
            Glob glob = context.Plans.Glob(component, options | (context.Is(Shopt.DotGlob) ? 0 : GlobOptions.LeadingDot));
            foreach (DirectoryEntry entry in List(prefix, withDots: !context.Is(Shopt.GlobSkipDots)))
            {
                bool isMatch = entry.Name is "." or ".."
                    ? MayMatchDots(component, entry.Name)
                    : glob.IsMatch(entry.Name, context.Process.Termination);
                if (isMatch && (isLast || entry.Kind is not FileKind.Regular))
                {
                    Continue(prefix + entry.Name, index);
                }
            }
        }
        else
        {
            string path = prefix + Glob.Unescape(component);
            if (!isLast || files.Stat(path, followLink: false, out _) == Errno.None)
            {
                Continue(path, index);
            }
        }
    }

    private void Continue(string path, int index)
    {
        if (index < components.Count - 1)
        {
            Descend(path + '/', index + 1);
            return;
        }

        matches.Add(path);
        context.Limits.CheckArray(matches.Count);
    }

    private void DescendAnyDepth(string prefix, int index)
    {
        while (index + 1 < components.Count && components[index + 1] == "**")
        {
            index++;
        }

        if (index == components.Count - 1 && prefix.Length > 0 && files.IsDirectory(prefix))
        {
            // a/** lists a/ itself, but */** lists a.
            matches.Add(components.Take(index).Any(earlier => Glob.HasWildcards(earlier, extended: true)) ? prefix[..^1] : prefix);
        }

        Walk(prefix, index);
    }

    private void Walk(string prefix, int index)
    {
        LimitException.ProbeStack();
        bool isLast = index == components.Count - 1;
        if (!isLast)
        {
            Descend(prefix, index + 1);
        }

        foreach (DirectoryEntry entry in List(prefix, withDots: false))
        {
            if (entry.Name[0] == '.' && !context.Is(Shopt.DotGlob))
            {
                continue;
            }

            string path = prefix + entry.Name;
            FileKind? kind = entry.Kind ?? (files.Stat(path, followLink: false, out FileStatus status) == Errno.None ? status.Kind : null);
            if (isLast || (kind == FileKind.SymbolicLink && index == components.Count - 2 && components[^1].Length == 0))
            {
                Continue(path, index);
            }

            if (kind == FileKind.Directory)
            {
                Walk(path + '/', index);
            }
        }
    }

    private List<DirectoryEntry> List(string prefix, bool withDots)
    {
        context.Process.Termination.ThrowIfCancellationRequested();
        if (files.Platform.Files.List(files.Resolve(prefix.Length == 0 ? "." : prefix), out List<DirectoryEntry> entries) != Errno.None)
        {
            return [];
        }

        return withDots ? [new(".", FileKind.Directory), new("..", FileKind.Directory), .. entries] : entries;
    }

    /// <param name="takesRest">A star at the end matches slashes too, so <c>GLOBIGNORE='*'</c> hides <c>a/b</c>.</param>
    private bool IsIgnored(string path, Glob glob, bool takesRest) => glob.IsMatch(path, context.Process.Termination)
        || (takesRest && path.LastIndexOf('/') is > 0 and int slash && IsIgnored(path[..slash], glob, takesRest));

    private void DropIgnored()
    {
        if (context.Value("GLOBIGNORE") is not { Length: > 0 } ignored)
        {
            return;
        }

        matches.RemoveAll(path => PathText.LastName(path) is "." or "..");
        foreach (string pattern in Split(ignored, ':'))
        {
            Glob glob = context.Plans.Glob(pattern, options | GlobOptions.Pathname);
            matches.RemoveAll(path => IsIgnored(path, glob, takesRest: pattern is [.., not '\\', '*'] or "*"));
        }
    }
}
