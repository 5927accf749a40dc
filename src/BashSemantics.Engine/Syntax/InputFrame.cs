namespace BashSemantics.Engine.Syntax;

/// <summary>Text pushed in front of the source, and where to resume after it.</summary>
internal sealed class InputFrame(string? alias, string outerText, int outerPosition, InputFrame? outer)
{
    public string? Alias { get; } = alias;

    public string OuterText { get; set; } = outerText;

    public int OuterPosition { get; set; } = outerPosition;

    public InputFrame? Outer { get; set; } = outer;

    public InputFrame Outermost
    {
        get
        {
            InputFrame frame = this;
            while (frame.Outer is not null)
            {
                frame = frame.Outer;
            }

            return frame;
        }
    }
}
