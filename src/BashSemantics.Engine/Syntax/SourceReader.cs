using System.Runtime.CompilerServices;
using System.Text;

namespace BashSemantics.Engine.Syntax;

/// <summary>
/// The parser's input: the source, with the text of aliases pushed in front of it. Callers scan <see cref="Text"/> in place and
/// call <see cref="Peek"/> at its end. A capture is one substring unless it spans buffers or a line continuation.
/// </summary>
internal sealed class SourceReader
{
    public const int End = -1;

    private Func<string?>? _readLine;
    private InputFrame? _frame;
    private int _sourceLength;

    private int _line;
    private int _linesCountedTo;

    private int _commandStart;
    private StringBuilder? _earlierLines;

    // Captured text is _spilled followed by Text[_captureStart..Position].
    private StringBuilder? _spilled;
    private int _spilledLength;
    private int _captureStart;
    private int _openCaptures;

    /// <summary>Reads <paramref name="text"/> as it is, from <paramref name="start"/>.</summary>
    public SourceReader(string text, int start, int firstLine)
    {
        Text = text;
        Position = _linesCountedTo = start;
        _sourceLength = text.Length;
        _line = firstLine;
    }

    /// <summary>Reads a whole script, which need not end in a newline.</summary>
    public SourceReader(string script, int firstLine)
        : this(WithoutNuls(script), 0, firstLine)
    {
        if (Text.Length > 0 && Text[^1] != '\n')
        {
            // eval 'echo a\' prints the backslash, so the added newline must not turn it into a continuation.
            int backslashes = Text.Length - Text.AsSpan().TrimEnd('\\').Length;
            Text += backslashes % 2 == 1 ? "\\\n" : "\n";
        }
    }

    public SourceReader(Func<string?> readLine)
        : this("", 0, 1) => _readLine = readLine;

    public string Text { get; private set; }

    public int Position { get; set; }

    public ReadOnlySpan<char> Rest => Text.AsSpan(Position);

    /// <summary>Set on leaving an alias that ends in a blank: the next word may be an alias too.</summary>
    public bool FollowsBlankAlias { get; set; }

    /// <summary>A word stops here, while its alias still counts as being expanded.</summary>
    public bool AtEndOfAlias => Position == Text.Length && _frame?.Alias is not null;

    public bool IsExhausted => _readLine is null && !Rest.ContainsAnyExcept(" \t\n") && (_frame is null || FramesAreBlank());

    /// <summary>The line of the last character taken from the source; one past the last line once the end was seen.</summary>
    public int Line
    {
        get
        {
            if (_frame is null)
            {
                CountLinesTo(Position - 1);
            }

            return _line;
        }
    }

