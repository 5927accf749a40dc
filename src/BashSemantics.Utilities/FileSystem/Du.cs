using BashSemantics.Utilities.Time;

namespace BashSemantics.Utilities.FileSystem;

/// <summary><c>du</c>: how much space trees take. A file with several names counts once.</summary>
internal sealed class Du() : Utility(
    "0|null a|all apparent-size B|block-size= b|bytes c|total D|H|dereference-args d|max-depth= files0-from= h|human-readable inodes k "
    + "L|dereference l|count-links m P|no-dereference S|separate-dirs si s|summarize t|threshold= time=? time-style= X|exclude-from= "
    + "exclude= x|one-file-system")
{
    /// <param name="Latest">The time of the newest file.</param>
    private readonly record struct Usage(long Size, long Latest)
    {
        public Usage Plus(Usage other) => new(Size + other.Size, Math.Max(Latest, other.Latest));
    }

    private readonly HashSet<(ulong Device, ulong Inode)> counted = [];
    private readonly List<FileStatus> ancestors = [];
    private NamePatterns excluded = null!;
    private SizeScale scale = null!;
    private LinkPolicy links;
    private FileTime time;
    private long deepestShown, threshold;

    protected override void Run()
    {
        if (Options.Has("a") && Options.Has("s"))
        {
            throw UtilityException.Usage("cannot both summarize and show all entries");
        }

        deepestShown = Options.Has("s") ? 0 : NumberOption("d", long.MaxValue, "invalid maximum depth");
        excluded = NamePatterns.From(this, "exclude", "X");
        links = Options.Last("D", "L", "P") switch { "D" => LinkPolicy.Operands, "L" => LinkPolicy.Always, _ => LinkPolicy.Never };
        time = FileTimes.Chosen(Options);
        scale = ReadScale();
        threshold = ReadThreshold();
        Usage total = default;
        if (TakeListedOperands())
        {
            foreach (string path in Operands.Select(Files.WithImpliedSuffix).DefaultIfEmpty("."))
            {
                total = total.Plus(Measure(path, out _));
            }
        }

        if (Options.Has("c"))
        {
            Write(total, "total");
        }
    }

    private SizeScale ReadScale() => Options.Last("B", "b", "h", "k", "m", "si") switch
    {
        "h" => SizeScale.Binary,
        "si" => SizeScale.Decimal,
        _ when Options.Has("inodes") => SizeScale.Bytes,
        "B" => SizeScale.Parse(Options.Value("B")!, "-B"),
        "b" => SizeScale.Bytes,
        "k" => SizeScale.Kibibytes,
        "m" => new SizeScale(1 << 20),
        _ => SizeScale.Default(this, "DU_BLOCK_SIZE"),
    };

    private long ReadThreshold()
    {
        string text = Options.Value("t") ?? "0";
        if (!Numbers.TryParseSize(text.TrimStart('-'), out long size))
        {
            throw new UtilityException($"invalid -t argument '{text}'");
        }

        return text.StartsWith('-') ? -size : size;
    }

    private Usage Measure(string path, out bool isDirectory)
    {
        LimitException.ProbeStack();
        Cancellation.ThrowIfCancellationRequested();
        isDirectory = false;
        int depth = ancestors.Count;
        bool follows = links == LinkPolicy.Always || (links == LinkPolicy.Operands && depth == 0);
        if (excluded.MatchTail(path) || !Check(Files.Stat(path, follows, out FileStatus status), "access", path) || !Counts(status))
        {
            return default;
        }

        isDirectory = status.Kind == FileKind.Directory;
        var all = new Usage(SizeOf(status), FileTimes.Of(this, path, status, time));
        Usage withoutDirectories = all;
        if (isDirectory && Check(Disk.List(Files.Resolve(path), out List<DirectoryEntry> entries), "read directory", path))
        {
            ancestors.Add(status);
            foreach (DirectoryEntry entry in entries)
            {
                Usage inner = Measure(Paths.Join(path, entry.Name), out bool innerIsDirectory);
                all = all.Plus(inner);
                if (!innerIsDirectory)
                {
                    withoutDirectories = withoutDirectories.Plus(inner);
                }
            }

            ancestors.RemoveAt(depth);
        }

        if (depth <= deepestShown && (isDirectory || depth == 0 || Options.Has("a")))
        {
            Usage shown = Options.Has("S") ? withoutDirectories : all;
            if (threshold >= 0 ? shown.Size >= threshold : shown.Size <= -threshold)
            {
                Write(shown, path);
            }
        }

        return all;
    }

    private bool Counts(FileStatus status)
    {
        if (ancestors.Count > 0 && Options.Has("x") && status.Device != ancestors[0].Device)
        {
            return false;
        }

        if (Options.Has("l"))
        {
            return !ancestors.Exists(ancestor => ancestor.IsSameFile(status));
        }

        return status.Inode == 0 || counted.Add((status.Device, status.Inode));
    }

    private long SizeOf(in FileStatus status)
    {
        if (Options.Has("inodes"))
        {
            return 1;
        }

        return Options.HasAny("b", "apparent-size") ? status.Size : status.Blocks * 512;
    }

    private void Write(Usage usage, string name)
    {
        Out.Write(scale.Show(usage.Size) + "\t");
        if (Options.Has("time"))
        {
            Out.Write(Moment.FromFileTime(usage.Latest).Format(TimeFormat(), Zone) + "\t");
        }

        Out.WriteLine(name, Options.Has("0") ? (byte)0 : (byte)'\n');
    }

    private string TimeFormat()
    {
        string style = Options.Value("time-style") ?? NonEmptyVariable("TIME_STYLE") ?? "long-iso";
        if (style.StartsWith('+'))
        {
            return style[1..];
        }

        return Options.Choose(style, "time style", "full-iso", "long-iso", "iso") switch
        {
            "full-iso" => Moment.FullFormat,
            "iso" => "%F",
            _ => "%F %R"
        };
    }
}
