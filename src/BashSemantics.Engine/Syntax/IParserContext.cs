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

    string? FindAlias(string name);

    void Warn(int line, string message);
}
