namespace BashSemantics.Engine.Syntax;

/// <summary>For parsing that belongs to no shell: no aliases, no warnings, and extended patterns allowed.</summary>
internal sealed class NeutralParserContext : IParserContext
{
    public static NeutralParserContext Instance { get; } = new();

    public bool ExtendedGlob => true;

    public bool Posix => false;

    public bool LacksUnicode => false;

    public bool ExpandsAliases => false;

    public string? FindAlias(string name) => null;

    public void Warn(int line, string message)
    {
    }
}
