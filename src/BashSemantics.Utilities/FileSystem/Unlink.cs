namespace BashSemantics.Utilities.FileSystem;

/// <summary><c>unlink</c>: removes one name of a file.</summary>
internal sealed class Unlink() : Utility("")
{
    protected override void Run()
    {
        RequireOperands(1, 1);
        Check(Disk.RemoveFile(Files.Resolve(Operands[0])), "unlink", Operands[0]);
    }
}
