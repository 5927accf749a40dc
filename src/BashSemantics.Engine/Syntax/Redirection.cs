namespace BashSemantics.Engine.Syntax;

internal enum RedirectionKind
{
    /// <summary><c>&lt;</c></summary>
    Input,

    /// <summary><c>&gt;</c></summary>
    Output,

    /// <summary><c>&gt;|</c></summary>
    Clobber,

    /// <summary><c>&gt;&gt;</c></summary>
    Append,

    /// <summary><c>&lt;&gt;</c></summary>
    ReadWrite,

    /// <summary><c>&amp;&gt;</c></summary>
    OutputAndError,

    /// <summary><c>&amp;&gt;&gt;</c></summary>
    AppendOutputAndError,

    /// <summary><c>&lt;&amp;</c>; the target may be <c>3</c>, <c>3-</c>, <c>-</c> or a word to expand.</summary>
    DuplicateInput,

    /// <summary><c>&gt;&amp;</c></summary>
    DuplicateOutput,

    /// <summary><c>&lt;&lt;</c> and <c>&lt;&lt;-</c>; the target is the delimiter as written.</summary>
    HereDocument,

    /// <summary><c>&lt;&lt;&lt;</c></summary>
    HereString,
}

/// <summary><paramref name="Descriptor"/> is the number written or implied; <c>{name}&gt;f</c> has a variable instead.</summary>
internal sealed record Redirection(RedirectionKind Kind, int Descriptor, string? Variable, Word Target, HereDocument? Document = null);

internal sealed class HereDocument(string delimiter, bool isQuoted, bool stripsTabs)
{
    public string Delimiter { get; } = delimiter;

    public bool IsQuoted { get; } = isQuoted;

    public bool StripsTabs { get; } = stripsTabs;

    /// <summary>The text without stripped tabs and line continuations. The parser sets it when the command's line ends.</summary>
    public Word Body { get; set; } = new("");
}
