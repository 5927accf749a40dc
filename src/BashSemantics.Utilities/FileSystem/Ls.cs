using BashSemantics.Utilities.Machine;
using BashSemantics.Utilities.Sorting;
using BashSemantics.Utilities.Time;

namespace BashSemantics.Utilities.FileSystem;

/// <summary><c>ls</c>: lists files, one to a line, as it does when its output is not a terminal.</summary>
internal sealed class Ls() : Utility(
    "1 a|all A|almost-all c u d|directory F|classify p g o G|no-group h|human-readable H|dereference-command-line L|dereference i|inode "
    + "I|ignore= l m n|numeric-uid-gid N|literal r|reverse R|recursive S t U v X color=? full-time time-style= group-directories-first",
    troubleStatus: 2)
{
    private sealed record Entry(string Name, string Path, FileStatus Status);

    private bool wroteAny;

    private Accounts Accounts => field ??= new Accounts(Files.Platform);

    private bool IsLong => Options.HasAny("l", "g", "o", "n", "full-time");

    protected override void Run()
    {
        if (Options.Has("color") && Options.Choice("color", "never", "auto", "always") is null or "always")
        {
            throw UtilityException.Usage("--color=always is not supported");
        }

        List<Entry> entries = [];
        foreach (string path in Operands.Count > 0 ? Operands : ["."])
        {
            bool follows = Options.HasAny("L", "H") || (!IsLong && !Options.HasAny("d", "F") && Files.IsDirectory(path));
            if (Check(Files.Stat(path, follows, out FileStatus status), "access", path))
            {
                entries.Add(new Entry(path, path, status));
            }
        }

        ILookup<bool, Entry> opened = Sorted(entries).ToLookup(entry => entry.Status.Kind == FileKind.Directory && !Options.Has("d"));
        Write([.. opened[false]], entries);
        wroteAny = opened[false].Any();
        foreach (Entry directory in opened[true])
        {
            ListDirectory(directory, []);
        }
    }

    private void ListDirectory(Entry directory, List<FileStatus> ancestors)
    {
        LimitException.ProbeStack();
        Cancellation.ThrowIfCancellationRequested();
        if (ancestors.Exists(ancestor => ancestor.IsSameFile(directory.Status)))
        {
            Fail($"{directory.Path}: not listing already-listed directory");
            return;
        }

        if (!Check(Disk.List(Files.Resolve(directory.Path), out List<DirectoryEntry> listed), "open directory", directory.Path))
        {
            return;
        }

        if (Operands.Count > 1 || Options.Has("R"))
        {
            Out.Write($"{(wroteAny ? "\n" : "")}{directory.Path}:\n");
        }

        wroteAny = true;
        string? hidden = Options.Last("a", "A");
        List<Glob> ignored = Options.Values("I").ConvertAll(pattern => Glob.Compile(pattern, GlobOptions.LeadingDot));
        List<Entry> entries = Sorted(listed.Select(entry => entry.Name).Concat(hidden == "a" ? [".", ".."] : [])
            .Where(name => (hidden is not null || name[0] != '.') && !ignored.Exists(pattern => pattern.IsMatch(name)))
            .Select(name => Examine(name, Paths.Join(directory.Path, name))));
        long bytes = entries.Sum(entry => entry.Status.Blocks) * 512;
        if (IsLong)
        {
            Out.Write($"total {(Options.Has("h") ? Numbers.HumanSize(bytes) : ((bytes + 1023) / 1024).Text())}\n");
        }

        Write(entries, entries);
        foreach (Entry entry in entries.Where(entry => Options.Has("R")
            && entry is { Status.Kind: FileKind.Directory, Name: not ("." or "..") }))
        {
            ListDirectory(entry, [.. ancestors, directory.Status]);
        }
    }

    private Entry Examine(string name, string path)
    {
        if (Files.Stat(path, Options.Has("L"), out FileStatus status) != Errno.None)
        {
            Files.Stat(path, followLink: false, out status);
        }

        return new Entry(name, path, status);
    }

    private long TimeOf(Entry entry) => Options.Last("c", "u") switch
    {
        "c" => entry.Status.Changed,
        "u" => entry.Status.Accessed,
        _ => entry.Status.Modified,
    };

    private List<Entry> Sorted(IEnumerable<Entry> entries)
    {
        string? key = Options.Last("S", "t", "U", "v", "X") ?? (!IsLong && Options.HasAny("c", "u") ? "t" : null);
        string Extension(string name) => name.Contains('.') ? name[name.LastIndexOf('.')..] : "";
        int Compare(Entry left, Entry right) => key switch
        {
            "S" => right.Status.Size.CompareTo(left.Status.Size),
            "t" => TimeOf(right).CompareTo(TimeOf(left)),
            "v" => VersionOrder.Compare(ByteString.ToBytes(left.Name), ByteString.ToBytes(right.Name)),
            "X" => string.CompareOrdinal(Extension(left.Name), Extension(right.Name)),
            _ => 0,
        } is not 0 and int order ? order : string.CompareOrdinal(left.Name, right.Name);

        List<Entry> list = [.. entries];
        if (key != "U")
        {
            list.Sort(Options.Has("r") ? (left, right) => Compare(right, left) : Compare);
        }

        return Options.Has("group-directories-first") ? [.. list.OrderBy(entry => !Files.IsDirectory(entry.Path))] : list;
    }

    /// <summary>Columns are as wide as <paramref name="peers"/> need.</summary>
    private void Write(List<Entry> entries, List<Entry> peers)
    {
        List<(Func<Entry, string> Text, bool Left)> columns = [.. Columns()];
        int[] widths = [.. columns.Select(column => peers.Select(entry => column.Text(entry).Length).DefaultIfEmpty().Max())];
        bool commas = Options.Last("m", "1", "l") == "m";
        for (int i = 0, position = 0; i < entries.Count; i++)
        {
            Entry entry = entries[i];
            string line = string.Concat(columns.Select((column,
                n) => (column.Left ? column.Text(entry).PadRight(widths[n]) : column.Text(entry).PadLeft(widths[n])) + " "))
                + entry.Name + Suffix(entry);
            bool fits = commas && position + line.Length + 2 < 80;
            Out.Write((i == 0 ? "" : fits ? ", " : commas ? ",\n" : "\n") + line);
            position = (i > 0 && fits ? position + 2 : 0) + line.Length;
        }

        if (entries.Count > 0)
        {
            Out.Write("\n");
        }
    }

    private IEnumerable<(Func<Entry, string> Text, bool Left)> Columns()
    {
        bool numeric = Options.Has("n");
        (bool Shown, Func<Entry, string> Text, bool Left)[] all =
        [
            (Options.Has("i"), entry => entry.Status.Inode.ToString(CultureInfo.InvariantCulture), false),
            (IsLong, entry => FileModes.Show(entry.Status.Kind, entry.Status.Mode), true),
            (IsLong, entry => entry.Status.Links.Text(), false),
            (IsLong && !Options.Has("g"), entry => numeric ? Numbers.Text(entry.Status.User) : Accounts.User(entry.Status.User), !numeric),
            (IsLong && !Options.HasAny("o", "G"),
                entry => numeric ? Numbers.Text(entry.Status.Group) : Accounts.Group(entry.Status.Group), !numeric),
            (IsLong, entry => Options.Has("h") ? Numbers.HumanSize(entry.Status.Size) : entry.Status.Size.Text(), false),
            (IsLong, entry => ShowTime(TimeOf(entry)), true),
        ];
        return all.Where(column => column.Shown).Select(column => (column.Text, column.Left));
    }

    private string ShowTime(long time)
    {
        const long HalfAYear = 15_778_476 * Clock.NanosecondsPerSecond;
        bool recent = Clock.Now - time is >= 0 and < HalfAYear;
        string format = Options.Value("time-style") is ['+', .. var custom] ? custom
            : (Options.Has("full-time") ? "full-iso" : Options.Choice("time-style", "full-iso", "long-iso", "iso", "locale")) switch
            {
                "full-iso" => "%F %T.%N %z",
                "long-iso" => "%F %R",
                "iso" => recent ? "%m-%d %R" : "%F ",
                _ => recent ? "%b %e %R" : "%b %e  %Y",
            };
        return Moment.FromFileTime(time).Format(format, Zone);
    }

    private string Suffix(Entry entry)
    {
        if (IsLong && entry.Status.Kind == FileKind.SymbolicLink
            && Disk.ReadLink(Files.Resolve(entry.Path), out string target) == Errno.None)
        {
            bool leadsSomewhere = Files.Stat(entry.Path, followLink: true, out FileStatus behind) == Errno.None;
            return $" -> {target}{(leadsSomewhere && Options.Has("F") ? Suffix(entry with { Status = behind }) : "")}";
        }

        return (Options.Last("F", "p"), entry.Status.Kind) switch
        {
            (not null, FileKind.Directory) => "/",
            ("F", FileKind.SymbolicLink) => "@",
            ("F", FileKind.Fifo) => "|",
            ("F", FileKind.Socket) => "=",
            ("F", FileKind.Regular) when ((int)entry.Status.Mode & 0b001_001_001) != 0 => "*",
            _ => "",
        };
    }
}
