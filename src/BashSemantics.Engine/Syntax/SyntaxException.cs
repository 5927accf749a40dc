namespace BashSemantics.Engine.Syntax;

/// <summary>A syntax error, as the lines that bash prints after its <c>file: line N: </c> prefix.</summary>
internal sealed class SyntaxException(IReadOnlyList<SyntaxMessage> messages, int column)
    : Exception(messages.Count > 0 ? messages[0].Text : "syntax error")
{
    /// <summary>Empty for the few errors that bash meets in silence, such as <c>[[ ]]</c>.</summary>
    public IReadOnlyList<SyntaxMessage> Messages { get; } = messages;

    /// <summary>Where in the first message's line the error is, counted from 1.</summary>
    public int Column { get; } = column;

    /// <summary>The status that bash gives this error.</summary>
    public int Status { get; init; } = 2;

    /// <summary>True where bash drops the command and reads on, as after <c>a=(1 &amp; 2)</c>. The parser can be asked again.</summary>
    public bool IsRecoverable { get; init; }

    public SyntaxErrorKind Kind { get; init; }

    /// <summary>The quote or bracket that the input lacked at its end, if that is the error.</summary>
    public char? Closer => Messages.Count > 0 ? Messages[0].Closer : null;

    /// <summary>The same error, with what the construct around it has to add.</summary>
    public SyntaxException With(int line, string message) =>
        new([.. Messages, new(line, message)], Column) { Status = Status, IsRecoverable = IsRecoverable, Kind = Kind };
}

/// <summary>The errors that end a script with something other than <see cref="SyntaxException.Status"/>.</summary>
internal enum SyntaxErrorKind
{
    Grammar,

    /// <summary>The input ends inside quotes or brackets. A script keeps <c>$?</c> if that is not zero.</summary>
    Unclosed,

    /// <summary>A malformed <c>[[ ]]</c>. A script ends with <c>$?</c> as it was, even zero; <c>eval</c> gives the usual status.</summary>
    Conditional,

    /// <summary>A wrong token in <c>$(...)</c>. It ends the shell even from <c>eval</c>, with 1, and <c>bash -c</c> with 127.</summary>
    Substitution,
}

internal readonly record struct SyntaxMessage(int Line, string Text)
{
    public char? Closer { get; init; }
}
