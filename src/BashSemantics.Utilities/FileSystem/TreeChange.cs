namespace BashSemantics.Utilities.FileSystem;

/// <summary>What <c>chmod</c>, <c>chown</c> and <c>chgrp</c> share: walking trees, and how much to say about it.</summary>
internal abstract class TreeChange(string flags)
    : Utility(flags + " c|changes f|silent|quiet v|verbose R|recursive reference= preserve-root no-preserve-root")
{
    private readonly List<FileStatus> ancestors = [];

    /// <summary>The file that <c>--reference</c> names.</summary>
    protected FileStatus? Reference()
    {
        if (Options.Value("reference") is not { } path)
        {
            return null;
        }

        UtilityException.ThrowIfFailed(
            Files.Stat(path, followLink: true, out FileStatus model), $"failed to get attributes of {path.Quoted()}");
        return model;
    }

    protected bool Tells(bool changed) => Options.Last("c", "v") == "v" || (changed && Options.Has("c"));

    protected bool Succeeded(Errno error, string what, string path)
    {
        if (error == Errno.None)
        {
            return true;
        }

        Status = 1;
        return !Options.Has("f") && Fail($"{what} {path.Quoted()}", error);
    }

    protected void Walk(string path, LinkPolicy links)
    {
        LimitException.ProbeStack();
        Cancellation.ThrowIfCancellationRequested();
        bool follows = links == LinkPolicy.Always || (links == LinkPolicy.Operands && ancestors.Count == 0);
        Errno error = Files.Stat(path, follows, out FileStatus status);
        if (error != Errno.None)
        {
            ReportMissing(path, error);
            return;
        }

        bool enters = status.Kind == FileKind.Directory && Options.Has("R") && !ancestors.Exists(ancestor => ancestor.IsSameFile(status));
        if (enters && Options.Last("preserve-root", "no-preserve-root") == "preserve-root" && Remover.IsRoot(this, path, status))
        {
            Remover.RefuseRoot(this, path);
            return;
        }

        if (!ChangesContentsFirst)
        {
            Change(path, status);
        }

        if (enters && Succeeded(Disk.List(Files.Resolve(path), out List<DirectoryEntry> entries), "cannot read directory", path))
        {
            ancestors.Add(status);
            entries.ForEach(entry => Walk(Paths.Join(path, entry.Name), links));
            ancestors.RemoveAt(ancestors.Count - 1);
        }

        if (ChangesContentsFirst)
        {
            Change(path, status);
        }
    }

    protected virtual bool ChangesContentsFirst => false;

    protected abstract void ReportMissing(string path, Errno error);

    protected abstract void Change(string path, in FileStatus status);
}
