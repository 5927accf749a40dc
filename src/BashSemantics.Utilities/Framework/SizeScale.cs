namespace BashSemantics.Utilities.Framework;

/// <summary>How <c>du</c>, <c>df</c> and <c>ls</c> show an amount of bytes: in blocks, rounded up, or in a unit that fits.</summary>
/// <param name="Unit">The size of a block, or for a fitting unit the step from one to the next.</param>
internal sealed record SizeScale(long Unit, string Suffix = "", bool Fits = false)
{
    public static readonly SizeScale Bytes = new(1), Kibibytes = new(1024), Binary = new(1024, Fits: true), Decimal = new(1000, Fits: true);

    /// <summary>What the utility's own variable or the general ones ask for, if anything.</summary>
    public static SizeScale? FromEnvironment(Utility owner, string variable) =>
        (owner.NonEmptyVariable(variable) ?? owner.NonEmptyVariable("BLOCK_SIZE")) is { } text ? TryParse(text) : null;

    public static SizeScale Default(Utility owner,
        string variable) => FromEnvironment(owner, variable) ?? TryParse(owner.Variable("BLOCKSIZE") ?? "")
        ?? new SizeScale(owner.Variable("POSIXLY_CORRECT") is null ? 1024 : 512);

    public static SizeScale Parse(string text, string flag) =>
        TryParse(text) ?? throw new UtilityException($"invalid {flag} argument '{text}'");

    public string Show(long bytes) =>
        Fits ? Numbers.HumanSize(bytes, (int)Unit) : ((bytes / Unit) + Math.Sign(bytes % Unit)).Text() + Suffix;

    private static SizeScale? TryParse(string text)
    {
        text = text.TrimStart('\'');
        if (text is "human-readable" or "si")
        {
            return text == "si" ? Decimal : Binary;
        }

        if (text is not [> '9', ..])
        {
            return Numbers.TryParseSize(text, out long size) && size > 0 ? new SizeScale(size) : null;
        }

        // A unit given without a number is shown after each amount.
        string suffix = text is "KB" or "kB" ? "kB" : char.ToUpperInvariant(text[0]) + text[1..];
        return Numbers.TryParseSize("1" + text, out long unit) ? new SizeScale(unit, suffix) : null;
    }
}
