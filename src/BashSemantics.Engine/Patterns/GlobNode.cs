namespace BashSemantics.Engine.Patterns;

/// <summary>The kinds from <see cref="One"/> on are the groups <c>@( ?( *( +( !(</c>.</summary>
internal enum GlobNodeKind { Literal, Any, Bracket, Star, One, Optional, ZeroOrMore, OneOrMore, Not }

/// <summary>One element of a pattern. A literal holds its code point, in lower case if case is ignored.</summary>
internal readonly record struct GlobNode(GlobNodeKind Kind, int Literal = 0, GlobBracket? Bracket = null, GlobNode[][]? Alternatives = null)
{
    /// <summary>For the kinds that consume a character.</summary>
    public bool Accepts(int character, bool ignoreCase) => Kind switch
    {
        GlobNodeKind.Literal => Literal == (ignoreCase ? CharacterClasses.ToLower(character) : character),
        GlobNodeKind.Bracket => Bracket!.Contains(character),
        _ => true,
    };
}
