using System.Globalization;
using System.Text;
using BashSemantics.Engine.Text;

namespace BashSemantics.Engine.Platform;

/// <summary>The rules of a locale other than C and C.UTF-8.</summary>
internal abstract class Locale
{
    public abstract bool IsUtf8 { get; }

    public abstract NumberPunctuation Punctuation { get; }

    /// <summary>Whether the name means order by bytes and numbers as C writes them, so that it needs no rules.</summary>
    public static bool IsPlain(string name) => name is "C" or "POSIX" or ['C', '.', ..];

    public abstract int Compare(ReadOnlySpan<byte> left, ReadOnlySpan<byte> right);

    public int Compare(string left, string right) => Compare(ByteString.ToBytes(left), ByteString.ToBytes(right));

    /// <summary>Texts that the locale does not tell apart go by their bytes.</summary>
    public int CompareStrictly(string left, string right) =>
        Compare(left, right) is not 0 and int order ? order : string.CompareOrdinal(left, right);
}

/// <summary>A locale from .NET's cultures, for a system whose C library has none.</summary>
internal sealed class CultureLocale(CultureInfo culture) : Locale
{
    public override bool IsUtf8 => true;

    public override NumberPunctuation Punctuation { get; } = new(
        ByteString.FromUnicode(culture.NumberFormat.NumberDecimalSeparator),
        ByteString.FromUnicode(culture.NumberFormat.NumberGroupSeparator),
        culture.NumberFormat.NumberGroupSizes);

    /// <summary>For a name such as <c>de_DE.UTF-8</c>. Null if .NET does not know the language.</summary>
    public static CultureLocale? Find(string name)
    {
        try
        {
            return new CultureLocale(CultureInfo.GetCultureInfo(name.Split('.', '@')[0].Replace('_', '-'), predefinedOnly: true));
        }
        catch (ArgumentException)
        {
            return null;
        }
    }

    public override int Compare(ReadOnlySpan<byte> left, ReadOnlySpan<byte> right)
    {
        int order = culture.CompareInfo.Compare(Encoding.UTF8.GetString(left), Encoding.UTF8.GetString(right), CompareOptions.StringSort);
        return order != 0 ? order : left.SequenceCompareTo(right);
    }
}
