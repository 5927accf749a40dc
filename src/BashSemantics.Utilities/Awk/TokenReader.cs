namespace BashSemantics.Utilities.Awk;

/// <summary>The parsers' place in the tokens.</summary>
internal sealed class TokenReader(List<Token> tokens)
{
    private int position;

    public Token Next => tokens[position];

    /// <summary>The next token if it is a symbol, or else nothing.</summary>
    public string Symbol => SymbolAt(0);

    /// <summary>A function may be called before it is defined, and may take the name of one that POSIX does not reserve.</summary>
    public bool DefinesFunction(string name) =>
        tokens.Where((token, i) => token is { Kind: TokenKind.Symbol, Text: "function" or "func" } && tokens[i + 1].Text == name).Any();

    public string SymbolAt(int ahead) =>
        tokens[Math.Min(position + ahead, tokens.Count - 1)] is { Kind: TokenKind.Symbol } token ? token.Text : "";

    public Token Take()
    {
        if (Next.Kind == TokenKind.End)
        {
            throw Unexpected();
        }

        return tokens[position++];
    }

    public bool Take(string symbol) => Symbol == symbol && ++position > 0;

    /// <summary>Takes a symbol after which the line may break.</summary>
    public bool TakeAndContinue(string symbol)
    {
        bool found = Take(symbol);
        while (found && Take("\n"))
        {
        }

        return found;
    }

    public void Expect(string symbol)
    {
        if (!Take(symbol))
        {
            throw Unexpected();
        }
    }

    public void ExpectAndContinue(string symbol)
    {
        Expect(symbol);
        TakeAndContinue("\n");
    }

    public string ExpectName()
    {
        if (Next.Kind is not (TokenKind.Name or TokenKind.Call))
        {
            throw Unexpected();
        }

        return Take().Text;
    }

    public void SkipSeparators()
    {
        while (Take("\n") || Take(";"))
        {
        }
    }

    public UtilityException Unexpected() => Error($"syntax error at {(Symbol == "\n" ? "end of line" : Next.Text)}");

    public UtilityException Error(string message) => Lexer.Error(Next.Line, message);
}
