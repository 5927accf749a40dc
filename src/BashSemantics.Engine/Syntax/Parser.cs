namespace BashSemantics.Engine.Syntax;

/// <summary>Parses a script one complete command at a time, because each command can change how the next one reads.</summary>
internal sealed class Parser
{
    private readonly SourceReader input;
    private readonly IParserContext context;

    // Null before the first command and after an error, which leaves half-built state behind.
    private Substitutions? substitutions;
    private CommandParser? commands;

    /// <summary>Reads a whole file, or the text of <c>-c</c>.</summary>
    public Parser(string text, IParserContext context, string? file = null)
        : this(text, context, firstLine: 1, SourceMap.OfFile(SourceReader.WithoutNuls(text), file))
    {
    }

    /// <param name="origin">Where the text is in a file; null if it is in none, as for <c>eval</c>.</param>
    public Parser(string text, IParserContext context, int firstLine, SourceMap? origin = null)
    {
        input = new SourceReader(text, firstLine, origin);
        this.context = context;
    }

    /// <summary>Lines include their newline. None is asked for before it is needed, so the script can read its own input.</summary>
    public Parser(Func<string?> readLine, IParserContext context)
    {
        input = new SourceReader(readLine);
        this.context = context;
    }

    /// <summary>The source text that the last <see cref="TryParseNext"/> consumed.</summary>
    public ReadOnlySpan<char> LastText => input.CommandText;

    /// <summary>True if only blanks and newlines are left. Input that comes by lines is not at its end until that was read.</summary>
    public bool AtEnd => input.IsExhausted;

    /// <inheritdoc cref="SourceSpan.File"/>
    public string? File => input.Map?.File;

    /// <summary>The last line read.</summary>
    public int Line => input.Line;

    /// <summary>Parses from just after an opening bracket to the closing one, which is at <paramref name="end"/>.</summary>
    public static Command ParseSubstitution(
        string text, int start, IParserContext context, int firstLine, out int end, SubstitutionKind kind = SubstitutionKind.Output)
    {
        var input = new SourceReader(text, start, firstLine, map: null);
        Command command = new Substitutions(context).Parse(input, kind);
        end = input.SourcePosition - 1;
        return command;
    }

    /// <summary>The words between the parentheses of <c>a=(...)</c>.</summary>
    public static Word[] ParseElements(string text, IParserContext context, int firstLine)
    {
        var lexer = new Lexer(new SourceReader(text, firstLine, map: null), context, new Substitutions(context));
        List<Word> words = [];
        for (lexer.AdvancePastNewlines(Expect.Element); lexer.Kind == TokenKind.Word; lexer.AdvancePastNewlines(Expect.Element))
        {
            words.Add(lexer.Word!);
        }

        return lexer.Kind == TokenKind.End ? [.. words] : throw lexer.Unexpected();
    }

    /// <inheritdoc cref="SourceReader.Filter"/>
    public void Filter(ILineFilter lines) => input.Filter(lines);

    /// <summary>Reads through the next command's newline and here-documents. The command is null for a blank line or a comment.</summary>
    /// <returns>False at the end of the input.</returns>
    public bool TryParseNext(out Command? command)
    {
        substitutions ??= new Substitutions(context);
        commands ??= substitutions.ParserFor(new Lexer(input, context, substitutions));
        substitutions.ForgetParsed();
        commands.Lexer.ExpandsAliases = context.ExpandsAliases;
        input.BeginCommand();
        try
        {
            command = commands.ParseLine();
            return command is not null || commands.Lexer.Kind != TokenKind.End;
        }
        catch (SyntaxException)
        {
            substitutions = null;
            commands = null;
            input.AbandonLine();
            throw;
        }
    }
}
