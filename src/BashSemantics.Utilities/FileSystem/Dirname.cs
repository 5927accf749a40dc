namespace BashSemantics.Utilities.FileSystem;

/// <summary><c>dirname</c>: a path without its last part.</summary>
internal sealed class Dirname() : Utility("z|zero")
{
    protected override void Run()
    {
        RequireOperands(1);
        foreach (string path in Operands)
        {
            Out.WriteLine(Paths.DirectoryName(path), LineEnd);
        }
    }
}
