using BashSemantics.Utilities.FileSystem;

namespace BashSemantics.Utilities.Diff;

/// <summary><c>diff</c>: pairs up files and directories. <see cref="FileDiff"/> compares the files.</summary>
internal sealed class DiffCommand() : Utility(
    "a|text b|ignore-space-change B|ignore-blank-lines d|minimal E|ignore-tab-expansion i|ignore-case I|ignore-matching-lines= "
    + "w|ignore-all-space Z|ignore-trailing-space strip-trailing-cr binary H|speed-large-files horizon-lines= N|new-file "
    + "P|unidirectional-new-file q|brief r|recursive no-dereference s|report-identical-files x|exclude= X|exclude-from= S|starting-file= "
    + "ignore-file-name-case no-ignore-file-name-case from-file= to-file= normal u U= unified=? c C= context=? # e|ed n|rcs "
    + "y|side-by-side W|width= left-column suppress-common-lines p|show-c-function F|show-function-line= L|label= t|expand-tabs "
    + "T|initial-tab tabsize= suppress-blank-empty color=? palette= D|ifdef= line-format= old-line-format= new-line-format= "
    + "unchanged-line-format= old-group-format= new-group-format= changed-group-format= unchanged-group-format=",
    troubleStatus: 2)
{
    private FileDiff files = null!;
    private NamePatterns excluded = null!;

    private bool IgnoresNameCase => Options.Last("ignore-file-name-case", "no-ignore-file-name-case") == "ignore-file-name-case";

    protected override void Run()
    {
        files = new FileDiff(this);
        excluded = NamePatterns.From(this, "x", "X", IgnoresNameCase ? GlobOptions.IgnoreCase : GlobOptions.None);
        switch (Options.Value("from-file"), Options.Value("to-file"))
        {
            case (null, null):
                RequireOperands(2, 2);
                CompareOperands(Operands[0], Operands[1]);
                break;
            case ({ } left, null):
                Operands.ForEach(right => CompareOperands(left, right));
                break;
            case (null, { } right):
                Operands.ForEach(left => CompareOperands(left, right));
                break;
            default:
                throw new UtilityException("--from-file and --to-file both specified");
        }
    }

    private void CompareOperands(string left, string right)
    {
        (left, right) = (Files.IsDirectory(left), Files.IsDirectory(right)) switch
        {
            (true, false) when Exists(right) => (Paths.Join(left, Paths.BaseName(right)), right),
            (false, true) when Exists(left) => (left, Paths.Join(right, Paths.BaseName(left))),
            _ => (left, right),
        };
        Compare(left, right, nested: false);
    }

    private bool Exists(string path) => path == "-" || StatusOf(path, !Options.Has("no-dereference")) is not null;

    private void Differ(string report)
    {
        Out.WriteLine(report);
        Status = Math.Max(Status, 1);
    }

    private bool TryStat(string path, bool mayBeAbsent, out FileStatus? found)
    {
        Errno error = Files.Stat(path == "-" ? "/dev/stdin" : path, !Options.Has("no-dereference"), out FileStatus status);
        found = error == Errno.None ? status : null;
        return error == Errno.None || (mayBeAbsent && error == Errno.NoSuchFile) || Fail(path, error);
    }

    private void Compare(string left, string right, bool nested)
    {
        LimitException.ProbeStack();
        Cancellation.ThrowIfCancellationRequested();
        if (!(TryStat(left, Options.HasAny("N", "P") && Exists(right), out FileStatus? first)
            & TryStat(right, Options.Has("N") && Exists(left), out FileStatus? second)))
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

            CompareDirectories(left, first is null ? [] : Names(left), right, second is null ? [] : Names(right), nested);
        }
        else if (one.Kind == FileKind.SymbolicLink && two.Kind == FileKind.SymbolicLink)
        {
            if (LinkText(left) != LinkText(right))
            {
                Differ($"Symbolic links {left} and {right} differ");
            }
        }
        else if ((nested || one.Kind == FileKind.SymbolicLink || two.Kind == FileKind.SymbolicLink)
            && (one.Kind != FileKind.Regular || two.Kind != FileKind.Regular))
        {
            Differ($"File {left} is a {FileModes.Describe(one)} while file {right} is a {FileModes.Describe(two)}");
        }
        else if (files.Compare(left, first, right, second, nested))
        {
            Status = Math.Max(Status, 1);
        }
    }

    /// <summary>The names by the keys that pair them.</summary>
    private Dictionary<string, string> Names(string directory)
    {
        if (Disk.List(Files.Resolve(directory), out List<DirectoryEntry> entries) is not Errno.None and var error)
        {
            Fail(directory, error);
            return [];
        }

        Dictionary<string, string> names = [];
        foreach (string name in entries.Select(entry => entry.Name).Where(name => !excluded.Match(name)))
        {
            string key = IgnoresNameCase ? Characters.ChangeCase(name, upper: false, Utf8) : name;
            names[names.ContainsKey(key) ? $"{key}/{name}" : key] = name;
        }

        return names;
    }

    private void CompareDirectories(
        string left, Dictionary<string, string> leftNames, string right, Dictionary<string, string> rightNames, bool nested)
    {
        string start = nested ? "" : Options.Value("S") ?? "";
        foreach (string key in leftNames.Keys.Union(rightNames.Keys).Order(StringComparer.Ordinal)
            .SkipWhile(key => string.CompareOrdinal(key, start) < 0))
        {
            string? one = leftNames.GetValueOrDefault(key), two = rightNames.GetValueOrDefault(key);
            if (Options.Has("N") || (two is not null && (one is not null || Options.Has("P"))))
            {
                Compare(Paths.Join(left, one ?? two!), Paths.Join(right, two ?? one!), nested: true);
            }
            else
            {
                Differ($"Only in {(one is null ? right : left)}: {one ?? two}");
            }
        }
    }
}
