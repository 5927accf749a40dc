namespace BashSemantics.Utilities.Encodings;

/// <summary><c>shasum</c>, as Perl has it. When it checks a list, each line may have an algorithm of its own.</summary>
internal sealed class Shasum() : DigestCommand("a|algorithm=", quietFlags: "quiet|q status|s")
{
    protected override string? DigestName => Options.Value("a") switch
    {
        null => Options.Has("c") ? null : "SHA1",
        "1" or "256" or "384" or "512" => "SHA" + Options.Value("a"),
        var other => throw UtilityException.Usage($"unrecognized or unsupported algorithm {other}"),
    };
}
