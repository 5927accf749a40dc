namespace BashSemantics.Engine.Platform;

/// <summary>A working directory, shared by the shells that are in it and closed by the last of them. Safe across threads.</summary>
internal abstract class OpenDirectory
{
    private int references = 1;

    /// <summary>Its physical path when it was opened.</summary>
    public abstract string OriginalPath { get; }

    /// <summary>What to put before a relative path for <see cref="IFileSystem"/>. It is good while this is open, and not for show.</summary>
    public abstract string Anchor { get; }

    /// <summary>What tells it from other files, where the OS holds it for us.</summary>
    public virtual FileStatus? Identity => null;

    /// <summary>Its physical path now, or null if it has been removed.</summary>
    public abstract string? FindPath();

    public OpenDirectory Retain()
    {
        Interlocked.Increment(ref references);
        return this;
    }

    public void Release()
    {
        if (Interlocked.Decrement(ref references) == 0)
        {
            Close();
        }
    }

    /// <summary>For one who holds no reference yet. False if the last has gone.</summary>
    protected bool TryRetain()
    {
        for (int seen = Volatile.Read(ref references); seen > 0; seen = Volatile.Read(ref references))
        {
            if (Interlocked.CompareExchange(ref references, seen + 1, seen) == seen)
            {
                return true;
            }
        }

        return false;
    }

    protected virtual void Close()
    {
    }
}

/// <summary>A directory that is known only by its path, where the OS offers nothing better.</summary>
internal sealed class NamedDirectory(IFileSystem files, string path) : OpenDirectory
{
    public override string OriginalPath => path;

    public override string Anchor => path;

    public static Errno Open(IFileSystem files, string path, out OpenDirectory? directory)
    {
        directory = null;
        Errno error = files.RealPath(path, out string physical);
        if (error == Errno.None)
        {
            error = IsDirectory(files, physical) ? files.CheckAccess(physical, Access.Execute) : Errno.NotDirectory;
        }

        if (error == Errno.None)
        {
            directory = new NamedDirectory(files, physical);
        }

        return error;
    }

    public override string? FindPath() => IsDirectory(files, path) ? path : null;

    private static bool IsDirectory(IFileSystem files, string path) =>
        files.Stat(path, followLink: true, out FileStatus status) == Errno.None && status.Kind == FileKind.Directory;
}
