namespace BashSemantics.Utilities.Grep;

/// <summary><c>grep</c>: gathers the patterns and walks the files. <see cref="FileSearch"/> does the searching.</summary>
/// <param name="syntax">The flag that the name implies: <c>G</c>, <c>E</c> or <c>F</c>.</param>
internal sealed class GrepCommand(string syntax) : Utility(
    "E|extended-regexp F|fixed-strings G|basic-regexp P|perl-regexp e|regexp= f|file= i|y|ignore-case no-ignore-case w|word-regexp "
    + "x|line-regexp z|null-data s|no-messages v|invert-match m|max-count= b|byte-offset n|line-number line-buffered H|with-filename "
    + "h|no-filename label= o|only-matching q|quiet|silent binary-files= a|text I U|binary d|directories= r|recursive "
    + "R|dereference-recursive include= exclude= exclude-from= exclude-dir= L|files-without-match l|files-with-matches c|count Z|null "
    + "B|before-context= A|after-context= C|context= # group-separator= no-group-separator color|colour=? D|devices= "
    + "T|initial-tab",
    troubleStatus: 2)
{
    private readonly List<(string Flag, Glob Pattern)> filters = [];
    private FileSearch search = null!;
    private string directories = "read";
    private bool found;

    private bool IsDone => found && Options.Has("q");

    public override void ReportUnreadable(string name, Errno error, bool opening)
    {
        Status = 2;
        if (!Options.Has("s"))
        {
            Fail(name, error);
        }
    }

    protected override void Run()
    {
        List<string> patterns = ReadPatterns();
        search = new FileSearch(this, Compile(patterns), LineEnd);

        // When nothing can match, no file is read, and not even `-c` prints.
        if (!Options.Has("L")
            && (Options.Value("m") == "0" || (Options.Has("v") ? patterns is [""] && !Options.HasAny("w", "x") : patterns is [])))
        {
            Status = 1;
            return;
        }

        directories = Options.Last("r", "R", "d") is "r" or "R" ? "recurse" : Options.Choice("d", "read", "recurse", "skip") ?? "read";
        foreach ((string flag, string? value) in Options.Given)
        {
            if (flag is "include" or "exclude" or "exclude-dir")
            {
                filters.Add((flag, Glob.Compile(Paths.TrimSlashes(value!), GlobLocale)));
            }
            else if (flag == "exclude-from")
            {
                filters.AddRange(ReadLines(value!).Select(line => ("exclude", Glob.Compile(line, GlobLocale))));
            }
        }

        foreach (string name in Operands.Count == 0 && directories == "recurse" ? [""] : InputNames)
        {
            if (name == "-" || directories == "read" || !Files.IsDirectory(Operands.Count == 0 ? "." : name))
            {
                SearchFile(name, Operands.Count > 1);
            }
            else if (directories == "recurse")
            {
                SearchDirectory(name, []);
            }
        }

        if (IsDone)
        {
            Status = 0;
        }
        else if (Status == 0)
        {
            Status = found ? 0 : 1;
        }
    }

    private List<string> ReadPatterns()
    {
        List<string> patterns = [];
        foreach ((string flag, string? value) in Options.Given)
        {
            string text;
            if (flag == "e")
            {
                text = value + "\n";
            }
            else if (flag == "f")
            {
                text = ReadAllText(value!);
            }
            else
            {
                text = "";
            }

            if (text != "")
            {
                patterns.AddRange((text.EndsWith('\n') ? text[..^1] : text).Split('\n'));
            }
        }

        if (!Options.HasAny("e", "f"))
        {
            if (Operands.Count <= 0)
            {
                throw UtilityException.Usage("no pattern given");
            }

            patterns.AddRange(Operands[0].Split('\n'));
            Operands.RemoveAt(0);
        }

        return patterns;
    }

    private ILineMatcher Compile(List<string> patterns)
    {
        string kind = Options.Last("E", "F", "G", "P") ?? syntax;
        if (Options.Given.Exists(given => given.Flag is "E" or "F" or "G" or "P" && given.Flag != kind))
        {
            throw new UtilityException("conflicting matchers specified");
        }

        RegexFlags flags = LocaleFlags | RegexFlags.Lenient
            | (kind == "E" ? RegexFlags.Extended : kind == "F" ? RegexFlags.Literal : 0)
            | (Options.Last("i", "no-ignore-case") == "i" ? RegexFlags.IgnoreCase : 0)
            | (Options.Has("x") ? RegexFlags.WholeSubject : Options.Has("w") ? RegexFlags.WholeWords : 0)
            | (Options.Has("z") ? 0 : RegexFlags.Lines);
        return kind == "P"
            ? new PerlMatcher(patterns, flags, Cancellation)
            : PlainMatchers.For(patterns, flags, Cancellation) ?? new PosixMatcher(patterns, flags, Cancellation);
    }

    /// <summary>
    /// The last pattern that matches decides. If none does, a file is left out only if the first pattern is an <c>--include</c>.
    /// </summary>
    private bool IsExcluded(string path, bool directory)
    {
        bool? excluded = null;
        foreach ((string flag, Glob pattern) in filters)
        {
            if (directory == (flag == "exclude-dir"))
            {
                excluded = pattern.IsMatch(Paths.BaseName(path)) || pattern.IsMatch(path)
                    ? flag != "include"
                    : excluded ?? flag == "include";
            }
        }

        return excluded ?? false;
    }

    private void SearchFile(string name, bool oneOfMany)
    {
        if (name != "-" && Options.Choice("D", "read", "skip") == "skip"
            && StatusOf(name, followLink: true) is { Kind: not (FileKind.Regular or FileKind.Directory) })
        {
            return;
        }

        using Input? input = IsDone || (name != "-" && IsExcluded(name, directory: false)) ? null : OpenInput(name);
        if (input is not null)
        {
            string label = name == "-" ? Options.Value("label") ?? "(standard input)" : name;
            found |= search.Run(input, label, Options.Last("H", "h") is { } choice ? choice == "H" : oneOfMany);
        }
    }

    private void SearchDirectory(string path, List<FileStatus> ancestors)
    {
        LimitException.ProbeStack();
        Cancellation.ThrowIfCancellationRequested();
        string absolute = Files.Resolve(path == "" ? "." : path);
        Disk.Stat(absolute, followLink: true, out FileStatus self);
        if (IsDone || (path != "" && IsExcluded(path, directory: true)))
        {
            return;
        }

        if (ancestors.Exists(ancestor => ancestor.IsSameFile(self)))
        {
            Warn($"{path}: warning: recursive directory loop");
            return;
        }

        if (Disk.List(absolute, out List<DirectoryEntry> entries) is not Errno.None and var error)
        {
            ReportUnreadable(path, error, opening: true);
            return;
        }

        foreach (DirectoryEntry entry in entries)
        {
            string child = (path, entry.Name) switch { ("", "-") => "./-", ("", _) => entry.Name, _ => Paths.Join(path, entry.Name) };
            FileKind? kind = entry.Kind;
            if (kind is null or FileKind.SymbolicLink)
            {
                kind = Files.Stat(child, Options.Has("R"), out FileStatus status) == Errno.None ? status.Kind : FileKind.Regular;
            }

            if (kind == FileKind.Directory)
            {
                SearchDirectory(child, [.. ancestors, self]);
            }
            else if (kind == FileKind.Regular)
            {
                SearchFile(child, oneOfMany: true);
            }
        }
    }
}
