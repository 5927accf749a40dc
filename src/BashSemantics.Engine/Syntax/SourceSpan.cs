namespace BashSemantics.Engine.Syntax;

/// <summary>A place in a script's file. Both numbers count from 1, and the column counts bytes.</summary>
internal readonly record struct SourceLocation(int Line, int Column)
{
    public override string ToString() => $"{Line}:{Column}";
}

/// <summary>
/// The stretch of a file from a command's first character to just past its last. The bodies of here-documents lie outside it,
/// and what an alias stands for has the span of the alias's name.
/// </summary>
/// <param name="File">The absolute path; null for the text of <c>-c</c> and for standard input.</param>
internal readonly record struct SourceSpan(SourceLocation Start, SourceLocation End, string? File = null)
{
    /// <summary>False for text that is in no file: that of <c>eval</c>, a trap, a prompt or a variable.</summary>
    public bool IsKnown => Start.Line > 0;

    public SourceSpan Through(SourceSpan last) => this with { End = last.End };

    public override string ToString() => $"{Start}-{End}";
}
