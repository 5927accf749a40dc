using System.Runtime.CompilerServices;
using System.Text;
using BashSemantics.Engine.Text;

namespace BashSemantics.Engine.Syntax;

/// <summary>Finds where a word ends. <see cref="NestingScanner"/> takes it through quotes, brackets and substitutions.</summary>
internal sealed class WordScanner(SourceReader input, IParserContext context, Lexer lexer, Substitutions substitutions)
{
    private readonly NestingScanner nesting = new(input, context, lexer, substitutions);
    private ListBuffer<Word> elementWords;
    private WordPool pool;

    public bool AtProcessSubstitution
    {
        get
        {
            ReadOnlySpan<char> rest = input.Rest[1..];
            while (rest.StartsWith("\\\n"))
            {
                rest = rest[2..];
            }

            return rest is ['(', ..];
        }
    }

    /// <summary>For a word that <see cref="SimpleWords"/> has measured.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Word Pooled(ReadOnlySpan<char> text) => pool.Get(text);

    public Word Scan(Expect expect)
    {
        int firstCommand = nesting.CommandCount;
        int start = input.BeginCapture();
        Word[]? elements = null;
        int elementsEnd = 0;
        char lastOrdinary = '\0';
        bool seenBracket = false;
        while (!input.AtEndOfAlias)
        {
            int next = input.PeekJoined();
            char previous = lastOrdinary;
            lastOrdinary = '\0';
            if (next == SourceReader.End)
            {
                break;
            }

            if (WordShapes.IsOrdinary((char)next))
            {
                nesting.SkipOrdinary();
                lastOrdinary = input.Text[input.Position - 1];
            }
            else if (!WordShapes.IsMetacharacter(next))
            {
                bool opensSubscript = next == '[' && !seenBracket && OpensSubscript(start, expect);
                seenBracket |= next == '[';
                input.Position++;
                SkipAfter(next, opensSubscript);
            }
            else if (next == '(' && previous == '=' && OpensArray(start, expect))
            {
                elements = ScanElements();
                elementsEnd = input.Offset;
            }
            else if (!TrySkipMetacharacter(next, previous, expect))
            {
                break;
            }
        }

        // `a=(b)c` assigns the string "(b)c".
        if (input.Offset != elementsEnd)
        {
            elements = null;
        }

        ReadOnlySpan<char> text = input.CapturedSince(start);
        WordDetails? details = nesting.TakeDetails(text, start, firstCommand, elements);
        Word word = details is null && !text.IsEmpty ? pool.Get(text) : new Word(text.ToString(), details);
        input.CancelCapture();
        return word;
    }

    /// <inheritdoc cref="NestingScanner.TryScanArithmetic"/>
    public Word? TryScanArithmetic() => nesting.TryScanArithmetic();

    private bool OpensSubscript(int start, Expect expect) => input.Offset == start
        ? (expect & Expect.Element) != 0
        : (expect & Expect.Subscript) != 0 && Identifiers.IsValid(input.CapturedSince(start));

    private bool OpensArray(int start, Expect expect) =>
        (expect & Expect.Array) != 0 && WordShapes.ValueStart(input.CapturedSince(start)) == input.Offset - start;

    private void SkipAfter(int taken, bool opensSubscript)
    {
        if (opensSubscript)
        {
            nesting.SkipGroup('[', ']', input.Line, nestsExpansions: true);
        }
        else if (taken != '$' || !input.AtEndOfAlias)
        {
            nesting.SkipQuotedOrExpansion(taken);
        }
    }

    private bool TrySkipMetacharacter(int next, char previous, Expect expect)
    {
        bool isRegex = (expect & Expect.Regex) != 0;
        switch (next)
        {
            case '|' when isRegex:
                input.Position++;
                return true;
            case '(' when isRegex:
            case '(' when previous is '?' or '*' or '+' or '@' or '!' && ((expect & Expect.Pattern) != 0 || context.ExtendedGlob):
                nesting.SkipPatternGroup();
                return true;
            case '<' or '>' when AtProcessSubstitution:
                input.Position++;
                input.TryTake('(');
                nesting.ScanSubstitution(SubstitutionKind.Process);
                return true;
            default:
                return false;
        }
    }

    private Word[] ScanElements()
    {
        input.Position++;
        int line = input.Line;
        int start = input.Offset;
        int first = elementWords.Count;
        var joined = new StringBuilder();
        for (AdvanceInList(); lexer.Kind == TokenKind.Word; AdvanceInList())
        {
            Word element = lexer.Word!;
            if (joined.Length > 0)
            {
                joined.Append(' ');
            }

            nesting.AddCommands(element, start + joined.Length);
            joined.Append(element.Text);
            elementWords.Add(element);
        }

        if (lexer.Kind != TokenKind.CloseParenthesis)
        {
            SyntaxMessage[] messages = lexer.Kind == TokenKind.End
                ? [SyntaxErrors.UnclosedMessage(')', line)]
                : SyntaxErrors.NearToken(lexer.Current, input);
            throw ListError(messages, lexer.Column);
        }

        input.ReplaceCaptured(start, joined.Append(')').ToString());
        return elementWords.TakeFrom(first);
    }

    private void AdvanceInList()
    {
        try
        {
            lexer.AdvancePastNewlines(Expect.Element);
        }
        catch (SyntaxException error) when (error.Kind == SyntaxErrorKind.Unclosed || lexer.Kind == TokenKind.End)
        {
            throw ListError([.. error.Messages, new(input.Line, SyntaxErrors.UnexpectedEnd)], error.Column);
        }
    }

    /// <summary>An error inside a list, even the open quote in <c>a=("x</c>, fails as an assignment does.</summary>
    private SyntaxException ListError(IReadOnlyList<SyntaxMessage> messages, int column) =>
        new(messages, column) { Status = 1, IsRecoverable = !context.Posix };
}
