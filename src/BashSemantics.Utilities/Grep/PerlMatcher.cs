using System.Text.RegularExpressions;

namespace BashSemantics.Utilities.Grep;

/// <summary><c>grep -P</c>, on .NET's expressions. <see cref="PerlPattern"/> bridges the two dialects.</summary>
internal sealed class PerlMatcher : ILineMatcher
{
    /// <summary>.NET cannot cancel a match, so one that runs away is given up, as PCRE gives up at its backtracking limit.</summary>
    private const int SecondsForOneMatch = 2;

    /// <summary>Compiling to machine code repays its cost only after about this much text.</summary>
    private const int BytesBeforeCompiling = 1 << 19;

    private readonly PerlPattern pattern;
    private readonly RegexOptions options;
    private readonly bool utf8, manyLines;
    private readonly CancellationToken cancellation;
    private Regex regex;
    private long bytesSeen;
    private char[] decoded = [];

    /// <summary>The line last decoded, and the place in it at which the last search began.</summary>
    private ReadOnlyMemory<char> current;
    private (int Bytes, int Chars) place;

    /// <summary>The match that selected the last line, which <c>-o</c> asks for next. The line is still in <see cref="decoded"/>.</summary>
    private (int Start, int End, int LineLength)? selecting;

    public PerlMatcher(List<string> patterns, RegexFlags flags, CancellationToken cancellation)
    {
        if (patterns.Distinct().Count() > 1)
        {
            throw new UtilityException("the -P option only supports a single pattern");
        }

        this.cancellation = cancellation;
        utf8 = !flags.HasFlag(RegexFlags.Bytes);
        manyLines = flags.HasFlag(RegexFlags.Lines);
        string source = patterns.Count == 0 ? "(?!)" : patterns[0];
        pattern = new PerlPattern(utf8 ? ByteString.ToUnicode(source) : source, flags);
        options = RegexOptions.CultureInvariant | (flags.HasFlag(RegexFlags.IgnoreCase) ? RegexOptions.IgnoreCase : 0);
        try
        {
            regex = Compile(options);
        }
        catch (RegexParseException failure)
        {
            throw new UtilityException($"invalid or unsupported Perl expression: {failure.Error}");
        }
    }

    public int FindLine(ReadOnlySpan<byte> lines)
    {
        cancellation.ThrowIfCancellationRequested();
        for (int start = 0; start <= lines.Length;)
        {
            if (pattern.RequiredText is { } required)
            {
                int found = lines[start..].IndexOf(required);
                if (found < 0)
                {
                    break;
                }

                if (manyLines)
                {
                    start += lines.Slice(start, found).LastIndexOf((byte)'\n') + 1;
                }
            }

            int length = manyLines ? lines[start..].IndexOf((byte)'\n') : -1;
            ReadOnlySpan<byte> line = length < 0 ? lines[start..] : lines.Slice(start, length);
            ReadOnlySpan<char> text = Decode(line);
            if (Search(text, 0, wantsStart: false, out int matchStart, out int matchEnd))
            {
                selecting = !pattern.MovesStart && text.Overlaps(decoded) ? (matchStart, matchEnd, line.Length) : null;
                return start;
            }

            start += line.Length + 1;
        }

        return -1;
    }

    public bool Match(ReadOnlySpan<byte> line, int from, Span<int> bounds)
    {
        if (from == 0 && selecting is { } known && Ascii.Equals(line, decoded.AsSpan(0, known.LineLength)))
        {
            (bounds[0], bounds[1]) = (known.Start, known.End);
            return true;
        }

        if (from > 0 && pattern.RequiredText is { } required && line[from..].IndexOf(required) < 0)
        {
            return false;
        }

        // A search from further on is of the same line as the last.
        ReadOnlySpan<char> text = from == 0 ? Decode(line) : current.Span;
        if (text.Length == line.Length)
        {
            return Search(text, from, wantsStart: true, out bounds[0], out bounds[1]);
        }

        place = (from, place.Chars + ByteString.ToUnicode(ByteString.FromBytes(line[place.Bytes..from])).Length);
        if (!Search(text, place.Chars, wantsStart: true, out int start, out int end))
        {
            return false;
        }

        start = Math.Max(start, place.Chars);
        bounds[0] = from + ByteString.FromUnicode(text[place.Chars..start].ToString()).Length;
        bounds[1] = bounds[0] + ByteString.FromUnicode(text[start..end].ToString()).Length;
        return true;
    }

    private Regex Compile(RegexOptions chosen) => new(pattern.Translated, chosen, TimeSpan.FromSeconds(SecondsForOneMatch));

    private ReadOnlySpan<char> Decode(ReadOnlySpan<byte> line)
    {
        selecting = null;
        place = default;
        if (bytesSeen < BytesBeforeCompiling && (bytesSeen += line.Length + 1) >= BytesBeforeCompiling)
        {
            regex = Compile(options | RegexOptions.Compiled);
        }

        if (decoded.Length < line.Length)
        {
            decoded = new char[Math.Max(line.Length, 2 * decoded.Length)];
        }

        if (Ascii.ToUtf16(line, decoded, out int length) == System.Buffers.OperationStatus.Done)
        {
            current = decoded.AsMemory(0, length);
        }
        else
        {
            string bytes = ByteString.FromBytes(line);
            current = (utf8 ? ByteString.ToUnicode(bytes) : bytes).AsMemory();
        }

        return current.Span;
    }

    private bool Search(ReadOnlySpan<char> text, int from, bool wantsStart, out int start, out int end)
    {
        start = end = 0;
        try
        {
            if (pattern.Recurses || pattern.Skips || (wantsStart && pattern.MovesStart))
            {
                string whole = current.ToString();
                current = whole.AsMemory();
                return SearchWithGroups(whole, from, out start, out end);
            }

            foreach (ValueMatch match in regex.EnumerateMatches(text, from))
            {
                start = match.Index + pattern.DroppedLength;
                end = match.Index + match.Length;
                return true;
            }

            return false;
        }
        catch (RegexMatchTimeoutException)
        {
            throw new UtilityException("exceeded PCRE's backtracking limit");
        }
    }

    private bool SearchWithGroups(string text, int from, out int start, out int end)
    {
        Match match = regex.Match(text, from);
        while (match.Groups[PerlPattern.SkipGroup].Success)
        {
            match = match.NextMatch();
        }

        if (pattern.Recurses && match.Groups[PerlPattern.TooDeepGroup].Success)
        {
            throw new UtilityException("exceeded PCRE's recursion limit");
        }

        end = match.Index + match.Length;
        start = match.Groups[PerlPattern.StartGroup] is { Success: true } kept ? Math.Min(kept.Index, end) : match.Index;
        return match.Success;
    }
}
