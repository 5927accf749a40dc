using BashSemantics.Utilities.Time;

namespace BashSemantics.Utilities.Diff;

/// <summary><c>diff</c>: pairs up files and directories, and reports how they differ.</summary>
internal sealed class DiffCommand() : Utility(
    "a|text b|ignore-space-change B|ignore-blank-lines d|minimal i|ignore-case I|ignore-matching-lines= w|ignore-all-space "
    + "Z|ignore-trailing-space strip-trailing-cr N|new-file q|brief r|recursive s|report-identical-files x|exclude= normal u U= unified=? "
    + "c C= context=? L|label= color=?",
    troubleStatus: 2)
{
    protected override void Run()
    {
        RequireOperands(2, 2);
        if (Options.Choice("color", "never", "auto", "always") == "always")
        {
            throw UtilityException.Usage("--color=always is not supported");
        }

        string left = Operands[0];
        string right = Operands[1];
        (left, right) = (Files.IsDirectory(left), Files.IsDirectory(right)) switch
        {
            (true, false) when Exists(right) => (Paths.Join(left, Paths.BaseName(right)), right),
            (false, true) when Exists(left) => (left, Paths.Join(right, Paths.BaseName(left))),
            _ => (left, right),
        };
        Compare(left, right, nested: false);
    }

    private bool Exists(string path) => path == "-" || Files.CheckAccess(path, Access.Exists) == Errno.None;

    private void Differ(string report)
    {
        Out.Write(report);
        Status = Math.Max(Status, 1);
    }

    private void Compare(string left, string right, bool nested)
    {
        LimitException.ProbeStack();
        Cancellation.ThrowIfCancellationRequested();
        bool mayBeAbsent = Options.Has("N") && (Exists(left) || Exists(right));
        bool TryStat(string path, out FileStatus? found)
        {
            Errno error = Files.Stat(path == "-" ? "/dev/stdin" : path, followLink: true, out FileStatus status);
            found = error == Errno.None ? status : null;
            return error == Errno.None || (mayBeAbsent && error == Errno.NoSuchFile) || Fail(path, error);
        }

        if (!(TryStat(left, out FileStatus? first) & TryStat(right, out FileStatus? second)))
        {
            return;
        }

        FileStatus one = (first ?? second)!.Value;
        FileStatus two = (second ?? first)!.Value;
        if (one.Kind == FileKind.Directory && two.Kind == FileKind.Directory)
        {
            if (nested && !Options.Has("r"))
            {
                Out.WriteLine($"Common subdirectories: {left} and {right}");
                return;
            }

            CompareDirectories(left, first is null ? [] : Names(left), right, second is null ? [] : Names(right));
        }
        else if (nested && (one.Kind != FileKind.Regular || two.Kind != FileKind.Regular))
        {
            Differ($"File {left} is a {FileSystem.FileModes.Describe(one)} while file {right} is a {FileSystem.FileModes.Describe(two)}\n");
        }
        else if (Load(left, first, 0) is { } before && (left == right ? before : Load(right, second, 1)) is { } after)
        {
            CompareFiles(before, after, nested);
        }
    }

    private HashSet<string> Names(string directory)
    {
        Errno error = Disk.List(Files.Resolve(directory), out List<DirectoryEntry> entries);
        List<Glob> excluded = Options.Values("x").ConvertAll(pattern => Glob.Compile(pattern, GlobOptions.None));
        return error == Errno.None || Fail(directory, error)
            ? [.. entries.Select(entry => entry.Name).Where(name => !excluded.Exists(pattern => pattern.IsMatch(name)))]
            : [];
    }

    private void CompareDirectories(string left, HashSet<string> leftNames, string right, HashSet<string> rightNames)
    {
        foreach (string name in leftNames.Union(rightNames).Order(StringComparer.Ordinal))
        {
            if (Options.Has("N") || (leftNames.Contains(name) && rightNames.Contains(name)))
            {
                Compare(Paths.Join(left, name), Paths.Join(right, name), nested: true);
            }
            else
            {
                Differ($"Only in {(leftNames.Contains(name) ? left : right)}: {name}\n");
            }
        }
    }

    private Document? Load(string path, FileStatus? status, int side)
    {
        using Input? input = status is null ? null : OpenInput(path);
        string text = input is null ? "" : ByteString.FromBytes(input.ReadToEnd());
        string? label = Options.Values("L").ElementAtOrDefault(side);
        string timeFormat = Style() == 'c' && !Utf8 ? "%a %b %e %T %Y" : "%F %T.%N %z";
        string heading = label ?? (Style() == 'n'
            ? ""
            : $"{(path.Contains(' ') ? $"\"{path}\"" : path)}\t{Moment.FromFileTime(status?.Modified ?? 0).Format(timeFormat, Zone)}");
        return status is not null && input is not { Failed: false } ? null
            : new Document(label ?? path, heading, Options.Has("strip-trailing-cr") ? text.Replace("\r\n", "\n") : text);
    }

    private char Style() => char.ToLowerInvariant((Options.Last("normal", "u", "U", "unified", "c", "C", "context") ?? "n")[0]);

    private void CompareFiles(Document before, Document after, bool nested)
    {
        bool binary = !Options.Has("a") && (before.IsBinary || after.IsBinary);
        bool exact = !Options.HasAny("b", "B", "i", "I", "w", "Z");
        int context = Style() == 'n'
            ? 0
            : (int)Math.Min(NumberOption(Options.Last("U", "unified", "C", "context") ?? "U", 3, "invalid context length"), 1 << 29);
        bool settled = before.Text == after.Text || binary || (exact && Options.Has("q"));
        List<List<Change>> hunks = settled ? [] : new Comparer(this, before, after).Hunks(context, Style() == 'n');
        if (settled ? before.Text == after.Text : hunks.Count == 0)
        {
            if (Options.Has("s"))
            {
                Out.Write($"Files {before.Name} and {after.Name} are identical\n");
            }
        }
        else if (binary || Options.Has("q"))
        {
            Differ($"{(Options.Has("q") ? "Files" : "Binary files")} {before.Name} and {after.Name} differ\n");
        }
        else
        {
            IEnumerable<string> flags = Call.Arguments.Skip(1).Where(word => !Operands.Contains(word)).Select(PathQuoting.QuotedIfNeeded);
            Differ(nested ? string.Join(' ', ["diff", .. flags, before.Name, after.Name]) + "\n" : "");
            new HunkWriter(Out, before, after, context).Write(Style(), hunks);
        }
    }
}
