namespace BashSemantics.Engine.Syntax;

/// <summary>The shell state that changes how text parses. The parser asks afresh for each complete command.</summary>
internal interface IParserContext
{
    bool ExtendedGlob { get; }

    bool Posix { get; }

    /// <summary>Whether <c>$'\u00e9'</c> stays an escape.</summary>
    bool LacksUnicode { get; }

    /// <summary>False when aliases are off or there are none, so that the parser need not ask.</summary>
    bool ExpandsAliases { get; }

    /// <summary>Whether <c>$'...'</c> and <c>$"..."</c> count inside <c>"${...}"</c>.</summary>
    bool ExtendedQuotes => true;

    bool ExpandsTranslations => true;

    /// <summary>The release whose grammar applies, as 52 for 5.2.</summary>
    int Compatibility => 52;

    string? FindAlias(string name);

    /// <summary>What stands for the text of <c>$"..."</c>, or null if it stays.</summary>
    string? Translate(string text, int line) => null;

    void Warn(int line, string message);
}
