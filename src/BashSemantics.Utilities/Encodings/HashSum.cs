namespace BashSemantics.Utilities.Encodings;

/// <summary><c>md5sum</c>, <c>sha256sum</c> and their kin.</summary>
internal sealed class HashSum(string algorithm) : DigestCommand("")
{
    protected override string DigestName => algorithm;
}
