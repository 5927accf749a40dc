namespace BashSemantics.Engine.Syntax;

/// <summary>What the first lines of a command leave open.</summary>
internal enum Unfinished
{
    /// <summary>A command that a semicolon could end.</summary>
    Command,

    /// <summary>A place where no semicolon may stand, as after <c>then</c>, <c>|</c> or <c>a=(1</c>.</summary>
    Clause,

    Comment,
    HereDocument,
    SingleQuotes,
    DoubleQuotes,
    Substitution,
}

/// <summary>Asks the grammar about an incomplete command, by trying what may follow it.</summary>
internal sealed class PartialCommand(IParserContext context) : IParserContext
{
    private bool lacksDelimiter;

    public bool ExtendedGlob => context.ExtendedGlob;

    public bool Posix => context.Posix;

    public bool LacksUnicode => context.LacksUnicode;

    public bool ExpandsAliases => context.ExpandsAliases;

    public string? FindAlias(string name) => context.FindAlias(name);

    public void Warn(int line, string message) => lacksDelimiter = true;

    /// <param name="lines">Without the last newline.</param>
    public Unfinished Examine(string lines)
    {
        lacksDelimiter = false;
        SyntaxException? error = Parse(lines);
        if (lacksDelimiter)
        {
            return Unfinished.HereDocument;
        }

        if (error?.Closer is char closer)
        {
            return closer switch
            {
                '\'' => Unfinished.SingleQuotes,
                '"' => Unfinished.DoubleQuotes,
                _ => error.IsRecoverable ? Unfinished.Clause : Unfinished.Substitution,
            };
        }

        if (!CanContinue($"{lines} ;"))
        {
            return Unfinished.Clause;
        }

        return CanContinue($"{lines} ; ;") ? Unfinished.Comment : Unfinished.Command;
    }

    private bool CanContinue(string text) => Parse(text) is null or { Message: SyntaxErrors.UnexpectedEnd };

    private SyntaxException? Parse(string text)
    {
        try
        {
            var parser = new Parser(text, this, firstLine: 1);
            while (parser.TryParseNext(out _))
            {
                // Only the error matters.
            }

            return null;
        }
        catch (SyntaxException error)
        {
            return error;
        }
    }
}
