using System.Text.RegularExpressions;

namespace BashSemantics.Utilities.Grep;

/// <summary><c>grep -P</c>, on .NET's expressions, which have most of Perl's syntax. What they lack is a syntax error.</summary>
internal sealed class PerlMatcher : ILineMatcher
{
    /// <summary>.NET cannot cancel a match, so one that runs away is given up, as PCRE gives up at its backtracking limit.</summary>
    private const int SecondsForOneMatch = 2;

    private readonly Regex regex;
    private readonly RegexFlags flags;
    private readonly CancellationToken cancellation;

    public PerlMatcher(List<string> patterns, RegexFlags flags, CancellationToken cancellation)
    {
        this.flags = flags;
        this.cancellation = cancellation;
        string pattern = patterns is [var only]
            ? Translate(Decode(only))
            : throw new UtilityException("the -P option only supports a single pattern");
        if (flags.HasFlag(RegexFlags.WholeSubject))
        {
            pattern = $"^(?:{pattern})$";
        }
        else if (flags.HasFlag(RegexFlags.WholeWords))
        {
            pattern = $@"(?<!\w)(?:{pattern})(?!\w)";
        }

        try
        {
            RegexOptions options = RegexOptions.CultureInvariant | (flags.HasFlag(RegexFlags.IgnoreCase) ? RegexOptions.IgnoreCase : 0);
            regex = new Regex(pattern, options, TimeSpan.FromSeconds(SecondsForOneMatch));
        }
        catch (RegexParseException failure)
        {
            throw new UtilityException($"invalid or unsupported Perl expression: {failure.Error}");
        }
    }

    public int FindLine(ReadOnlySpan<byte> lines)
    {
        Span<int> bounds = stackalloc int[2];
        for (int start = 0, length; start <= lines.Length; start += length + 1)
        {
            length = flags.HasFlag(RegexFlags.Lines) && lines[start..].IndexOf((byte)'\n') is >= 0 and int found
                ? found
                : lines.Length - start;
            if (Match(lines.Slice(start, length), 0, bounds))
            {
                return start;
            }
        }

        return -1;
    }

    public bool Match(ReadOnlySpan<byte> line, int from, Span<int> bounds)
    {
        cancellation.ThrowIfCancellationRequested();
        string bytes = ByteString.FromBytes(line);
        string text = Decode(bytes);
        int Offset(int index) => text.Length == bytes.Length ? index : ByteString.FromUnicode(text[..index]).Length;
        try
        {
            Match match = regex.Match(text, text.Length == bytes.Length ? from : Decode(bytes[..from]).Length);
            bounds[0] = Offset(match.Groups["kept"] is { Success: true } kept ? kept.Index : match.Index);
            bounds[1] = Offset(match.Index + match.Length);
            return match.Success;
        }
        catch (RegexMatchTimeoutException)
        {
            throw new UtilityException("exceeded the backtracking limit");
        }
    }

    private static string Translate(string pattern) =>
        Regex.Replace(pattern, @"\\Q(.*?)(?:\\E|$)|\\x\{(\w{1,4})\}|\\.|\[:(\w+):\]|\(\?P<", token =>
        token.Groups[1].Success ? Regex.Escape(token.Groups[1].Value)
        : token.Groups[2].Success ? @"\u" + token.Groups[2].Value.PadLeft(4, '0')
        : CharacterClasses.Find(token.Groups[3].Value) is { } kind
            ? string.Concat(Enumerable.Range(0, 128).Where(c => kind.Contains(c)).Select(c => $@"\x{c:x2}"))
        : token.Value switch
        {
            @"\K" => "(?<kept>)",
            @"\h" => @"[ \t]",
            @"\R" => @"(?>\r\n|[\n-\r])",
            @"\_" => "_",
            "(?P<" => "(?<",
            var other => other
        });

    private string Decode(string bytes) => flags.HasFlag(RegexFlags.Bytes) ? bytes : ByteString.ToUnicode(bytes);
}
