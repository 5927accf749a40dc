namespace BashSemantics.Engine.Syntax;

/// <summary>Parses a script one complete command at a time, because each command can change how the next one reads.</summary>
internal sealed class Parser
{
    private readonly SourceReader _input;
    private readonly IParserContext _context;

    // Null before the first command and after an error, which leaves half-built state behind.
    private Substitutions? _substitutions;
    private CommandParser? _commands;

    public Parser(string text, IParserContext context, int firstLine = 1)
    {
        _input = new SourceReader(text, firstLine);
        _context = context;
    }

    /// <summary>Lines include their newline. None is asked for before it is needed, so the script can read its own input.</summary>
    public Parser(Func<string?> readLine, IParserContext context)
    {
        _input = new SourceReader(readLine);
        _context = context;
    }

    /// <summary>The source text that the last <see cref="TryParseNext"/> consumed.</summary>
    public ReadOnlySpan<char> LastText => _input.CommandText;

    /// <summary>True if only blanks and newlines are left. Input that comes by lines is not at its end until that was read.</summary>
    public bool AtEnd => _input.IsExhausted;

    /// <summary>The last line read.</summary>
    public int Line => _input.Line;

    /// <summary>Parses what follows a <c>$(</c> that ends at <paramref name="start"/>; <paramref name="end"/> is at its <c>)</c>.</summary>
    public static Command ParseSubstitution(string text, int start, IParserContext context, int firstLine, out int end)
    {
        var input = new SourceReader(text, start, firstLine);
        Command command = new Substitutions(context).Parse(input);
        end = input.SourcePosition - 1;
        return command;
    }

    /// <summary>Reads through the next command's newline and here-documents. The command is null for a blank line or a comment.</summary>
    /// <returns>False at the end of the input.</returns>
    public bool TryParseNext(out Command? command)
    {
        Substitutions substitutions = _substitutions ??= new Substitutions(_context);
        CommandParser commands = _commands ??= substitutions.ParserFor(new Lexer(_input, _context, substitutions));
        substitutions.ForgetParsed();
        commands.Lexer.ExpandsAliases = _context.ExpandsAliases;
        _input.BeginCommand();
        try
        {
            command = commands.ParseLine();
            return command is not null || commands.Lexer.Kind != TokenKind.End;
        }
        catch (SyntaxException)
        {
            (_substitutions, _commands) = (null, null);
            _input.AbandonLine();
            throw;
        }
    }
}
