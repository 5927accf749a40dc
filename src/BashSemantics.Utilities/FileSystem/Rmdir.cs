namespace BashSemantics.Utilities.FileSystem;

/// <summary><c>rmdir</c>: removes empty directories.</summary>
internal sealed class Rmdir() : Utility("p|parents v|verbose ignore-fail-on-non-empty")
{
    protected override void Run()
    {
        RequireOperands(1);
        foreach (string operand in Operands)
        {
            string path = operand;
            while (Remove(path, path == operand ? "" : "directory ") && Options.Has("p") && Paths.TrimSlashes(path).LastIndexOf('/') > 0)
            {
                path = Paths.DirectoryName(path);
            }
        }
    }

    private bool Remove(string path, string noun)
    {
        if (Options.Has("v"))
        {
            Out.Write($"{Name}: removing directory, {path.Quoted()}\n");
        }

        Errno error = Disk.RemoveDirectory(Files.Resolve(path));
        return error == Errno.None
            || (!(error == Errno.NotEmpty && Options.Has("ignore-fail-on-non-empty"))
            && Fail($"failed to remove {noun}{path.Quoted()}", error));
    }
}
