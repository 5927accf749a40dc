namespace BashSemantics.Engine.Text;

internal static class ShortSpans
{
    /// <summary>As <see cref="Span{T}.Fill"/>, which is never precompiled and so runs unoptimised at first.</summary>
    public static void SetAll<T>(this Span<T> items, T value)
        where T : unmanaged
    {
        foreach (ref T item in items)
        {
            item = value;
        }
    }
}
