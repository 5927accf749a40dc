using System.Globalization;
using System.Text.RegularExpressions;
using BashSemantics.Engine.Text;

namespace BashSemantics.Tests.Cases;

/// <summary>How a script ended. The output is a byte string.</summary>
internal sealed record Outcome(int Status, string Output);

/// <param name="Differs">Why the engine is known to differ from bash, if it is.</param>
/// <param name="Expected">Null until the case has been recorded.</param>
internal sealed record ScriptCase(string Name, int Line, string Script, string Differs, Outcome Expected);

/// <summary>Reads the <c>.cases</c> format, which <c>tests/cases/record</c> writes and <c>tests/README.md</c> describes.</summary>
internal static partial class CaseFile
{
    private const string TitleMarker = "#### ", DiffersMarker = "differs: ";

    public static List<ScriptCase> Read(string path)
    {
        string[] lines = ByteString.FromBytes(File.ReadAllBytes(path)).Split('\n');
        int[] titles = [.. Enumerable.Range(0, lines.Length).Where(i => lines[i].StartsWith(TitleMarker, StringComparison.Ordinal))];
        return [.. titles.Zip([.. titles.Skip(1), lines.Length], (start, end) => ReadCase(lines[start..end], start + 1))];
    }

    private static ScriptCase ReadCase(string[] lines, int lineNumber)
    {
        string name = lines[0][TitleMarker.Length..];
        string differs = lines is [_, var second, ..] && second.StartsWith(DiffersMarker, StringComparison.Ordinal)
            ? second[DiffersMarker.Length..]
            : null;
        lines = lines[(differs is null ? 1 : 2)..];
        int marker = Array.FindIndex(lines, ResultMarker().IsMatch);
        if (marker < 0)
        {
            return new ScriptCase(name, lineNumber, Join(lines), differs, null);
        }

        GroupCollection result = ResultMarker().Match(lines[marker]).Groups;
        string output = Join(lines[(marker + 1)..]);
        var expected = new Outcome(
            int.Parse(result["status"].Value, CultureInfo.InvariantCulture), result["escaped"].Success
                ? Escape().Replace(output, Unescape)
                : output);
        return new ScriptCase(name, lineNumber, Join(lines[..marker]), differs, expected);
    }

    /// <summary>Blank lines at the end only separate cases.</summary>
    private static string Join(string[] lines) => string.Join('\n', lines).TrimEnd('\n') is { Length: > 0 } text ? text + '\n' : "";

    private static string Unescape(Match escape) => escape.Value[1] switch
    {
        'x' => ((char)Convert.ToByte(escape.Value[2..], 16)).ToString(),
        'c' => "",
        _ => "\\",
    };

    [GeneratedRegex("^---- status (?<status>[0-9]+)(?<escaped> escaped)?$")]
    private static partial Regex ResultMarker();

    [GeneratedRegex(@"\\(\\|x[0-9a-f]{2}|c\n)")]
    private static partial Regex Escape();
}
