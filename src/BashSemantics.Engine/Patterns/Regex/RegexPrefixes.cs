using BashSemantics.Engine.Text;

namespace BashSemantics.Engine.Patterns;

/// <summary>
/// Turns <c>abc|abd</c> into <c>ab(c|d)</c>, so that a list of thousands of words costs a step as little as one word does. It changes
/// the order of the branches, which only groups could tell.
/// </summary>
internal static class RegexPrefixes
{
    /// <summary>Past this many characters few branches still agree, and the tree would only get deep.</summary>
    private const int LongestPrefix = 64;

    public static RegexNode Share(RegexNode[] branches) =>
        Share([.. branches.Select(branch => branch.Kind == RegexNodeKind.Sequence ? branch.Children : [branch])], 0);

    private static RegexNode Share(List<RegexNode[]> branches, int offset)
    {
        LimitException.ProbeStack();
        List<RegexNode> choices = [];
        int? NextCharacter(RegexNode[] items) =>
            offset < Math.Min(items.Length, LongestPrefix) && items[offset].Kind == RegexNodeKind.Character ? items[offset].Value : null;
        foreach (IGrouping<int?, RegexNode[]> group in branches.GroupBy(NextCharacter))
        {
            choices.AddRange(group.Key is null || group.Count() == 1
                ? group.Select(items => new RegexNode(RegexNodeKind.Sequence, 0, items[offset..]))
                : [new RegexNode(RegexNodeKind.Sequence, 0, group.First()[offset], Share([.. group], offset + 1))]);
        }

        return choices is [var only] ? only : new RegexNode(RegexNodeKind.Choice, 0, [.. choices]);
    }
}
