using System.Buffers;

namespace BashSemantics.Utilities.Encodings;

/// <summary>.NET's encodings under iconv's names, set to mark what they cannot convert and never to guess.</summary>
internal static class TextEncodings
{
    /// <summary>A non-character, which stands for bytes that mean nothing.</summary>
    private const string Invalid = "\uFFFF";

    public static IEnumerable<string> Names() =>
        Encoding.GetEncodings().Concat(CodePagesEncodingProvider.Instance.GetEncodings()).Select(info => info.Name.ToUpperInvariant())
            .Concat(["ASCII", "UTF-16LE", "UTF-32LE"]).Distinct().Order(StringComparer.Ordinal);

    /// <summary>Null for an unknown name, and for the encodings that shift between states.</summary>
    public static Encoding? Find(string name)
    {
        string key = Key(name);
        int? page = key switch
        {
            "UTF8" or "UTF8MAC" => 65001,
            "ASCII" or "USASCII" or "ANSIX3.41968" => 20127,
            "LATIN1" or "L1" => 28591,
            "LATIN2" => 28592,
            "LATIN9" => 28605,
            "UTF16" or "UTF16LE" or "UCS2" or "UCS2LE" or "UNICODE" or "UNICODELITTLE" => 1200,
            "UTF16BE" or "UCS2BE" or "UNICODEBIG" => 1201,
            "UTF32" or "UTF32LE" or "UCS4LE" => 12000,
            "UTF32BE" or "UCS4" or "UCS4BE" => 12001,
            "SJIS" => 932,
            "EUCJP" => 51932,
            "EUCKR" => 51949,
            "KOI8R" => 20866,
            _ => NumberAfter("CP", key) ?? NumberAfter("WINDOWS", key) ?? NumberAfter("IBM", key) ?? (28590 + NumberAfter("ISO8859", key)),
        };
        var omit = new EncoderReplacementFallback("");
        var mark = new DecoderReplacementFallback(Invalid);
        if (page is 65001 or 20127 or 28591 or 1200 or 1201 or 12000 or 12001)
        {
            return Encoding.GetEncoding(page.Value, omit, mark);
        }

        Encoding? found = page is > 0 and < 65536
            ? CodePagesEncodingProvider.Instance.GetEncoding(page.Value, omit, mark)
            : CodePagesEncodingProvider.Instance.GetEncoding(name.Split('/')[0], omit, mark);
        return found?.CodePage is (>= 50220 and <= 50229) or 52936 or (>= 57002 and <= 57011) ? null : found;
    }

    /// <summary>Whether text in it starts with a byte order mark.</summary>
    public static bool TakesMark(string name) => Key(name) is "UTF16" or "UTF32" or "UNICODE";

    /// <summary>Takes the mark if there is one, and returns the encoding in the order that it gives.</summary>
    public static Encoding TakeMark(Input input, Encoding littleEndian)
    {
        Encoding bigEndian = Find(littleEndian.CodePage == 1200 ? "UTF16BE" : "UTF32BE")!;
        while (input.Buffered.Length < littleEndian.Preamble.Length && input.Fill())
        {
        }

        foreach (Encoding order in (ReadOnlySpan<Encoding>)[littleEndian, bigEndian])
        {
            if (input.Buffered.StartsWith(order.Preamble))
            {
                input.Take(order.Preamble.Length);
                return order;
            }
        }

        return littleEndian;
    }

    public static bool TryDecode(Encoding encoding, ReadOnlySpan<byte> bytes, out string text)
    {
        text = encoding.GetString(bytes);
        return !text.Contains(Invalid[0]);
    }

    public static bool TryEncode(Encoding encoding, string text, out byte[] bytes)
    {
        bytes = encoding.GetBytes(text);
        return encoding is UTF8Encoding or UnicodeEncoding or UTF32Encoding || encoding.GetCharCount(bytes) == text.Length;
    }

    /// <summary>Whether bytes that make no character yet could be the start of one.</summary>
    public static bool MayContinue(Encoding encoding, ReadOnlySpan<byte> bytes)
    {
        if (encoding is UTF8Encoding)
        {
            return Rune.DecodeFromUtf8(bytes, out _, out _) == OperationStatus.NeedMoreData;
        }

        return !encoding.IsSingleByte && bytes.Length < ByteString.WidestCharacter;
    }

    private static string Key(string name) => name.Split('/')[0].Replace("-", "").Replace("_", "").ToUpperInvariant();

    private static int? NumberAfter(string prefix,
        string key) => key.StartsWith(prefix, StringComparison.Ordinal)
        && ushort.TryParse(key.AsSpan(prefix.Length), CultureInfo.InvariantCulture, out ushort number) ? number : null;
}
