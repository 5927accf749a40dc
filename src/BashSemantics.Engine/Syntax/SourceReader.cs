using System.Runtime.CompilerServices;
using System.Text;
using BashSemantics.Engine.Text;

namespace BashSemantics.Engine.Syntax;

/// <summary>
/// The parser's input: the source, with the text of aliases pushed in front of it. Callers scan <see cref="Text"/> in place and
/// call <see cref="Peek"/> at its end. A capture is one substring unless it spans buffers or a line continuation.
/// </summary>
internal sealed class SourceReader
{
    public const int End = -1;

    private readonly bool endsInBackslash, addsLinesToMap;
    private Func<string?>? readLine;
    private ILineFilter? filter;
    private InputFrame? pushed;
    private int sourceLength;

    private int lineNumber;
    private int linesCountedTo;

    /// <summary>No newline lies between <see cref="linesCountedTo"/> and this.</summary>
    private int nextNewline;

    private int commandStart;
    private StringBuilder? earlierLines;

    // Captured text is `spilled` followed by Text[captureStart..Position].
    private StringBuilder? spilled;
    private int spilledLength;
    private int captureStart;
    private int openCaptures;

    // Where the captured text starts in the source, and each place after that where it stops following the source.
    private int captureOrigin;
    private ListBuffer<CaptureJump> captureJumps;

    /// <summary>The length of the lines before <see cref="Text"/>, for input that comes by lines.</summary>
    private int linesLength;

    /// <summary>The length of <see cref="Text"/> before it was filtered.</summary>
    private int unfilteredLength;

    /// <summary>Reads <paramref name="text"/> as it is, from <paramref name="start"/>.</summary>
    public SourceReader(string text, int start, int firstLine, SourceMap? map)
    {
        Map = map;
        Text = text;
        Position = linesCountedTo = start;
        sourceLength = text.Length;
        lineNumber = firstLine;
    }

    /// <summary>Reads a whole script, which need not end in a newline.</summary>
    public SourceReader(string script, int firstLine, SourceMap? map)
        : this(WithoutNuls(script), 0, firstLine, map)
    {
        if (Text.Length > 0 && Text[^1] != '\n')
        {
            // eval 'echo a\' prints the backslash, so the added newline must not turn it into a continuation.
            int backslashes = Text.Length - Text.AsSpan().TrimEnd('\\').Length;
            endsInBackslash = backslashes % 2 == 1;
            Text += endsInBackslash ? "\\\n" : "\n";
        }
    }

    public SourceReader(Func<string?> readLine)
        : this("", 0, 1, SourceMap.OfFile("")) => (this.readLine, addsLinesToMap) = (readLine, true);

    /// <summary>Null for text that is in no file.</summary>
    public SourceMap? Map { get; }

    public bool IsInPushedText => pushed is not null;

    /// <summary>Whether a new reader of <see cref="Text"/> would read on from here as this one does.</summary>
    public bool IsInPlainSource => pushed is null && openCaptures == 0 && readLine is null && filter is null && !addsLinesToMap;

