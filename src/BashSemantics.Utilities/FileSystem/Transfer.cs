namespace BashSemantics.Utilities.FileSystem;

/// <summary>
/// What <c>cp</c>, <c>mv</c>, <c>ln</c> and <c>install</c> share: pairing sources with targets, and setting a target aside.
/// </summary>
internal abstract class Transfer(string flags)
    : Utility(flags + " b backup=? S|suffix= t|target-directory= T|no-target-directory v|verbose")
{
    /// <summary>The source of each target made so far.</summary>
    private readonly Dictionary<string, string> sourceOf = [];

    public Backups? Backups { get; protected set; }

    public bool Verbose => Options.Has("v");

    public bool RefuseSameFile(string source, string target) => Fail($"{source.Quoted()} and {target.Quoted()} are the same file");

    /// <summary>Whether both are directories or neither is. Otherwise one cannot take the other's place.</summary>
    public bool KindsAgree(string source, in FileStatus status, string target, in FileStatus existing)
    {
        if (status.Kind == FileKind.Directory && existing.Kind != FileKind.Directory)
        {
            return Fail($"cannot overwrite non-directory {target.Quoted()} with directory {source.Quoted()}");
        }

        if (status.Kind != FileKind.Directory && existing.Kind == FileKind.Directory)
        {
            return Fail($"cannot overwrite directory {target.Quoted()} with non-directory");
        }

        return true;
    }

    /// <summary>The path with every link resolved but its last part.</summary>
    public string Locate(string path) => Paths.Join(Canonical.Resolve(Files, Paths.DirectoryName(path)), Paths.BaseName(path));

    /// <summary>Whether the source is the target, or a link that leads to it, so that replacing the target would lose the source.</summary>
    public bool LeadsTo(string source, string target)
    {
        if (StatusOf(target, followLink: false) is not { } existing)
        {
            return false;
        }

        if (StatusOf(source, followLink: true) is { } behind && behind.IsSameFile(existing))
        {
            // Where names ignore case only the count of links can tell.
            return existing.Links == 1 || existing.Kind == FileKind.Directory || Canonical.Resolve(Files, source) == Locate(target);
        }

        return Locate(source) == Locate(target);
    }

    /// <summary>
    /// Moves the target to its backup, if one is wanted, and runs the action. If that leaves no target, the old one comes back.
    /// </summary>
    /// <param name="replace">Is given the backup's name, or null if the target is still in place.</param>
    public bool WithBackup(string source, string target, Func<string?, bool> replace)
    {
        if (Backups is null || StatusOf(target, followLink: false) is null)
        {
            return replace(null);
        }

        string backup = Backups.NameFor(target);
        if (LeadsTo(source, backup))
        {
            return Fail($"backing up {target.Quoted()} might destroy source;  {source.Quoted()} not {(this is Mv ? "moved" : "copied")}");
        }

        if (!Check(Disk.Rename(Files.Resolve(target), Files.Resolve(backup)), "backup", target))
        {
            return false;
        }

        bool replaced = false;
        try
        {
            replaced = replace(backup);
        }
        finally
        {
            if (!replaced)
            {
                Disk.Rename(Files.Resolve(backup), Files.Resolve(target));
            }
        }

        return replaced;
    }

    public void Announce(string source, string target, string? backup, string verb = "")
    {
        if (!Verbose)
        {
            return;
        }

        string note = backup is null ? "" : $" (backup: {backup.Quoted()})";
        Out.WriteLine($"{verb}{source.Quoted()} -> {target.Quoted()}{note}");
    }

    protected override void Run()
    {
        Backups = Backups.From(this);
        if (Backups is not null && Options.Last("no-clobber", "i") == "no-clobber")
        {
            throw UtilityException.Usage("options --backup and --no-clobber are mutually exclusive");
        }

        string? directory = Options.Value("t");
        if (Operands.Count < (directory is null ? 2 : 1))
        {
            throw UtilityException.Usage(
                Operands.Count == 0 ? "missing file operand" : $"missing destination file operand after {Operands[0].Quoted()}");
        }

        if (Options.Has("T") && directory is not null)
        {
            throw new UtilityException("cannot combine --target-directory (-t) and --no-target-directory (-T)");
        }

        if (Options.Values("t").Count > 1)
        {
            throw new UtilityException("multiple target directories specified");
        }

        if (Options.Has("T") && Operands.Count > 2)
        {
            throw UtilityException.Usage($"extra operand {Operands[2].Quoted()}");
        }

        List<string> sources = directory is null ? Operands[..^1] : Operands;
        if (Options.Has("strip-trailing-slashes"))
        {
            sources = sources.ConvertAll(Paths.TrimSlashes);
        }

        // The source of a symbolic link counts from the link's own folder.
        List<string> named = sources;
        if (!(this is Ln && Options.Has("s")))
        {
            sources = named.ConvertAll(Files.WithImpliedSuffix);
        }

        if (directory is null && sources.Count == 1 && (Options.Has("T") || !IsTargetDirectory(Operands[1])))
        {
            SendAlone(sources[0], WithSuffixOf(named[0], sources[0], Operands[1]));
        }
        else
        {
            SendInto(directory ?? Operands[^1], sources);
        }
    }

    protected virtual bool IsTargetDirectory(string path) => Files.IsDirectory(path);

    protected virtual string TargetIn(string directory, string source) =>
        Paths.Join(directory, Paths.BaseName(source) is ".." or "/" ? "." : Paths.BaseName(source));

    /// <summary>For a target that the command line names in full.</summary>
    protected virtual void SendAlone(string source, string target) => Send(source, target);

    protected abstract bool Send(string source, string target);

    /// <summary>A program that was named without its <c>.exe</c> keeps that, or Windows would no longer run it.</summary>
    private static string WithSuffixOf(string named, string found, string target) =>
        found[named.Length..] is var suffix && !target.EndsWith(suffix, StringComparison.OrdinalIgnoreCase) ? target + suffix : target;

    private void SendInto(string directory, List<string> sources)
    {
        Errno error = Files.Stat(directory, followLink: true, out FileStatus status);
        if (error == Errno.None && status.Kind != FileKind.Directory)
        {
            error = Errno.NotDirectory;
        }

        UtilityException.ThrowIfFailed(error, $"target {(Options.Has("t") ? "directory " : "")}{directory.Quoted()}");
        foreach (string source in sources)
        {
            string target = TargetIn(directory, source);
            if (MayFollowEarlierSource(source, target) && Send(source, target))
            {
                sourceOf[target] = source;
            }
        }
    }

    /// <summary><c>mv a/f b/f dir</c> would lose the first file.</summary>
    private bool MayFollowEarlierSource(string source, string target)
    {
        if (!sourceOf.TryGetValue(target, out string? earlier) || Backups is { AreNumbered: true } || Options.Has("no-clobber")
            || (this is Ln && (Options.Has("s") || !Options.Has("f")))
            || StatusOf(source, followLink: false) is null or { Kind: FileKind.Directory })
        {
            return true;
        }

        if (this is Cp && Backups is null && Locate(earlier) == Locate(source))
        {
            Warn($"warning: source file {source.Quoted()} specified more than once");
            return false;
        }

        return Fail($"will not overwrite just-created {target.Quoted()} with {source.Quoted()}");
    }
}
