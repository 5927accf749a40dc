using System.Runtime.CompilerServices;
using BashSemantics.Engine.Text;

namespace BashSemantics.Engine.Syntax;

/// <summary>The tokens that the <see cref="Skimmer"/> knows. It gives up by going to the end of the text, which no rule accepts.</summary>
internal sealed class SkimLexer(IParserContext context, Skimmer commands)
{
    /// <summary>Stands for every redirection's operator, with its descriptor.</summary>
    public const TokenKind Redirection = TokenKind.Greater;

    private const int Deepest = 50, LongestDescriptor = 4;
    private const char EndOfText = '\0';

    private string text = "";
    private int start, depth;

    public TokenKind Kind { get; private set; }

    /// <summary>Just after the current token.</summary>
    public int Position { get; private set; }

    public bool StartsCommand => new Token(Kind).StartsCommand;

    /// <summary>The text of the current token.</summary>
    public ReadOnlySpan<char> Word
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => ByteString.View(text)[start..Position];
    }

    public void Restart(string source, int position)
    {
        text = source;
        Position = position;
        depth = 0;
    }

    public bool IsWord(string word) => Kind == TokenKind.Word && Position - start == word.Length && Word.SequenceEqual(word);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Require(bool holds)
    {
        if (!holds)
        {
            Position = text.Length;
            Kind = TokenKind.End;
        }
    }

    public void Descend() => Require(++depth < Deepest);

    public void Ascend() => depth--;

    public void Take(TokenKind kind, Expect next)
    {
        Require(Kind == kind);
        Advance(next);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void AdvancePastNewlines(Expect expect)
    {
        do
        {
            Advance(expect);
        }
        while (Kind == TokenKind.Newline);
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    public void Advance(Expect expect)
    {
        string source = text;
        int first = Position;
        while ((uint)first < (uint)source.Length && source[first] == ' ')
        {
            first++;
        }

        // Most words are only ordinary characters.
        int end = WordShapes.EndOfOrdinary(source, first);
        char next = At(end);
        if (end > first && source[first] != '#' && (next == ' ' || next == '\n' || next == ';'))
        {
            SetWord(first, end, expect);
        }
        else
        {
            ReadToken(SkipBlanksAndComment(first), expect);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private char At(int position) => (uint)position < (uint)text.Length ? text[position] : EndOfText;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int SkipBlanksAndComment(int position)
    {
        for (char c = At(position); ; c = At(++position))
        {
            // Only after a blank is a line continuation sure to join nothing.
            if (c == '\\' && At(position + 1) == '\n' && At(position - 1) is ' ' or '\t')
            {
                position++;
            }
            else if (c != ' ' && c != '\t')
            {
                return c == '#' ? Find('\n', position) : position;
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void ReadToken(int first, Expect expect)
    {
        char c = At(first);
        if ((c == EndOfText || WordShapes.IsMetacharacter(c)) && !StartsWord(first, expect))
        {
            start = first;
            ReadOperator(first, expect);
            return;
        }

        int end = EndOfWord(first, expect);
        char next = At(end);
        if (next != '<' && next != '>' && next != EndOfText)
        {
            SetWord(first, end, expect);
            return;
        }

        // Of the words that touch a redirection, it knows only a plain descriptor.
        bool isDescriptor = end - first <= LongestDescriptor && Integers.IsDigits(text.AsSpan(first..end));
        start = first;
        ReadOperator(isDescriptor ? end : text.Length, Expect.Argument);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void SetWord(int first, int end, Expect expect)
    {
        start = first;
        Position = end;
        Kind = (expect & Expect.Keyword) != 0 ? Token.FindKeyword(Word) : TokenKind.Word;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool StartsWord(int metacharacter, Expect expect) => At(metacharacter) switch
    {
        '<' or '>' => At(metacharacter + 1) == '(',
        '(' => (expect & Expect.Regex) != 0,
        _ => false,
    };

    private void ReadOperator(int first, Expect expect)
    {
        (Kind, int length) = (At(first), At(first + 1)) switch
        {
            ('\n', _) => (TokenKind.Newline, 1),
            (';', ';') => (TokenKind.CaseBreak, At(first + 2) == '&' ? 3 : 2),
            (';', '&') => (TokenKind.CaseBreak, 2),
            (';', _) => (TokenKind.Semicolon, 1),
            ('&', '&') => (TokenKind.And, 2),
            ('&', '>') => (Redirection, At(first + 2) == '>' ? 3 : 2),
            ('&', _) => (TokenKind.Ampersand, 1),
            ('|', '|') => (TokenKind.Or, 2),
            ('|', not '&') => (TokenKind.Pipe, 1),
            ('<', '<') => (At(first + 2) == '<' ? Redirection : TokenKind.End, 3),
            ('<', '&' or '>') or ('>', '&' or '>' or '|') => (Redirection, 2),
            ('<' or '>', not '(') => (Redirection, 1),
            ('(', '(') when (expect & Expect.Keyword) != 0 => (TokenKind.Arithmetic, EndOfArithmetic(first + 1) - first),
            ('(', _) => (TokenKind.OpenParenthesis, 1),
            (')', _) => (TokenKind.CloseParenthesis, 1),
            _ => (TokenKind.End, 0),
        };
        Position = first + length;

        // A line continuation could make the operator a longer one.
        Require(Kind != TokenKind.End && (Kind == TokenKind.Newline || At(Position) != '\\') && Position < text.Length);
    }

    // Each method below returns the position after what it skips, or the end of the text to give up.
    private int EndOfWord(int first, Expect expect)
    {
        string source = text;
        int position = first, openBrackets = 0;
        while ((uint)(position = WordShapes.EndOfOrdinary(source, position)) < (uint)source.Length)
        {
            char c = source[position];
            if (c == '(' || (position == first && c is '<' or '>'))
            {
                position = openBrackets > 0 ? source.Length : EndOfParentheses(first, position, expect);
            }
            else if (c == '[' || c == ']')
            {
                openBrackets = c == '[' ? openBrackets + 1 : Math.Max(0, openBrackets - 1);
                position++;
            }
            else if (!WordShapes.IsMetacharacter(c) || (c == '|' && (expect & Expect.Regex) != 0))
            {
                position = EndOfQuotedOrExpansion(position);
            }
            else
            {
                // In `a[i + 1]=x` the word goes on.
                bool mayBeSubscript = (expect & Expect.Element) != 0 || ((expect & Expect.Subscript) != 0 && source[first] != '[');
                return openBrackets > 0 && mayBeSubscript ? source.Length : position;
            }
        }

        return source.Length;
    }

    /// <summary>A process substitution, a group in a pattern, or an array's list.</summary>
    private int EndOfParentheses(int first, int position, Expect expect)
    {
        if (At(position) != '(')
        {
            return EndOfCommands(position + 2);
        }

        bool followsPlainOperator = At(position - 1) is '?' or '*' or '+' or '@' or '!' && At(position - 2) is not ('\\' or '$');
        if ((expect & Expect.Regex) != 0 || (followsPlainOperator && ((expect & Expect.Pattern) != 0 || context.ExtendedGlob)))
        {
            return After(SimpleWords.LastOfGroup(text, position));
        }

        if ((expect & Expect.Array) == 0 || WordShapes.ValueStart(text.AsSpan(first..position)) != position - first)
        {
            return text.Length;
        }

        Position = position + 1;
        do
        {
            AdvancePastNewlines(Expect.Element);
        }
        while (Kind == TokenKind.Word);

        Require(Kind == TokenKind.CloseParenthesis && At(Position) != '(');
        return Position;
    }

    private int EndOfQuotedOrExpansion(int position) => (At(position), At(position + 1)) switch
    {
        ('"', _) => EndOfDoubleQuoted(position + 1),
        ('$', '"' or '[' or '\\') or ('\\', '\n') => text.Length,
        ('$', '{') => EndOfBraces(position + 2),
        ('$', '(') => At(position + 2) == '(' ? EndOfArithmetic(position + 2) : EndOfCommands(position + 2),
        ('$', '\'') => EndOfEscaped('\'', position + 2),
        ('$', '$') or ('\\', _) => position + 2,
        ('\'', _) => Find('\'', position + 1) + 1,
        ('`', _) => EndOfEscaped('`', position + 1),
        _ => position + 1,
    };

    private int EndOfDoubleQuoted(int position)
    {
        string source = text;
        while ((uint)position < (uint)source.Length && source[position] != '"')
        {
            char c = source[position];
            bool isSpecial = c is '\\' or '`' || (c == '$' && At(position + 1) is '{' or '(' or '[' or '$' or '\\');
            position = isSpecial ? EndOfQuotedOrExpansion(position) : position + 1;
        }

        return position + 1;
    }

    private int EndOfBraces(int position)
    {
        // Commands may start here, and what single quotes mean depends on the options.
        if (At(position) is ' ' or '\t' or '\n' or '|' || ++depth >= Deepest)
        {
            return text.Length;
        }

        while (At(position = WordShapes.EndOfOrdinary(text, position)) is not ('}' or EndOfText) and char c)
        {
            if (c == '\'' || (c == '$' && At(position + 1) == '\'') || (c is '<' or '>' && At(position + 1) is '(' or '\\'))
            {
                return text.Length;
            }

            position = EndOfQuotedOrExpansion(position);
        }

        depth--;
        return position + 1;
    }

    private int EndOfCommands(int position)
    {
        Position = position;
        Require(At(position) is not ('(' or '\\'));
        commands.SkipListUntil(TokenKind.CloseParenthesis);
        return Position;
    }

    private int EndOfArithmetic(int secondParenthesis) => After(SimpleWords.LastOfArithmetic(text, secondParenthesis));

    private int EndOfEscaped(char closer, int position)
    {
        while (position < text.Length && text[position] != closer)
        {
            position += text[position] == '\\' ? 2 : 1;
        }

        return position + 1;
    }

    private int After(int last) => last == SimpleWords.NotSimple ? text.Length : last + 1;

    private int Find(char wanted, int position) => text.IndexOf(wanted, position) is >= 0 and int found ? found : text.Length;
}