    /// <summary>How far the source has been read, as <see cref="Map"/> counts.</summary>
    public int SourceOffset
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => linesLength + (pushed is null ? Position : SourcePosition);
    }

    /// <summary>As <see cref="SourceOffset"/>, while nothing is pushed.</summary>
    public int OffsetOutsideAliases => linesLength + Position;

    public string Text { get; private set; }

    public int Position { get; set; }

    public ReadOnlySpan<char> Rest => ByteString.View(Text)[Position..];

    /// <summary>Set on leaving an alias that ends in a blank: the next word may be an alias too.</summary>
    public bool FollowsBlankAlias { get; set; }

    /// <summary>A word stops here, while its alias still counts as being expanded.</summary>
    public bool AtEndOfAlias => Position == Text.Length && pushed?.Alias is not null;

    public bool IsExhausted => readLine is null && !Rest.ContainsAnyExcept(" \t\n") && (pushed is null || FramesAreBlank());

    /// <summary>The line of the last character taken from the source; one past the last line once the end was seen.</summary>
    public int Line
    {
        get
        {
            CountLinesRead();
            return lineNumber;
        }
    }

    /// <summary>Like <see cref="Line"/>, but never past the end.</summary>
    public int LastLineRead => Line - (pushed is null && linesCountedTo == Text.Length && Text.EndsWith('\n') ? 1 : 0);

    /// <summary>The line that an unexpected end of the input is blamed on.</summary>
    public int EndLine => endsInBackslash ? Line + 1 : Line;

    public int Column => Position - LineStart;

    /// <summary>The line being read, as an error message echoes it.</summary>
    public string CurrentLine
    {
        get
        {
            ReadOnlySpan<char> line = Text.AsSpan(LineStart);
            int length = line.IndexOf('\n');
            return (length < 0 ? line : line[..length]).ToString();
        }
    }

    /// <summary>How far the source itself has been read, whatever is pushed in front of it.</summary>
    public int SourcePosition => Source.Position;

    /// <summary>The source text taken since <see cref="BeginCommand"/>.</summary>
    public ReadOnlySpan<char> CommandText
    {
        get
        {
            (string text, int position) = Source;
            ReadOnlySpan<char> last = text.AsSpan()[Math.Min(commandStart, sourceLength)..Math.Min(position, sourceLength)];
            return earlierLines is { Length: > 0 } ? string.Concat(earlierLines.ToString(), last) : last;
        }
    }

    /// <summary>Where the reader is within the open captures.</summary>
    public int Offset => spilledLength + Position - captureStart;

    private int LineStart => Text.AsSpan(0, Math.Max(0, Position - 1)).LastIndexOf('\n') + 1;

    private (string Text, int Position) Source =>
        pushed?.Outermost is { } frame ? (frame.OuterText, frame.OuterPosition) : (Text, Position);

    public static string WithoutNuls(string text) => text.Contains('\0') ? text.Replace("\0", "") : text;

    /// <summary>From here on, the source is read line by line through the filter. Call it between commands.</summary>
    public void Filter(ILineFilter lines)
    {
        filter = lines;
        if (addsLinesToMap)
        {
            return;
        }

        (string whole, int next) = Source;
        if (pushed is null)
        {
            Text = whole[..next];
        }
        else
        {
            next = EndOfLine(whole, next);
            pushed.Outermost.OuterText = whole[..next];
        }

        unfilteredLength = next;
        readLine = () =>
        {
            int start = next;
            next = start < whole.Length ? EndOfLine(whole, start + 1) : start;
            return next > start ? whole[start..next] : null;
        };
    }

    public void BeginCommand()
    {
        commandStart = SourcePosition;
        earlierLines?.Clear();
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Peek() => (uint)Position < (uint)Text.Length ? Text[Position] : PeekInNextBuffer();

    /// <summary>The next character after any line continuations, which are dropped.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int PeekJoined()
    {
        int next = Peek();
        return next == '\\' ? DropContinuations() : next;
    }

    /// <summary>As <see cref="PeekJoined"/>, after any spaces and tabs.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int PeekPastBlanks()
    {
        string text = Text;
        for (int position = Position; (uint)position < (uint)text.Length && text[position] != '\\'; position++)
        {
            char c = text[position];
            if (c != ' ' && c != '\t')
            {
                Position = position;
                return c;
            }
        }

        return PeekPastJoinedBlanks();
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool TryTake(char expected)
    {
        if (PeekJoined() != expected)
        {
            return false;
        }

        Position++;
        return true;
    }

    /// <summary>Moves to the next <paramref name="wanted"/>. False if the input ends first.</summary>
    public bool SkipTo(char wanted)
    {
        while (Peek() != End)
        {
            int distance = Rest.IndexOf(wanted);
            if (distance >= 0)
            {
                Position += distance;
                return true;
            }

            Position = Text.Length;
        }

        return false;
    }

    /// <summary>Puts text in front of the input: the value of <paramref name="alias"/>, or text that must be read again.</summary>
    public void Push(string text, string? alias = null)
    {
        CountLinesRead();
        pushed = new InputFrame(alias, Text, Position, pushed);
        SwitchTo(text, 0);
    }

    /// <summary>Sets aside the aliases being read and the rest of their line. Null if no alias is being read.</summary>
    public Bookmark? SuspendAliases()
    {
        if (pushed?.Alias is null)
        {
            return null;
        }

        Bookmark mark = Mark();
        InputFrame outermost = pushed.Outermost;
        (string text, int position) = Source;
        int lineEnd = EndOfLine(text, position);
        (outermost.OuterText, outermost.OuterPosition) = (text[position..lineEnd], 0);
        outermost.Outer = new InputFrame(null, text, lineEnd, null);
        pushed = null;
        SwitchTo(text, lineEnd);
        return mark;
    }

    public void ResumeAliases(Bookmark mark)
    {
        CountLinesRead();
        InputFrame outermost = mark.Frame!.Outermost;
        (outermost.OuterText, outermost.OuterPosition) = Source;
        pushed = mark.Frame;
        SwitchTo(mark.Text, mark.Position);
    }

    public bool IsExpanding(string alias)
    {
        InputFrame? frame = pushed;
        while (frame is not null && frame.Alias != alias)
        {
            frame = frame.Outer;
        }

        return frame is not null;
    }

    /// <summary>After an error, forgets aliases and captures and drops the rest of the line.</summary>
    public void AbandonLine()
    {
        (Text, Position) = Source;
        pushed = null;
        openCaptures = 0;
        FollowsBlankAlias = false;
        Position = EndOfLine(Text, Position);
    }

    /// <summary>Starts to keep what is read, and returns the <see cref="Offset"/>. Captures nest.</summary>
    public int BeginCapture()
    {
        if (openCaptures++ == 0)
        {
            spilledLength = 0;
            captureStart = Position;
            captureOrigin = SourceOffset;
            captureJumps.Truncate(0);
        }

        return Offset;
    }

    public void CancelCapture() => openCaptures--;

    public ReadOnlySpan<char> CapturedSince(int start) => start >= spilledLength ? Unspilled(start) : Joined(start);

    /// <summary>Makes the open captures hold <paramref name="text"/> in place of all since <paramref name="start"/>.</summary>
    public void ReplaceCaptured(int start, string text)
    {
        Spill();
        spilled!.Length = start;
        spilledLength = spilled.Append(text).Length;
        NoteJump();
    }

    /// <summary>Where the text captured since <paramref name="start"/> is in the file, if it is in one.</summary>
    public SourceMap? MapCaptured(int start)
    {
        if (Map is null || IsInPushedText)
        {
            return null;
        }

        var map = new SourceMap();
        MapCaptured(start, map, 0);
        return map;
    }

    /// <summary>Adds the text captured since <paramref name="start"/> to a map, at <paramref name="offset"/>.</summary>
    public void MapCaptured(int start, SourceMap map, int offset)
    {
        int next = captureJumps.Count;
        while (next > 0 && captureJumps[next - 1].Offset > start)
        {
            next--;
        }

        CaptureJump run = next == 0 ? new CaptureJump(0, captureOrigin) : captureJumps[next - 1];
        int from = start;
        for (; next < captureJumps.Count; next++)
        {
            map.Append(offset + from - start, Map!, run.SourceOffset + from - run.Offset, captureJumps[next].Offset - from);
            run = captureJumps[next];
            from = run.Offset;
        }

        map.Append(offset + from - start, Map!, run.SourceOffset + from - run.Offset, Offset - from);
    }

    /// <summary>A place to come back to, within an open capture.</summary>
    public Bookmark Mark() => new(Text, Position, pushed, spilledLength, captureStart);

    public void Rewind(Bookmark mark)
    {
        if (ReferenceEquals(mark.Text, Text) && mark.Frame == pushed)
        {
            Position = mark.Position;
            spilledLength = mark.SpilledLength;
            captureStart = mark.CaptureStart;
            NoteJump();
            return;
        }

        int start = mark.SpilledLength + mark.Position - mark.CaptureStart;
        string taken = CapturedSince(start).ToString();
        ReplaceCaptured(start, "");
        Push(taken);
    }

    /// <summary>Just past the line that was being read at <paramref name="position"/>.</summary>
    private static int EndOfLine(string text, int position)
    {
        if (position == 0)
        {
            return 0;
        }

        return text.IndexOf('\n', position - 1) is >= 0 and int newline ? newline + 1 : text.Length;
    }

    private ReadOnlySpan<char> Unspilled(int start) => Text.AsSpan(captureStart + start - spilledLength, Offset - start);

    private string Joined(int start) => string.Concat(spilled!.ToString(start, spilledLength - start), Unspilled(spilledLength));

    private bool FramesAreBlank()
    {
        InputFrame? frame = pushed;
        while (frame is not null && !frame.OuterText.AsSpan(frame.OuterPosition).ContainsAnyExcept(" \t\n"))
        {
            frame = frame.Outer;
        }

        return frame is null;
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private int PeekPastJoinedBlanks()
    {
        while (PeekJoined() is ' ' or '\t')
        {
            Position++;
        }

        return Peek();
    }

    private int DropContinuations()
    {
        while (Peek() == '\\' && Rest.StartsWith("\\\n"))
        {
            SwitchTo(Text, Position + 2);
        }

        return Peek();
    }

    private int PeekInNextBuffer()
    {
        while (Position == Text.Length)
        {
            if (pushed is { } frame)
            {
                if (frame.Alias is not null)
                {
                    FollowsBlankAlias = Text is [.., ' ' or '\t'];
                }

                pushed = frame.Outer;
                SwitchTo(frame.OuterText, frame.OuterPosition);
            }
            else if (!TryReadLine())
            {
                return End;
            }
        }

        return Text[Position];
    }

    private bool TryReadLine()
    {
        CountLinesTo(Text.Length);
        if (ReadFiltered(out int taken) is not { } line)
        {
            readLine = null;
            return false;
        }

        if (commandStart < Text.Length)
        {
            (earlierLines ??= new StringBuilder()).Append(Text.AsSpan(commandStart));
        }

        if (Text.Length > 0)
        {
            linesLength += addsLinesToMap ? Text.Length : unfilteredLength;
            if (addsLinesToMap)
            {
                Map!.AddLine(linesLength);
            }
        }

        unfilteredLength = taken;
        line = WithoutNuls(line);
        SwitchTo(line.EndsWith('\n') ? line : line + "\n", 0);
        sourceLength = line.Length;
        commandStart = linesCountedTo = nextNewline = 0;
        return true;
    }

    /// <param name="taken">How much of the source it took, with any lines that the filter dropped.</param>
    private string? ReadFiltered(out int taken)
    {
        for (taken = 0; readLine is not null;)
        {
            filter?.BeforeLine();
            if (readLine() is not { } line)
            {
                break;
            }

            taken += line.Length;
            if ((filter is null ? line : filter.Apply(line)) is { } kept)
            {
                return kept;
            }
        }

        return null;
    }

    private void SwitchTo(string text, int position)
    {
        if (openCaptures > 0)
        {
            Spill();
        }

        Text = text;
        Position = captureStart = position;
        if (openCaptures > 0)
        {
            NoteJump();
        }
    }

    private void NoteJump()
    {
        while (captureJumps.Count > 0 && captureJumps[captureJumps.Count - 1].Offset >= Offset)
        {
            captureJumps.Truncate(captureJumps.Count - 1);
        }

        captureJumps.Add(new CaptureJump(Offset, SourceOffset));
    }

    private void Spill()
    {
        spilled ??= new StringBuilder();
        spilled.Length = spilledLength;
        spilledLength = spilled.Append(Text, captureStart, Position - captureStart).Length;
        captureStart = Position;
    }

    /// <summary>Only the source has lines, so they must be counted before anything is pushed in front of it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void CountLinesRead()
    {
        if (pushed is null)
        {
            CountLinesTo(Position - 1);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void CountLinesTo(int position)
    {
        if (position > nextNewline)
        {
            CountNewlinesTo(position);
        }

        linesCountedTo = Math.Max(linesCountedTo, position);
    }

    private void CountNewlinesTo(int position)
    {
        nextNewline = FindNewline(Math.Max(nextNewline, linesCountedTo));
        while (nextNewline < position)
        {
            lineNumber++;
            nextNewline = FindNewline(nextNewline + 1);
        }
    }

    private int FindNewline(int from) =>
        from < Text.Length && ByteString.View(Text)[from..].IndexOf('\n') is >= 0 and int distance ? from + distance : Text.Length;

    private readonly record struct CaptureJump(int Offset, int SourceOffset);

    internal readonly record struct Bookmark(string Text, int Position, InputFrame? Frame, int SpilledLength, int CaptureStart);
}
