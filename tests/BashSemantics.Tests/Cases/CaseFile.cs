using System.Globalization;
using System.Runtime.InteropServices;
using System.Text.RegularExpressions;
using BashSemantics.Engine.Hosting.Standalone;
using BashSemantics.Engine.Text;

namespace BashSemantics.Tests.Cases;

internal sealed record ScriptCase(string Name, int Line, string Script)
{
    /// <summary>What bash gives; null until the case has been recorded.</summary>
    public Outcome Expected { get; init; }

    /// <summary>Why the case cannot run on Windows, if it cannot.</summary>
    public string NeedsUnix { get; init; }

    public bool RunsHere => NeedsUnix switch
    {
        null => true,
        _ when NeedsUnix.Contains("glibc", StringComparison.Ordinal) =>
            NativeLibrary.TryGetExport(NativeLibrary.GetMainProgramHandle(), "gnu_get_libc_version", out _),
        _ => !OperatingSystem.IsWindows(),
    };

    /// <summary>Why the engine is known to differ from bash, if it is.</summary>
    public string Differs { get; init; }

    /// <summary>What the engine gives in that case.</summary>
    public Outcome Ours { get; init; }
}

/// <summary>Reads the <c>.cases</c> format, which <c>tests/cases/record</c> writes and <c>tests/README.md</c> describes.</summary>
internal static partial class CaseFile
{
    private const string TitleMarker = "#### ", UnixMarker = "unix: ", DiffersMarker = "differs: ", OursMarker = "ours: ";

    public static List<ScriptCase> Read(string path)
    {
        string[] lines = ByteString.FromBytes(File.ReadAllBytes(path)).Split('\n');
        int[] titles = [.. Enumerable.Range(0, lines.Length).Where(i => lines[i].StartsWith(TitleMarker, StringComparison.Ordinal))];
        return [.. titles.Zip([.. titles.Skip(1), lines.Length], (start, end) => ReadCase(lines[start..end], start + 1))];
    }

    /// <summary>The line that records the engine's own result.</summary>
    public static string OursLine(Outcome outcome)
    {
        string output = NeedsEscape().Replace(outcome.Output, found => found.Value switch
        {
            "\n" => @"\n",
            @"\" => @"\\",
            _ => $"\\x{(int)found.Value[0]:x2}",
        });
        return $"{OursMarker}{outcome.Status} {output}".TrimEnd();
    }

    private static ScriptCase ReadCase(string[] lines, int lineNumber)
    {
        string name = lines[0][TitleMarker.Length..];
        lines = lines[1..];
        string needsUnix = TakeLine(ref lines, UnixMarker);
        string differs = TakeLine(ref lines, DiffersMarker);
        string ours = differs is null ? null : TakeLine(ref lines, OursMarker);
        int marker = Array.FindIndex(lines, ResultMarker().IsMatch);
        return new ScriptCase(name, lineNumber, Join(marker < 0 ? lines : lines[..marker]))
        {
            NeedsUnix = needsUnix,
            Differs = differs,
            Ours = ours is null ? null : ReadOurs(ours),
            Expected = marker < 0 ? null : ReadResult(lines[marker..]),
        };
    }

    private static string TakeLine(ref string[] lines, string marker)
    {
        if (lines.Length == 0 || !lines[0].StartsWith(marker, StringComparison.Ordinal))
        {
            return null;
        }

        string rest = lines[0][marker.Length..];
        lines = lines[1..];
        return rest;
    }

    private static Outcome ReadOurs(string text)
    {
        string[] parts = text.Split(' ', 2);
        return new Outcome(int.Parse(parts[0], CultureInfo.InvariantCulture), Escape().Replace(parts.ElementAtOrDefault(1) ?? "", Unescape));
    }

    private static Outcome ReadResult(string[] lines)
    {
        GroupCollection result = ResultMarker().Match(lines[0]).Groups;
        string output = Join(lines[1..]);
        if (result["escaped"].Success)
        {
            output = Escape().Replace(output, Unescape);
        }

        return new Outcome(int.Parse(result["status"].Value, CultureInfo.InvariantCulture), output);
    }

    /// <summary>Blank lines at the end only separate cases.</summary>
    private static string Join(string[] lines) => string.Join('\n', lines).TrimEnd('\n') is { Length: > 0 } text ? text + '\n' : "";

    private static string Unescape(Match escape) => escape.Value[1] switch
    {
        'x' => ((char)Convert.ToByte(escape.Value[2..], 16)).ToString(),
        'c' => "",
        'n' => "\n",
        _ => "\\",
    };

    [GeneratedRegex("^---- status (?<status>[0-9]+)(?<escaped> escaped)?$")]
    private static partial Regex ResultMarker();

    [GeneratedRegex(@"\\(\\|x[0-9a-f]{2}|n|c\n)")]
    private static partial Regex Escape();

    [GeneratedRegex(@"[^ -~]|\\| \z")]
    private static partial Regex NeedsEscape();
}
