namespace BashSemantics.Values;

internal static class Wildcards
{
    /// <summary>A pattern that any thread may use. Unless told otherwise it heeds case, as bash does.</summary>
    public static WildcardPattern Parse(string text, WildcardOptions options = WildcardOptions.None)
    {
        var pattern = new WildcardPattern(text, options | WildcardOptions.CultureInvariant);
        try
        {
            // It is parsed on first use.
            pattern.IsMatch("");
            return pattern;
        }
        catch (WildcardPatternException)
        {
            throw Errors.Invalid($"'{text}' is not a valid wildcard. Put a backtick before a [ that is only text.");
        }
    }
}
