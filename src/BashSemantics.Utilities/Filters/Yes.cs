namespace BashSemantics.Utilities.Filters;

/// <summary><c>yes</c>: repeats a line until its reader goes.</summary>
internal sealed class Yes() : Utility("")
{
    protected override void Run()
    {
        byte[] line = ByteString.ToBytes(Operands.Count == 0 ? "y" : string.Join(' ', Operands));
        while (true)
        {
            Out.WriteLine(line);
        }
    }
}
