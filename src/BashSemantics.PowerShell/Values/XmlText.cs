using System.Text;
using System.Xml;

namespace BashSemantics.Values;

internal static class XmlText
{
    /// <summary>Replaces the characters that XML has no way to write.</summary>
    public static string Clean(string value)
    {
        var text = new StringBuilder();
        foreach (Rune letter in value.EnumerateRunes())
        {
            text.Append(!letter.IsBmp || XmlConvert.IsXmlChar((char)letter.Value) ? letter : Rune.ReplacementChar);
        }

        return text.ToString();
    }
}
