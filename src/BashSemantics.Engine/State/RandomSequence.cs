namespace BashSemantics.Engine.State;

/// <summary><c>$RANDOM</c>: the Park-Miller generator, folded to 15 bits, never giving the same number twice running.</summary>
internal struct RandomSequence
{
    private const ulong Multiplier = 16807, InPlaceOfZero = 123459876;
    private uint state;
    private int last;
    private bool seeded;

    public void Seed(long seed)
    {
        state = (uint)seed;
        last = 0;
        seeded = true;
    }

    /// <param name="folds">False up to bash 5.0, which took the low bits alone.</param>
    public int Next(bool folds)
    {
        if (!seeded)
        {
            Seed(Random.Shared.Next());
        }

        int previous = last;
        while (last == previous)
        {
            state = (uint)((state == 0 ? InPlaceOfZero : state) * Multiplier % int.MaxValue);
            last = (int)((folds ? (state >> 16) ^ state : state) & 0x7FFF);
        }

        return last;
    }
}
