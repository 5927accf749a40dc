using BashSemantics.Engine.Text;

namespace BashSemantics.Engine.Platform.Unix;

/// <summary>A locale of the C library, held apart from the process's own.</summary>
internal sealed unsafe class UnixLocale : Locale
{
    private const int LongestOnStack = 512;

    private readonly nint handle;

    private UnixLocale(nint handle)
    {
        this.handle = handle;
        IsUtf8 = Describe(Abi.IsMac ? 0 : 14) == "UTF-8";
        int decimalMark = Abi.IsMac ? 50 : 0x10000;
        Punctuation = new NumberPunctuation(Describe(decimalMark), Describe(decimalMark + 1), GroupSizes(decimalMark + 2));
    }

    ~UnixLocale() => Libc.FreeLocale(handle);

    public override bool IsUtf8 { get; }

    public override NumberPunctuation Punctuation { get; }

    /// <summary>Null if it is not installed.</summary>
    public static UnixLocale? Load(string name)
    {
        // The masks of LC_CTYPE, LC_NUMERIC and LC_COLLATE.
        int categories = Abi.IsMac ? 2 | 16 | 1 : 1 | 2 | 8;
        fixed (byte* text = CString.From(name))
        {
            return Libc.NewLocale(categories, text, 0) is not 0 and nint loaded ? new UnixLocale(loaded) : null;
        }
    }

    /// <summary>The library stops at a NUL, so the stretches between them are compared in turn.</summary>
    public override int Compare(ReadOnlySpan<byte> left, ReadOnlySpan<byte> right)
    {
        int size = left.Length + right.Length + 2;
        Span<byte> both = size <= LongestOnStack ? stackalloc byte[size] : new byte[size];
        left.CopyTo(both);
        right.CopyTo(both[(left.Length + 1)..]);
        both[left.Length] = both[^1] = 0;
        fixed (byte* start = both)
        {
            int first = 0, second = left.Length + 1;
            while (first <= left.Length && second < size)
            {
                int order = Libc.Collate(start + first, start + second, handle);
                GC.KeepAlive(this);
                if (order != 0)
                {
                    return order;
                }

                first += both[first..].IndexOf((byte)0) + 1;
                second += both[second..].IndexOf((byte)0) + 1;
            }

            return (first <= left.Length).CompareTo(second < size);
        }
    }

    private string Describe(int item) => CString.Read(Libc.LocaleInfo(item, handle));

    /// <summary>Only GNU's library tells them. A size of 127 or more ends the grouping.</summary>
    private int[] GroupSizes(int item) =>
        Libc.IsGnu ? Array.ConvertAll(Describe(item).ToCharArray(), size => size < sbyte.MaxValue ? size : 0) : [3];
}
