using BashSemantics.Engine.Text;

namespace BashSemantics.Engine.Syntax;

/// <summary>The way back from a word to the command grammar, for <c>$(...)</c>, <c>&lt;(...)</c> and <c>&gt;(...)</c>.</summary>
internal sealed class Substitutions(IParserContext context)
{
    // `$(($((a) )) )` meets its inner text once for each level around it.
    private Dictionary<string, Command?>? parsedApart;
    private CommandParser? parser;
    private int depth;

    public void Enter() => LimitException.CheckDepth(++depth, "substitutions");

    public void Leave() => depth--;

    public CommandParser ParserFor(Lexer lexer)
    {
        if (parser?.Lexer != lexer)
        {
            parser = new CommandParser(lexer, context);
        }

        return parser;
    }

    /// <summary>Parses from after the opening bracket through the closing one.</summary>
    public Command Parse(Lexer lexer, SubstitutionKind kind) => ParserFor(lexer).ParseSubstitution(kind);

    public Command Parse(SourceReader input, SubstitutionKind kind) => Parse(new Lexer(input, context, this), kind);

    /// <summary>Parses text that ends in the substitution's <c>)</c>. Null if it is not one valid command list.</summary>
    public Command? TryParseApart(string text, int line, SourceMap? origin)
    {
        string key = $"{line} {origin?.Span(0, 0)} {text}";
        parsedApart ??= [];
        if (parsedApart.TryGetValue(key, out Command? command))
        {
            return command;
        }

        int outerDepth = depth;
        try
        {
            var input = new SourceReader(text, 0, line, origin);
            command = Parse(input, SubstitutionKind.Output);
            command = input.IsExhausted ? command : null;
        }
        catch (SyntaxException)
        {
            depth = outerDepth;
        }

        parsedApart[key] = command;
        return command;
    }

    /// <summary>Options and aliases may change between complete commands, and with them what a text means.</summary>
    public void ForgetParsed() => parsedApart = null;
}
