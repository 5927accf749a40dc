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
            bool hasParents = !Options.Has("p") || Files.IsDirectory(Paths.DirectoryName(path)) || Paths.Ancestors(path).All(CreateParent);
            if (hasParents)
            {
                Create(path, mode, whenTaken: Errno.Exists);
            }
        }
    }

    private bool CreateParent(string path)
    {
        UnixFileMode mode = (FileModes.All & ~Files.Umask) | UnixFileMode.UserWrite | UnixFileMode.UserExecute;
        return Files.IsDirectory(path) || Create(path, mode, whenTaken: Errno.NotDirectory);
    }

    private bool Create(string path, UnixFileMode mode, Errno whenTaken)
    {
        Errno error = Disk.CreateDirectory(Files.Resolve(path), mode);
        if (error != Errno.None)
        {
            return (Options.Has("p") && Files.IsDirectory(path))
                || Fail($"cannot create directory {Quote(path)}", error == Errno.Exists ? whenTaken : error);
        }

        // Making a directory ignores the set-id bits.
        if ((mode & ~FileModes.All) != 0)
        {
            Disk.SetMode(Files.Resolve(path), mode);
        }

        if (Options.Has("v"))
        {
            Out.WriteLine($"{Name}: created directory {path.Quoted()}");
        }

        return true;
    }
}
