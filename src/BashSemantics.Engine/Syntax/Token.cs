namespace BashSemantics.Engine.Syntax;

/// <summary>The order matters: see the ranges in <see cref="Token"/> and the spellings in <see cref="Token.Text"/>.</summary>
internal enum TokenKind
{
    End, Newline, Semicolon, Ampersand, And, Or, Pipe, PipeBoth, CloseParenthesis, CaseBreak, CaseFallThrough, CaseTestNext,
    Then, Else, Elif, Fi, Do, Done, Esac, In, CloseBrace, CloseCondition,

    // These start a command.
    Bang, Time, Function, Coproc, Word,

    // These start a compound command.
    OpenParenthesis, OpenBrace, OpenCondition, If, While, Until, For, Select, Case, Arithmetic,

    // These start a redirection.
    Descriptor, DescriptorVariable, Less, Greater, Clobber, Append, ReadWrite, OutputAndError, AppendOutputAndError,
    DuplicateInput, DuplicateOutput, HereDocument, HereDocumentStrippingTabs, HereString,
}

/// <summary>What the grammar allows next, which decides how the next characters are read.</summary>
[Flags]
internal enum Expect
{
    Argument = 0,

    /// <summary>Reserved words and <c>((</c>.</summary>
    Keyword = 1,

    Alias = 2,

    /// <summary><c>a[i + 1]=x</c> is one word.</summary>
    Subscript = 4,

    /// <summary><c>a=(1 2)</c> is one word.</summary>
    Array = 8,

    /// <summary>Inside <c>a=(...)</c>, where <c>[i + 1]=x</c> is one word.</summary>
    Element = 16,

    /// <summary>After <c>==</c> in <c>[[ ]]</c>, where extended patterns are always on.</summary>
    Pattern = 32,

    /// <summary>After <c>=~</c>, where <c>|</c> and groups are part of the word.</summary>
    Regex = 64,

    /// <summary>After <c>&lt;&amp;</c> or <c>&gt;&amp;</c>.</summary>
    Duplicate = 128,

    /// <summary>After the name in <c>for</c> or the word in <c>case</c>.</summary>
    InOrDo = 256,

    Assignment = Alias | Subscript | Array,
    Command = Keyword | Assignment,
}

/// <summary><paramref name="Word"/> is set for a word, a descriptor before a redirection, and the inside of <c>(( ))</c>.</summary>
internal readonly record struct Token(TokenKind Kind, Word? Word = null)
{
    private const string Spellings = "EOF newline ; & && || | |& ) ;; ;& ;;& then else elif fi do done esac in } ]] "
        + "! time function coproc word ( { [[ if while until for select case (( 0 {} < > >| >> <> &> &>> <& >& << <<- <<<";

    public bool StartsCommand => Kind >= TokenKind.Bang;

    public bool StartsCompound => Kind is >= TokenKind.OpenParenthesis and <= TokenKind.Arithmetic;

    public bool StartsRedirection => Kind >= TokenKind.Descriptor;

    /// <summary>The token as an error message names it.</summary>
    public string Text => Word?.Text ?? Spellings.Split(' ')[(int)Kind];

    /// <summary>The reserved word with this spelling, or <see cref="TokenKind.Word"/>.</summary>
    public static TokenKind FindKeyword(ReadOnlySpan<char> text) => text switch
    {
        "if" => TokenKind.If,
        "then" => TokenKind.Then,
        "else" => TokenKind.Else,
        "elif" => TokenKind.Elif,
        "fi" => TokenKind.Fi,
        "case" => TokenKind.Case,
        "esac" => TokenKind.Esac,
        "for" => TokenKind.For,
        "select" => TokenKind.Select,
        "while" => TokenKind.While,
        "until" => TokenKind.Until,
        "do" => TokenKind.Do,
        "done" => TokenKind.Done,
        "in" => TokenKind.In,
        "function" => TokenKind.Function,
        "time" => TokenKind.Time,
        "coproc" => TokenKind.Coproc,
        "{" => TokenKind.OpenBrace,
        "}" => TokenKind.CloseBrace,
        "!" => TokenKind.Bang,
        "[[" => TokenKind.OpenCondition,
        "]]" => TokenKind.CloseCondition,
        _ => TokenKind.Word,
    };

    /// <summary>True for the word <paramref name="text"/>, unquoted.</summary>
    public bool IsWord(string text) => Kind == TokenKind.Word && Word!.Text == text;
}
