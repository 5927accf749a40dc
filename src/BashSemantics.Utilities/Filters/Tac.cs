namespace BashSemantics.Utilities.Filters;

/// <summary><c>tac</c>: writes each file's lines last to first.</summary>
internal sealed class Tac() : Utility("b|before s|separator=")
{
    public override void ReportUnreadable(string name, Errno error, bool opening) =>
        Fail(opening ? $"failed to open {name.Quoted()} for reading" : $"{name.QuotedIfNeeded()}: read error", error);

    protected override void Run()
    {
        byte[] separator = ByteString.ToBytes((Options.Value("s") ?? "\n").PadRight(1, '\0'));
        int kept = Options.Has("b") ? 0 : separator.Length;
        foreach (Input input in Inputs())
        {
            Span<byte> text = input.ReadToEnd();
            for (int found = text.Length; !text.IsEmpty;)
            {
                found = text[..found].LastIndexOf(separator);
                int start = found < 0 ? 0 : found + kept;
                Out.Write(text[start..]);
                text = text[..start];
            }
        }
    }
}
