namespace BashSemantics.Utilities.FileSystem;

/// <summary><c>mkdir</c>: makes directories.</summary>
internal sealed class Mkdir() : Utility("m|mode= p|parents v|verbose")
{
    protected override void Run()
    {
        RequireOperands(1);
        UnixFileMode mode = FileModes.ForNewFile(this, FileModes.All);
        foreach (string path in Operands)
        {
            Create(path, mode, isParent: false);
        }
    }

    private bool Create(string path, UnixFileMode mode, bool isParent)
    {
        LimitException.ProbeStack();
        bool parents = Options.Has("p");
        string parent = Paths.DirectoryName(path);
        UnixFileMode parentMode = (FileModes.All & ~Files.Umask) | UnixFileMode.UserWrite | UnixFileMode.UserExecute;
        if (parents && parent != path && !Files.IsDirectory(parent) && !Create(parent, parentMode, isParent: true))
        {
            return false;
        }

        Errno error = Disk.CreateDirectory(Files.Resolve(path), mode);
        if (error == Errno.None && Options.Has("v"))
        {
            Out.Write($"{Name}: created directory {path.Quoted()}\n");
        }

        return error == Errno.None || (parents && Files.IsDirectory(path))
            || Fail($"cannot create directory {Quote(path)}", isParent && error == Errno.Exists ? Errno.NotDirectory : error);
    }
}
