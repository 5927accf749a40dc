namespace BashSemantics.Engine.Syntax;

/// <summary>The errors that more than one part of the parser raises.</summary>
internal static class SyntaxErrors
{
    public const string UnexpectedEnd = "syntax error: unexpected end of file";

    public static SyntaxException Unclosed(char closer, int line) =>
        new([UnclosedMessage(closer, line)], 1) { Kind = SyntaxErrorKind.Unclosed };

    public static SyntaxMessage UnclosedMessage(char closer, int line) =>
        new(line, $"unexpected EOF while looking for matching `{closer}'") { Closer = closer };

    public static SyntaxMessage[] NearToken(Token token, SourceReader input)
    {
        string text = token.Word is null ? token.Text : WordPrinter.Print(token.Word);
        int line = input.LastLineRead;
        return [new(line, $"syntax error near unexpected token `{text}'"), new(line, $"`{input.CurrentLine}'")];
    }
}