    /// <summary>Like <see cref="Line"/>, but never past the end.</summary>
    public int LastLineRead => Line - (_frame is null && _linesCountedTo == Text.Length && Text.EndsWith('\n') ? 1 : 0);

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
            ReadOnlySpan<char> last = text.AsSpan()[Math.Min(_commandStart, _sourceLength)..Math.Min(position, _sourceLength)];
            return _earlierLines is { Length: > 0 } ? string.Concat(_earlierLines.ToString(), last) : last;
        }
    }

    /// <summary>Where the reader is within the open captures.</summary>
    public int Offset => _spilledLength + Position - _captureStart;

    private int LineStart => Text.AsSpan(0, Math.Max(0, Position - 1)).LastIndexOf('\n') + 1;

    private (string Text, int Position) Source =>
        _frame?.Outermost is { } frame ? (frame.OuterText, frame.OuterPosition) : (Text, Position);

    public void BeginCommand()
    {
        _commandStart = SourcePosition;
        _earlierLines?.Clear();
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
        _ = Line;
        _frame = new InputFrame(alias, Text, Position, _frame);
        SwitchTo(text, 0);
    }

    /// <summary>Sets aside the aliases being read and the rest of their line. Null if no alias is being read.</summary>
    public Bookmark? SuspendAliases()
    {
        if (_frame?.Alias is null)
        {
            return null;
        }

        Bookmark mark = Mark();
        InputFrame outermost = _frame.Outermost;
        (string text, int position) = Source;
        int lineEnd = EndOfLine(text, position);
        (outermost.OuterText, outermost.OuterPosition) = (text[position..lineEnd], 0);
        outermost.Outer = new InputFrame(null, text, lineEnd, null);
        _frame = null;
        SwitchTo(text, lineEnd);
        return mark;
    }

    public void ResumeAliases(Bookmark mark)
    {
        _ = Line;
        InputFrame outermost = mark.Frame!.Outermost;
        (outermost.OuterText, outermost.OuterPosition) = Source;
        _frame = mark.Frame;
        SwitchTo(mark.Text, mark.Position);
    }

    public bool IsExpanding(string alias)
    {
        InputFrame? frame = _frame;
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
        _frame = null;
        _openCaptures = 0;
        FollowsBlankAlias = false;
        Position = EndOfLine(Text, Position);
    }

    /// <summary>Starts to keep what is read, and returns the <see cref="Offset"/>. Captures nest.</summary>
    public int BeginCapture()
    {
        if (_openCaptures++ == 0)
        {
            _spilledLength = 0;
            _captureStart = Position;
        }

        return Offset;
    }

    public string EndCapture(int start)
    {
        _openCaptures--;
        return start >= _spilledLength ? Unspilled(start).ToString() : Joined(start);
    }

    public void CancelCapture() => _openCaptures--;

    public ReadOnlySpan<char> CapturedSince(int start) => start >= _spilledLength ? Unspilled(start) : Joined(start);

    /// <summary>Makes the open captures hold <paramref name="text"/> in place of all since <paramref name="start"/>.</summary>
    public void ReplaceCaptured(int start, string text)
    {
        Spill();
        _spilled!.Length = start;
        _spilledLength = _spilled.Append(text).Length;
    }

    /// <summary>A place to come back to, within an open capture.</summary>
    public Bookmark Mark() => new(Text, Position, _frame, _spilledLength, _captureStart);

    public void Rewind(Bookmark mark)
    {
        if (ReferenceEquals(mark.Text, Text) && mark.Frame == _frame)
        {
            (Position, _spilledLength, _captureStart) = (mark.Position, mark.SpilledLength, mark.CaptureStart);
            return;
        }

        int start = mark.SpilledLength + mark.Position - mark.CaptureStart;
        string taken = CapturedSince(start).ToString();
        ReplaceCaptured(start, "");
        Push(taken);
    }

    /// <summary>Just past the line that was being read at <paramref name="position"/>.</summary>
    private static int EndOfLine(string text, int position) =>
        position == 0 ? 0 : text.IndexOf('\n', position - 1) is >= 0 and int newline ? newline + 1 : text.Length;

    private static string WithoutNuls(string text) => text.Contains('\0') ? text.Replace("\0", "") : text;

    private ReadOnlySpan<char> Unspilled(int start) => Text.AsSpan(_captureStart + start - _spilledLength, Offset - start);

    private string Joined(int start) => string.Concat(_spilled!.ToString(start, _spilledLength - start), Unspilled(_spilledLength));

    private bool FramesAreBlank()
    {
        InputFrame? frame = _frame;
        while (frame is not null && !frame.OuterText.AsSpan(frame.OuterPosition).ContainsAnyExcept(" \t\n"))
        {
            frame = frame.Outer;
        }

        return frame is null;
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
            if (_frame is { } frame)
            {
                if (frame.Alias is not null)
                {
                    FollowsBlankAlias = Text is [.., ' ' or '\t'];
                }

                _frame = frame.Outer;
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
        if (_readLine?.Invoke() is not { } line)
        {
            _readLine = null;
            return false;
        }

        if (_commandStart < Text.Length)
        {
            (_earlierLines ??= new StringBuilder()).Append(Text.AsSpan(_commandStart));
        }

        line = WithoutNuls(line);
        SwitchTo(line.EndsWith('\n') ? line : line + "\n", 0);
        _sourceLength = line.Length;
        _commandStart = _linesCountedTo = 0;
        return true;
    }

    private void SwitchTo(string text, int position)
    {
        if (_openCaptures > 0)
        {
            Spill();
        }

        Text = text;
        Position = _captureStart = position;
    }

    private void Spill()
    {
        _spilled ??= new StringBuilder();
        _spilled.Length = _spilledLength;
        _spilledLength = _spilled.Append(Text, _captureStart, Position - _captureStart).Length;
        _captureStart = Position;
    }

    private void CountLinesTo(int position)
    {
        if (position > _linesCountedTo)
        {
            _line += Text.AsSpan(_linesCountedTo, position - _linesCountedTo).Count('\n');
            _linesCountedTo = position;
        }
    }

    internal readonly record struct Bookmark(string Text, int Position, InputFrame? Frame, int SpilledLength, int CaptureStart);
}
