using System.Collections;
using System.Globalization;
using System.Text;
using BashSemantics.Engine.Hosting;

namespace BashSemantics.Values;

/// <summary>Reads the values of <c>-Encoding</c> and <c>-Limit</c>.</summary>
internal static class SettingsParser
{
    /// <summary>Takes PowerShell's names for encodings, .NET's names, and code pages.</summary>
    public static Encoding ToEncoding(object value)
    {
        if (ValueConverter.Unwrap(value) is Encoding given)
        {
            return given;
        }

        string name = LanguagePrimitives.ConvertTo<string>(value).ToUpperInvariant();
        int page = name switch
        {
            "UTF8" or "UTF8BOM" or "UTF8NOBOM" or "DEFAULT" => Encoding.UTF8.CodePage,
            "BIGENDIANUNICODE" => Encoding.BigEndianUnicode.CodePage,
            "UTF32" => Encoding.UTF32.CodePage,
            "BIGENDIANUTF32" => 12001,
            "ANSI" => CultureInfo.CurrentCulture.TextInfo.ANSICodePage,
            "OEM" => CultureInfo.CurrentCulture.TextInfo.OEMCodePage,
            _ => int.TryParse(name, NumberStyles.None, CultureInfo.InvariantCulture, out int number) ? number : -1,
        };
        try
        {
            return page < 0
                ? CodePagesEncodingProvider.Instance.GetEncoding(name) ?? Encoding.GetEncoding(name)
                : CodePagesEncodingProvider.Instance.GetEncoding(page) ?? Encoding.GetEncoding(page);
        }
        catch (Exception unknown) when (unknown is ArgumentException or NotSupportedException)
        {
            throw new ArgumentTransformationMetadataException($"'{value}' is not the name or code page of an encoding.", unknown);
        }
    }

    public static void AddLimits(IDictionary table, ShellSettings settings)
    {
        const string GraceKey = "GraceSeconds";
        const double LongestGrace = 86_400;
        string[] keys = Enum.GetNames<LimitKey>();
        for (IDictionaryEnumerator entries = table.GetEnumerator(); entries.MoveNext();)
        {
            string name = LanguagePrimitives.ConvertTo<string>(entries.Key);
            if (name.Equals(GraceKey, StringComparison.OrdinalIgnoreCase))
            {
                settings.Grace = LanguagePrimitives.TryConvertTo(entries.Value, out double seconds) && seconds is >= 0 and <= LongestGrace
                    ? TimeSpan.FromSeconds(seconds)
                    : throw Errors.Invalid($"-Limit {name} must be a number from 0 to 86400.");
                continue;
            }

            if (!keys.Contains(name, StringComparer.OrdinalIgnoreCase))
            {
                throw Errors.Invalid($"-Limit has no '{name}'. The limits are {string.Join(", ", keys)} and {GraceKey}.");
            }

            if (!LanguagePrimitives.TryConvertTo(entries.Value, out int most) || most <= 0)
            {
                throw Errors.Invalid($"-Limit {name} must be a whole number from 1 to 2147483647.");
            }

            (settings.Limits ??= []).Add((Enum.Parse<LimitKey>(name, ignoreCase: true), most));
        }
    }
}

[AttributeUsage(AttributeTargets.Property)]
internal sealed class ToEncodingAttribute : ArgumentTransformationAttribute
{
    public override object? Transform(EngineIntrinsics engineIntrinsics, object? inputData) =>
        inputData is null ? null : SettingsParser.ToEncoding(inputData);
}
