using System.Security.Cryptography;

namespace BashSemantics.Utilities.Framework;

internal static class RandomSource
{
    /// <summary>The same <c>--random-source</c> always gives the same order, although not the one that GNU derives from it.</summary>
    public static Random For(Utility owner)
    {
        const int BytesUsed = 4096;
        if (owner.Options.Value("random-source") is not { } name)
        {
            return Random.Shared;
        }

        using Input input = owner.RequireInput(name);
        input.Allowance = BytesUsed;
        return new Random(BitConverter.ToInt32(SHA256.HashData(input.Read(BytesUsed))));
    }
}
