namespace BashSemantics.Utilities.Framework;

/// <summary>The regular expressions of <c>find -regex</c> and <c>tac -r</c>: basic ones in which + and ? need no backslash.</summary>
internal static class EmacsSyntax
{
    public static string ToBasic(string pattern)
    {
        var basic = new StringBuilder();
        for (int at = 0, length; at < pattern.Length; at += length)
        {
            length = pattern.AsSpan(at) switch
            {
                ['\\', _, ..] => 2,
                ['[', _, .. var rest] when rest.Contains(']') => rest.IndexOf(']') + 3,
                _ => 1,
            };
            basic.Append(pattern.Substring(at, length) switch { "+" => @"\+", "?" => @"\?", @"\+" => "+", @"\?" => "?", var same => same });
        }

        return basic.ToString();
    }
}
