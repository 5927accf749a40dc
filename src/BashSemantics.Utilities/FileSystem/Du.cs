namespace BashSemantics.Utilities.FileSystem;

/// <summary><c>du</c>: how much space trees take. A file with several names counts once.</summary>
internal sealed class Du() : Utility("a|all b|bytes c|total d|max-depth= h|human-readable k m s|summarize apparent-size")
{
    private readonly HashSet<(ulong Device, ulong Inode)> counted = [];

    protected override void Run()
    {
        long depth = Options.Has("s") ? 0 : NumberOption("d", long.MaxValue, "invalid maximum depth");
        long total = Operands.DefaultIfEmpty(".").Sum(path => Measure(path, depth, named: true));
        if (Options.Has("c"))
        {
            Out.Write(Line(total, "total"));
        }
    }

    private long Measure(string path, long levelsShown, bool named)
    {
        LimitException.ProbeStack();
        Cancellation.ThrowIfCancellationRequested();
        if (!Check(Files.Stat(path, followLink: false, out FileStatus status), "access", path)
            || (status.Inode != 0 && !counted.Add((status.Device, status.Inode))))
        {
            return 0;
        }

        long size = !Options.HasAny("b", "apparent-size") ? status.Blocks * 512 : status.Size;
        bool directory = status.Kind == FileKind.Directory;
        if (directory && Check(Disk.List(Files.Resolve(path), out List<DirectoryEntry> entries), "read directory", path))
        {
            size += entries.Sum(entry => Measure(Paths.Join(path, entry.Name), levelsShown - 1, named: false));
        }

        if (levelsShown >= 0 && (directory || named || Options.Has("a")))
        {
            Out.Write(Line(size, path));
        }

        return size;
    }

    private string Line(long size, string name)
    {
        string? scale = Options.Last("b", "h", "k", "m");
        long unit = scale switch { "b" => 1, "m" => 1 << 20, _ => 1 << 10 };
        return $"{(scale == "h" ? Numbers.HumanSize(size) : ((size + unit - 1) / unit).Text())}\t{name}\n";
    }
}
