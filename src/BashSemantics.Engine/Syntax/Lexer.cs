using System.Globalization;
using System.Runtime.CompilerServices;
using BashSemantics.Engine.Text;

namespace BashSemantics.Engine.Syntax;

/// <summary>Cuts the input into tokens and expands aliases. It holds one token, and reads another only when told what to expect.</summary>
internal sealed class Lexer
{
    private const int LongestKeyword = 8;

    private readonly SourceReader input;
    private readonly IParserContext context;
    private readonly WordScanner words;
    private Skimmer? skimmer;
    private int previousEnd;

    public Lexer(SourceReader input, IParserContext context, Substitutions substitutions)
    {
        this.input = input;
        this.context = context;
        words = new WordScanner(input, context, this, substitutions);
        HereDocuments = new HereDocumentReader(input, context);
    }

    public HereDocumentReader HereDocuments { get; }

    public Token Current
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => new(Kind, Word);
    }

    public TokenKind Kind { get; private set; }

    /// <summary>The word of the current token, for the kinds that have one.</summary>
    public Word? Word { get; private set; }

    public int Line => input.Line;

    /// <summary>Where the current token starts in its line, counted from 1.</summary>
    public int Column => Math.Max(1, input.Column + 1 - (Kind == TokenKind.Newline ? 1 : Current.Text.Length));

    public bool IsAtEndOfInput => Kind == TokenKind.End || (Kind == TokenKind.Newline && input.IsExhausted);

    /// <summary>Asked of the context once for each complete command.</summary>
    public bool ExpandsAliases { get; set; }

    /// <summary>In <c>${ a; }b</c>, the brace ends the commands although the word goes on.</summary>
    public bool IsInBraceSubstitution { get; set; }

    /// <summary>Where the current token starts in the source. Inside an alias it is where the alias's name does.</summary>
    public int Start { get; private set; }

    /// <summary>From <paramref name="start"/> to the end of the token before the current one.</summary>
    public SourceSpan SpanFrom(int start) => input.Map?.Span(start, previousEnd) ?? default;

    [MethodImpl(MethodImplOptions.NoInlining)]
    public void Advance(Expect expect)
    {
        if (ExpandsAliases || input.IsInPushedText)
        {
            AdvanceThroughAliases(expect);
            return;
        }

        // The fields are set last, since a word may hold commands, whose tokens come through here too.
        int end = input.OffsetOutsideAliases;
        int next = SkipBlanksAndComment();
        int start = input.OffsetOutsideAliases;
        ReadToken(next, expect);
        Start = start;
        previousEnd = end;
    }

    /// <summary>Steps over the group that the current token opens, if it can be parsed later. Otherwise it does nothing.</summary>
    public DeferredBody? TrySkimGroup()
    {
        bool isLoneBrace = Kind == TokenKind.OpenBrace && input.IsInPlainSource && input.Position == Start + 1;
        if (!isLoneBrace || ExpandsAliases || HereDocuments.HasPending)
        {
            return null;
        }

        skimmer ??= new Skimmer(context);
        if (skimmer.FindEndOfGroup(input.Text, input.Position) is not (>= 0 and int end))
        {
            return null;
        }

        var body = new DeferredBody(input.Text, Start, Line, input.Map, context);
        input.Position = end;
        Advance(Expect.Command);
        return body;
    }

    /// <summary><c>time</c> is reserved only where a pipeline starts: <c>a | time b</c> runs the program.</summary>
    public void DemoteTime()
    {
        if (Kind == TokenKind.Time)
        {
            Kind = TokenKind.Word;
            Word = new Word("time");
        }
    }

    public void SkipCharacter() => input.Position++;

    public void SkipNewlines(Expect expect)
    {
        while (Kind == TokenKind.Newline)
        {
            Advance(expect);
        }
    }

    public void AdvancePastNewlines(Expect expect)
    {
        Advance(expect);
        SkipNewlines(expect);
    }

    /// <summary>Steps over the current token, which must be of the given kind.</summary>
    public void Take(TokenKind kind, Expect next)
    {
        Require(kind);
        Advance(next);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Word TakeWord(Expect next)
    {
        Word? word = Word;
        Take(TokenKind.Word, next);
        return word!;
    }

    public void Require(TokenKind kind)
    {
        if (Kind != kind)
        {
            throw Unexpected();
        }
    }

    /// <summary>The error for a current token that the grammar does not allow.</summary>
    public SyntaxException Unexpected()
    {
        bool inSubstitution = HereDocuments.InSubstitution;
        if (Kind == TokenKind.End)
        {
            char closer = IsInBraceSubstitution ? '}' : ')';
            SyntaxMessage message = inSubstitution
                ? SyntaxErrors.UnclosedMessage(closer, Line)
                : new(input.EndLine, SyntaxErrors.UnexpectedEnd);
            return new([message], 1);
        }

        return new SyntaxException(SyntaxErrors.NearToken(Current, input), Column)
        {
            Kind = inSubstitution ? SyntaxErrorKind.Substitution : SyntaxErrorKind.Grammar,
        };
    }

    /// <summary>With the current token <c>(</c> after <c>for</c>, reads the rest of <c>((...))</c> if that is what follows.</summary>
    public Word? TryReadArithmetic() => input.PeekJoined() == '(' ? words.TryScanArithmetic() : null;

    /// <summary>The first character of the next token, which is not consumed.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int SkipBlanksAndComment()
    {
        int next = input.PeekPastBlanks();
        if (next != '#')
        {
            return next;
        }

        return input.SkipTo('\n') ? '\n' : SourceReader.End;
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private void AdvanceThroughAliases(Expect expect)
    {
        int end = input.SourceOffset, start = Start;
        bool isWord;
        do
        {
            int next = SkipBlanksAndComment();
            if (!input.IsInPushedText)
            {
                start = input.SourceOffset;
            }

            isWord = ReadToken(next, expect);
        }
        while (isWord && ExpandsAliases && TryExpandAlias(expect));

        Start = start;
        previousEnd = end;
        if (ExpandsAliases)
        {
            FindKeyword(expect);
        }
    }

    /// <summary>Returns whether it was a word.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool ReadToken(int next, Expect expect)
    {
        if (next != SourceReader.End && (WordShapes.IsOrdinary((char)next) || !StartsOperator(next, expect)))
        {
            ReadWord(expect);
            return true;
        }

        input.FollowsBlankAlias = false;
        Word = null;
        Kind = ReadOperator(next, expect);
        return false;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool StartsOperator(int next, Expect expect) => next switch
    {
        '\n' or ';' or '&' or ')' => true,
        '(' or '|' => (expect & Expect.Regex) == 0,
        '<' or '>' => !words.AtProcessSubstitution,
        _ => false,
    };

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void ReadWord(Expect expect)
    {
        string source = input.Text;
        int start = input.Position;
        int end = IsInBraceSubstitution ? SimpleWords.NotSimple : SimpleWords.End(source, start, expect);
        if (end <= start || ((expect & Expect.Duplicate) != 0 && source[start] == '-'))
        {
            ReadWordInParts(expect);
            return;
        }

        input.Position = end;
        ReadOnlySpan<char> text = ByteString.View(source)[start..end];

        // A reserved word needs no string, unless it may be an alias.
        bool mayBeKeyword = (expect & Expect.Keyword) != 0 && text.Length <= LongestKeyword && !ExpandsAliases;
        Kind = mayBeKeyword ? Token.FindKeyword(text) : TokenKind.Word;
        Word = Kind == TokenKind.Word ? words.Pooled(text) : null;
    }

    private void ReadWordInParts(Expect expect)
    {
        if (IsInBraceSubstitution && (expect & Expect.Keyword) != 0 && input.TryTake('}'))
        {
            Kind = TokenKind.CloseBrace;
            Word = null;
            return;
        }

        // `echo >&-x` closes the descriptor and prints x.
        bool isDuplicate = (expect & Expect.Duplicate) != 0;
        bool followsBlankAlias = input.FollowsBlankAlias;
        Word word = isDuplicate && input.TryTake('-') ? new Word("-") : words.Scan(expect);
        input.FollowsBlankAlias = followsBlankAlias;
        Word = word;
        Kind = TokenKind.Word;
        if (input.Rest is ['<' or '>', ..])
        {
            if (!isDuplicate && int.TryParse(word.Text, NumberStyles.None, CultureInfo.InvariantCulture, out _))
            {
                Kind = TokenKind.Descriptor;
            }
            else if (WordShapes.IsDescriptorVariable(word.Text))
            {
                Kind = TokenKind.DescriptorVariable;
            }
        }

        if (!ExpandsAliases)
        {
            FindKeyword(expect);
        }
    }

    private void FindKeyword(Expect expect)
    {
        if (Kind == TokenKind.Word && (expect & Expect.Keyword) != 0 && Word!.Text.Length <= LongestKeyword)
        {
            Kind = Token.FindKeyword(Word.Text);
        }
    }

    private bool TryExpandAlias(Expect expect)
    {
        bool isCandidate = (expect & Expect.Alias) != 0 || input.FollowsBlankAlias;
        input.FollowsBlankAlias = false;
        if (!isCandidate || Kind != TokenKind.Word)
        {
            return false;
        }

        string name = Word!.Text;
        bool isReserved = ((expect & Expect.Keyword) != 0 && context.Posix && Token.FindKeyword(name) != TokenKind.Word)
            || (expect == Expect.InOrDo && name is "in" or "do");
        if (isReserved || context.FindAlias(name) is not { } value || input.IsExpanding(name))
        {
            return false;
        }

        // The first word of the value is a candidate wherever the alias itself was one.
        input.Push(value, name);
        input.FollowsBlankAlias = true;
        return true;
    }

    private TokenKind ReadOperator(int first, Expect expect)
    {
        if (first != SourceReader.End)
        {
            input.Position++;
        }

        switch (first)
        {
            case '\n' or SourceReader.End:
                HereDocuments.ReadPending();
                return first == '\n' ? TokenKind.Newline : TokenKind.End;
            case ';' when input.TryTake(';'):
                return input.TryTake('&') ? TokenKind.CaseTestNext : TokenKind.CaseBreak;
            case ';':
                return input.TryTake('&') ? TokenKind.CaseFallThrough : TokenKind.Semicolon;
            case '&' when input.TryTake('>'):
                return input.TryTake('>') ? TokenKind.AppendOutputAndError : TokenKind.OutputAndError;
            case '&':
                return input.TryTake('&') ? TokenKind.And : TokenKind.Ampersand;
            case '|' when input.TryTake('|'):
                return TokenKind.Or;
            case '|':
                return input.TryTake('&') ? TokenKind.PipeBoth : TokenKind.Pipe;
            case '<':
                return ReadAfterLess();
            case '>':
                return ReadAfterGreater();
            case '(':
                Word = (expect & Expect.Keyword) != 0 ? TryReadArithmetic() : null;
                return Word is null ? TokenKind.OpenParenthesis : TokenKind.Arithmetic;
            default:
                return TokenKind.CloseParenthesis;
        }
    }

    private TokenKind ReadAfterLess()
    {
        if (input.TryTake('<'))
        {
            if (input.TryTake('<'))
            {
                return TokenKind.HereString;
            }

            return input.TryTake('-') ? TokenKind.HereDocumentStrippingTabs : TokenKind.HereDocument;
        }

        if (input.TryTake('&'))
        {
            return TokenKind.DuplicateInput;
        }

        return input.TryTake('>') ? TokenKind.ReadWrite : TokenKind.Less;
    }

    private TokenKind ReadAfterGreater()
    {
        if (input.TryTake('>'))
        {
            return TokenKind.Append;
        }

        if (input.TryTake('&'))
        {
            return TokenKind.DuplicateOutput;
        }

        return input.TryTake('|') ? TokenKind.Clobber : TokenKind.Greater;
    }
}
