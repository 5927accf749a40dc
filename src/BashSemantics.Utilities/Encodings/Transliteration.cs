namespace BashSemantics.Utilities.Encodings;

/// <summary>The ASCII that <c>//TRANSLIT</c> puts for a character.</summary>
internal static class Transliteration
{
    /// <summary>The letters from U+00C0 to U+017F without their marks. An underscore is for one that is listed by itself.</summary>
    private const string BareLetters = "AAAAAA_CEEEEIIIIDNOOOOOxOUUUUY__aaaaaa_ceeeeiiiidnooooo/ouuuuy_y"
        + "AaAaAaCcCcCcCcDdDdEeEeEeEeEeGgGgGgGgHhHhIiIiIiIiIi__JjKkqLlLlLlL"
        + "lLlNnNnNn_NnOoOoOo__RrRrRrSsSsSsSsTtTtTtUuUuUuUuUuUuWwYyYZzZzZzs";

    /// <param name="knowsLetters">The C locale has only the signs and ligatures.</param>
    public static string Of(string character, bool knowsLetters) => character[0] switch
    {
        'Æ' => "AE",
        'æ' => "ae",
        'Œ' => "OE",
        'œ' => "oe",
        'ß' => "ss",
        'Ĳ' => "IJ",
        'ĳ' => "ij",
        'ŉ' => "'n",
        'ﬁ' => "fi",
        'ﬂ' => "fl",
        '‘' or '’' => "'",
        '“' or '”' => "\"",
        '„' => ",,",
        '«' => "<<",
        '»' => ">>",
        '‐' or '‑' or '–' or '−' => "-",
        '—' => "--",
        '…' => "...",
        '•' => "o",
        '€' => "EUR",
        '©' => "(C)",
        '®' => "(R)",
        '™' => "(TM)",
        '→' => "->",
        '←' => "<-",
        '×' => "x",
        'µ' => "u",
        '\u00A0' or (>= '\u2002' and <= '\u200A') => " ",
        '\u200B' or '\uFEFF' => "",
        _ when !knowsLetters => "?",
        'Þ' => "TH",
        'þ' => "th",
        '£' => "GBP",
        '¥' => "JPY",
        >= '\u0300' and <= '\u036F' => "",
        >= '\u00C0' and <= '\u017F' and var letter => $"{BareLetters[letter - 0xC0]}",
        _ => "?",
    };
}
