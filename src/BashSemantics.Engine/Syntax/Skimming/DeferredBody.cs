namespace BashSemantics.Engine.Syntax;

/// <summary>A function's <c>{ ... }</c> that the <see cref="Skimmer"/> has found sound, and what it takes to parse it later.</summary>
internal sealed class DeferredBody(string text, int start, int line, SourceMap? map, IParserContext options) : IParserContext
{
    // The options at the time of the definition. What is skimmed holds no alias, translation or cause for a warning.
    public bool ExtendedGlob { get; } = options.ExtendedGlob;

    public bool Posix { get; } = options.Posix;

    public bool LacksUnicode { get; } = options.LacksUnicode;

    public bool ExpandsAliases => false;

    public string? FindAlias(string name) => null;

    public void Warn(int line, string message)
    {
    }

    public Command Parse()
    {
        var substitutions = new Substitutions(this);
        var lexer = new Lexer(new SourceReader(text, start, line, map), this, substitutions);
        return substitutions.ParserFor(lexer).ParseGroup();
    }
}
