namespace BashSemantics.Engine.Patterns;

internal enum RegexAssertion
{
    TextStart, TextEnd, LineStart, LineEnd, WordStart, WordEnd, WordEdge, NotWordEdge, NotAfterWord, NotBeforeWord,
}

/// <summary>All that an assertion needs to know about the character on one side of a position.</summary>
internal enum RegexNeighbour { Nothing, Newline, Word, Other }

internal static class RegexAssertions
{
    public static bool Holds(this RegexAssertion assertion, RegexNeighbour before, RegexNeighbour after)
    {
        bool wordBefore = before == RegexNeighbour.Word, wordAfter = after == RegexNeighbour.Word;
        return assertion switch
        {
            RegexAssertion.TextStart => before == RegexNeighbour.Nothing,
            RegexAssertion.TextEnd => after == RegexNeighbour.Nothing,
            RegexAssertion.LineStart => before <= RegexNeighbour.Newline,
            RegexAssertion.LineEnd => after <= RegexNeighbour.Newline,
            RegexAssertion.WordStart => !wordBefore && wordAfter,
            RegexAssertion.WordEnd => wordBefore && !wordAfter,
            RegexAssertion.WordEdge => wordBefore != wordAfter,
            RegexAssertion.NotWordEdge => wordBefore == wordAfter,
            RegexAssertion.NotAfterWord => !wordBefore,
            _ => !wordAfter,
        };
    }

    public static RegexNeighbour Classify(int character, bool utf8)
    {
        if (character == '\n')
        {
            return RegexNeighbour.Newline;
        }

        return (character < 0x80 || utf8) && CharacterClasses.IsWord(character) ? RegexNeighbour.Word : RegexNeighbour.Other;
    }
}
