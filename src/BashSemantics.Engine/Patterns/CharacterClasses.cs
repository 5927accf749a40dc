using System.Globalization;
using System.Text;

namespace BashSemantics.Engine.Patterns;

internal enum CharacterClass { Alnum, Alpha, Blank, Cntrl, Digit, Graph, Lower, Print, Punct, Space, Upper, Xdigit }

/// <summary>
/// <c>[:alpha:]</c> and its kin, and letter case, for code points as the C.UTF-8 locale has them. In the C locale no byte above
/// 127 has a class or a case, so callers that work on bytes do not ask about those.
/// </summary>
internal static class CharacterClasses
{
    public static CharacterClass? Find(ReadOnlySpan<char> name) => name switch
    {
        "alnum" => CharacterClass.Alnum,
        "alpha" => CharacterClass.Alpha,
        "blank" => CharacterClass.Blank,
        "cntrl" => CharacterClass.Cntrl,
        "digit" => CharacterClass.Digit,
        "graph" => CharacterClass.Graph,
        "lower" => CharacterClass.Lower,
        "print" => CharacterClass.Print,
        "punct" => CharacterClass.Punct,
        "space" => CharacterClass.Space,
        "upper" => CharacterClass.Upper,
        "xdigit" => CharacterClass.Xdigit,
        _ => null,
    };

    public static bool Contains(this CharacterClass kind, int codePoint) =>
        codePoint < 0x80 ? ContainsAscii(kind, (char)codePoint) : Rune.IsValid(codePoint) && ContainsWide(kind, codePoint);

    /// <summary>A letter, a digit or an underscore.</summary>
    public static bool IsWord(int codePoint) => codePoint == '_' || CharacterClass.Alnum.Contains(codePoint);

    public static int ToLower(int codePoint)
    {
        if (codePoint < 0x80)
        {
            return char.IsAsciiLetterUpper((char)codePoint) ? codePoint | 0x20 : codePoint;
        }

        return Rune.IsValid(codePoint) ? Rune.ToLowerInvariant(new Rune(codePoint)).Value : codePoint;
    }

    public static int ToUpper(int codePoint)
    {
        if (codePoint < 0x80)
        {
            return char.IsAsciiLetterLower((char)codePoint) ? codePoint & ~0x20 : codePoint;
        }

        return Rune.IsValid(codePoint) ? Rune.ToUpperInvariant(new Rune(codePoint)).Value : codePoint;
    }

    /// <summary>One value for all the cases of a letter, such as σ, ς and Σ.</summary>
    public static int Fold(int codePoint) => ToLower(ToUpper(codePoint));

    private static bool ContainsAscii(CharacterClass kind, char c) => kind switch
    {
        CharacterClass.Alnum => char.IsAsciiLetterOrDigit(c),
        CharacterClass.Alpha => char.IsAsciiLetter(c),
        CharacterClass.Blank => c is ' ' or '\t',
        CharacterClass.Cntrl => c is < ' ' or '\x7f',
        CharacterClass.Digit => char.IsAsciiDigit(c),
        CharacterClass.Graph => c is > ' ' and < '\x7f',
        CharacterClass.Lower => char.IsAsciiLetterLower(c),
        CharacterClass.Print => c is >= ' ' and < '\x7f',
        CharacterClass.Punct => c is > ' ' and < '\x7f' && !char.IsAsciiLetterOrDigit(c),
        CharacterClass.Space => c is ' ' or (>= '\t' and <= '\r'),
        CharacterClass.Upper => char.IsAsciiLetterUpper(c),
        _ => char.IsAsciiHexDigit(c),
    };

    private static bool ContainsWide(CharacterClass kind, int codePoint)
    {
        UnicodeCategory category = CharUnicodeInfo.GetUnicodeCategory(codePoint);
        bool breaksLine = category is UnicodeCategory.LineSeparator or UnicodeCategory.ParagraphSeparator;
        bool control = breaksLine || category == UnicodeCategory.Control;
        bool printable = !control && category != UnicodeCategory.OtherNotAssigned;

        // No-break spaces are not blanks, and the digits of other scripts count as letters.
        bool blank = category == UnicodeCategory.SpaceSeparator && codePoint is not (0xA0 or 0x2007 or 0x202F);
        bool letter = category is <= UnicodeCategory.OtherLetter
            or UnicodeCategory.SpacingCombiningMark or UnicodeCategory.DecimalDigitNumber or UnicodeCategory.LetterNumber;
        return kind switch
        {
            CharacterClass.Alnum or CharacterClass.Alpha => letter,
            CharacterClass.Blank => blank,
            CharacterClass.Cntrl => control,
            CharacterClass.Graph => printable && !blank,
            CharacterClass.Lower => category == UnicodeCategory.LowercaseLetter || ToUpper(codePoint) != codePoint,
            CharacterClass.Print => printable,
            CharacterClass.Punct => printable && !blank && !letter,
            CharacterClass.Space => blank || breaksLine,
            CharacterClass.Upper => category == UnicodeCategory.UppercaseLetter || ToLower(codePoint) != codePoint,
            _ => false,
        };
    }
}
