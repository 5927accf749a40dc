namespace BashSemantics.Utilities.FileSystem;

/// <summary><c>install</c>: copies files into place with a given mode, or makes directories.</summary>
internal sealed class Install() : Transfer("c d|directory D m|mode= p|preserve-timestamps")
{
    private const UnixFileMode Usual = (UnixFileMode)0b111_101_101;

    private UnixFileMode Mode => Options.Value("m") is { } change
        ? FileModes.Apply(change, 0, Options.Has("d"), 0) ?? throw new UtilityException($"invalid mode {Quote(change)}")
        : Usual;

    protected override void Run()
    {
        if (Options.Has("d"))
        {
            RequireOperands(1);
            foreach (string path in Operands.Where(MakeDirectory))
            {
                Check(Disk.SetMode(Files.Resolve(path), Mode), "change permissions of", path);
            }
        }
        else if (!Options.Has("D") || Operands.Count == 0 || MakeDirectory(Options.Value("t") ?? Paths.DirectoryName(Operands[^1])))
        {
            base.Run();
        }
    }

    protected override bool Send(string source, string target)
    {
        if (!Check(Files.Stat(source, followLink: true, out FileStatus status), "stat", source))
        {
            return false;
        }

        if (Files.Stat(target, followLink: false, out FileStatus existing) == Errno.None && existing.IsSameFile(status))
        {
            return RefuseSameFile(source, target);
        }

        using Input? input = OpenInput(source);
        using var copy = TemporaryFile.Create(this, Paths.DirectoryName(target));
        input?.CopyTo(copy.Output);
        if (input is not { Failed: false } || !Check(copy.Replace(target, Mode), "create regular file", target))
        {
            return false;
        }

        Announce(source, "->", target);
        return !Options.Has("p")
            || Check(Disk.SetTimes(Files.Resolve(target), status.Accessed, status.Modified, true), "set times for", target);
    }

    private bool MakeDirectory(string path)
    {
        LimitException.ProbeStack();
        string parent = Paths.DirectoryName(path);
        return Files.IsDirectory(path) || ((parent == path || MakeDirectory(parent))
            && (Files.IsDirectory(path) || Check(Disk.CreateDirectory(Files.Resolve(path), Usual), "create directory", path)));
    }
}
