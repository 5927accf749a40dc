namespace BashSemantics.Engine.Syntax;

/// <summary>A syntax error, as the lines that bash prints after its <c>file: line N: </c> prefix.</summary>
internal sealed class SyntaxException(IReadOnlyList<SyntaxMessage> messages, int column) : Exception(messages[0].Text)
{
    public IReadOnlyList<SyntaxMessage> Messages { get; } = messages;

    /// <summary>Where in the first message's line the error is, counted from 1.</summary>
    public int Column { get; } = column;

    /// <summary>The status that bash gives this error.</summary>
    public int Status { get; init; } = 2;

    /// <summary>True where bash drops the command and reads on, as after <c>a=(1 &amp; 2)</c>. The parser can be asked again.</summary>
    public bool IsRecoverable { get; init; }
}

internal readonly record struct SyntaxMessage(int Line, string Text);
