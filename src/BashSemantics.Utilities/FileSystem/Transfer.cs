namespace BashSemantics.Utilities.FileSystem;

/// <summary>
/// What <c>cp</c>, <c>mv</c> and <c>ln</c> share: pairing sources with targets, and deciding whether a target may be replaced.
/// </summary>
internal abstract class Transfer(string flags) : Utility(flags + " t|target-directory= T|no-target-directory v|verbose")
{
    /// <summary>Whether <c>-n</c>, <c>-u</c> and <c>-i</c> let the target be replaced.</summary>
    public bool MayOverwrite(in FileStatus source, string target, in FileStatus existing) =>
        !Options.Has("no-clobber") && !(Options.Has("u") && source.Modified <= existing.Modified)
        && (Options.Last("i", this is Cp ? "i" : "f") != "i" || Confirm($"overwrite {PathQuoting.Always(target)}?"));

    public void Announce(string before, string arrow, string after, string verb = "")
    {
        if (Options.Has("v"))
        {
            Out.Write($"{verb}{PathQuoting.Always(before)} {arrow} {PathQuoting.Always(after)}\n");
        }
    }

    public bool RefuseSameFile(string source, string target) =>
        Fail($"{PathQuoting.Always(source)} and {PathQuoting.Always(target)} are the same file");

    /// <summary>Whether a directory and a file can take each other's place, which they cannot.</summary>
    public bool KindsAgree(string source, in FileStatus status, string target, in FileStatus existing) =>
        (status.Kind == FileKind.Directory) == (existing.Kind == FileKind.Directory)
        || Fail(status.Kind == FileKind.Directory
            ? $"cannot overwrite non-directory {PathQuoting.Always(target)} with directory {PathQuoting.Always(source)}"
            : $"cannot overwrite directory {PathQuoting.Always(target)} with non-directory");

    protected override void Run()
    {
        string? directory = Options.Value("t");
        if (Operands.Count < (directory is null ? 2 : 1))
        {
            throw UtilityException.Usage(
                Operands.Count == 0 ? "missing file operand" : $"missing destination file operand after {PathQuoting.Always(Operands[0])}");
        }

        RequireOperands(1, Options.Has("T") ? 2 : int.MaxValue);
        if (directory is null && Operands.Count == 2 && (Options.Has("T") || !IsTargetDirectory(Operands[1])))
        {
            Send(Operands[0], Operands[1]);
            return;
        }

        List<string> sources = directory is null ? Operands[..^1] : Operands;
        directory ??= Operands[^1];
        Errno error = Files.Stat(directory, followLink: true, out FileStatus status);
        UtilityException.ThrowIfFailed(error == Errno.None
            && status.Kind != FileKind.Directory ? Errno.NotDirectory : error, $"target {PathQuoting.Always(directory)}");
        Dictionary<string, string> sourceOf = [];
        foreach (string source in sources)
        {
            // `mv a/f b/f dir` would otherwise lose the first file.
            string target = TargetIn(directory, source);
            if (sourceOf.TryGetValue(target, out string? earlier) && earlier != source && !Files.IsDirectory(source)
                && !Options.Has("no-clobber"))
            {
                Fail($"will not overwrite just-created {PathQuoting.Always(target)} with {PathQuoting.Always(source)}");
            }
            else if (Send(source, target))
            {
                sourceOf[target] = source;
            }
        }
    }

    protected virtual bool IsTargetDirectory(string path) => Files.IsDirectory(path);

    protected virtual string TargetIn(string directory, string source) =>
        Paths.Join(directory, Paths.BaseName(source) is ".." or "/" ? "." : Paths.BaseName(source));

    protected abstract bool Send(string source, string target);

    /// <summary>The path with every link resolved but its last part.</summary>
    protected string Locate(string path) => Paths.Join(Canonical.Resolve(Files, Paths.DirectoryName(path)), Paths.BaseName(path));

    protected bool IsInsideItself(string source, string target) =>
        Canonical.Resolve(Files, target) is var inner && Canonical.Resolve(Files, source) is var outer && inner != outer
            && Paths.IsWithin(inner, outer);
}
