namespace BashSemantics.Utilities.FileSystem;

/// <summary><c>mkfifo</c>: makes named pipes.</summary>
internal sealed class Mkfifo() : Utility("m|mode=")
{
    protected override void Run()
    {
        RequireOperands(1);
        UnixFileMode mode = FileModes.ForNewFile(this, FileModes.ReadWrite);
        foreach (string path in Operands)
        {
            Check(Disk.CreateFifo(Files.Resolve(path), mode), "create fifo", path);
        }
    }
}
