using BashSemantics.Engine.Text;

namespace BashSemantics.Engine.Syntax;

/// <summary>The way back from a word to the command grammar, for <c>$(...)</c>, <c>&lt;(...)</c> and <c>&gt;(...)</c>.</summary>
internal sealed class Substitutions(IParserContext context)
{
    // `$(($((a) )) )` meets its inner text once for each level around it.
    private Dictionary<string, Command?>? _parsedApart;
    private CommandParser? _parser;
    private int _depth;

    public void Enter() => LimitException.CheckDepth(++_depth, "substitutions");

    public void Leave() => _depth--;

    public CommandParser ParserFor(Lexer lexer) => _parser?.Lexer == lexer ? _parser : _parser = new CommandParser(lexer, context);

    /// <summary>Parses from after the <c>(</c> through the <c>)</c>.</summary>
    public Command Parse(Lexer lexer) => ParserFor(lexer).ParseSubstitution();

    public Command Parse(SourceReader input) => Parse(new Lexer(input, context, this) { ExpandsAliases = context.ExpandsAliases });

    /// <summary>Parses text that ends in the substitution's <c>)</c>. Null if it is not one valid command list.</summary>
    public Command? TryParseApart(string text, int line)
    {
        string key = $"{line} {text}";
        _parsedApart ??= [];
        if (_parsedApart.TryGetValue(key, out Command? command))
        {
            return command;
        }

        int depth = _depth;
        try
        {
            var input = new SourceReader(text, 0, line);
            command = Parse(input);
            command = input.IsExhausted ? command : null;
        }
        catch (SyntaxException)
        {
            _depth = depth;
        }

        return _parsedApart[key] = command;
    }

    /// <summary>Options and aliases may change between complete commands, and with them what a text means.</summary>
    public void ForgetParsed() => _parsedApart = null;
}
