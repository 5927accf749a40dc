namespace BashSemantics.Utilities.Filters;

/// <summary><c>yes</c>: repeats a line until its reader goes.</summary>
internal sealed class Yes() : Utility("")
{
    protected override void Run()
    {
        const int BlockSize = 8192;
        string line = (Operands.Count == 0 ? "y" : string.Join(' ', Operands)) + "\n";
        byte[] block = ByteString.ToBytes(new StringBuilder().Insert(0, line, 1 + (BlockSize / line.Length)).ToString());
        while (true)
        {
            Out.Write(block);
        }
    }
}
