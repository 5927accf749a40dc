using System.Text;

namespace BashSemantics.Engine.Platform.Windows;

/// <summary>The console as a UTF-8 terminal, whatever its code page. Enter gives a line feed, and Ctrl+Z ends the input.</summary>
internal sealed unsafe class WindowsConsole(nint handle) : OpenFile
{
    private const uint LineInput = 2, EchoInput = 4;
    private const int ChunkLength = 4096, MostEvents = 256, KeyEvent = 1;
    private const char EndOfInput = '\x1A';

    // A character may be split between two calls.
    private readonly Decoder decoder = Encoding.UTF8.GetDecoder();
    private readonly Encoder encoder = Encoding.UTF8.GetEncoder();
    private ByteQueue typed = new([]);

    /// <summary>The console echoes only whole lines, so for <c>read -n</c> the echo is ours.</summary>
    private bool echoesKeys;

    public override FileStatus Status => WindowsStatus.Device(FileKind.CharacterDevice);

    public override bool IsTerminal => true;

    public override bool HasBufferedInput => typed.Count > 0;

    private uint Mode
    {
        get => TryGetMode(handle) ?? 0;
        set => _ = Win32.SetConsoleMode(handle, value);
    }

    public static uint? TryGetMode(nint handle)
    {
        uint mode;
        return Win32.GetConsoleMode(handle, &mode) != 0 ? mode : null;
    }

    public IDisposable Configure(bool echo, bool lineBuffered)
    {
        var change = new ModeChange((WindowsConsole)Retain(), Mode);
        Mode = (Mode & ~(LineInput | EchoInput)) | (lineBuffered ? LineInput : 0) | (lineBuffered && echo ? EchoInput : 0);
        echoesKeys = echo && !lineBuffered;
        return change;
    }

    public override int Read(Span<byte> buffer, CancellationToken cancellation) => Read(ByteQueue.NoDelimiter, buffer, cancellation);

    public override int ReadUntil(byte delimiter, Span<byte> buffer, CancellationToken cancellation) =>
        Read(delimiter, buffer, cancellation);

    public override void Write(ReadOnlySpan<byte> bytes, CancellationToken cancellation)
    {
        char* text = stackalloc char[ChunkLength];
        lock (decoder)
        {
            while (!bytes.IsEmpty)
            {
                decoder.Convert(bytes, new Span<char>(text, ChunkLength), flush: false, out int used, out int length, out _);
                bytes = bytes[used..];
                int written;
                if (length > 0 && Win32.WriteConsoleW(handle, text, length, &written, null) == 0)
                {
                    throw new SystemCallException(Win32.LastError);
                }
            }
        }
    }

    public override bool WaitForInput(TimeSpan timeout, CancellationToken cancellation) =>
        WindowsStream.Poll(HasInput, timeout, cancellation);

    public override nint GetHandleForProgram() => handle;

    protected override void Close() => Win32.Close(handle);

    private static void Echo(ReadOnlySpan<byte> keys)
    {
        if (Win32.Open("CONOUT$", Win32.GenericRead | Win32.GenericWrite, Win32.OpenExisting, 0, out nint screen) == Errno.None)
        {
            var output = new WindowsConsole(screen);
            output.Write(keys, CancellationToken.None);
            output.Release();
        }
    }

    private void PressEnter()
    {
        const ushort enter = '\r';
        var key = new InputRecord { Kind = KeyEvent, IsDown = 1, Repeats = 1, Key = enter, Character = enter };
        int written;
        _ = Win32.WriteConsoleInputW(handle, &key, 1, &written);
    }

    private bool HasInput()
    {
        InputRecord* events = stackalloc InputRecord[MostEvents];
        int count;
        if (HasBufferedInput || Win32.PeekConsoleInputW(handle, events, MostEvents, &count) == 0)
        {
            return true;
        }

        // Keys are echoed only during a read, so in line mode too the first key counts as input.
        foreach (InputRecord input in new ReadOnlySpan<InputRecord>(events, count))
        {
            if (input is { Kind: KeyEvent, IsDown: not 0, Character: not 0 })
            {
                return true;
            }
        }

        return false;
    }

    private int Read(int delimiter, Span<byte> buffer, CancellationToken cancellation)
    {
        Blocking.Enter(this, cancellation);
        try
        {
            while (typed.Count == 0)
            {
                if (!ReadKeys(cancellation))
                {
                    return 0;
                }
            }

            return typed.Take(delimiter, buffer);
        }
        finally
        {
            Monitor.Exit(this);
        }
    }

    /// <summary>False at the end of input. Ctrl+C ends the call with nothing read.</summary>
    private bool ReadKeys(CancellationToken cancellation)
    {
        cancellation.ThrowIfCancellationRequested();
        char* buffer = stackalloc char[ChunkLength];
        int count = 0;

        // The console goes on with a read that was cancelled, and would swallow the next line. Enter ends it for good.
        using (cancellation.UnsafeRegister(static console => ((WindowsConsole)console!).PressEnter(), this))
        {
            Errno error = Win32.Check(Win32.ReadConsoleW(handle, buffer, ChunkLength, &count, null));
            count = error == Errno.Interrupted ? 0 : SynchronousIo.Transferred(error, count, cancellation);
        }

        cancellation.ThrowIfCancellationRequested();

        string keys = new string(buffer, 0, count).Replace("\r", (Mode & LineInput) != 0 ? "" : "\n", StringComparison.Ordinal);
        if (keys.StartsWith(EndOfInput))
        {
            return false;
        }

        typed.Commit(encoder.GetBytes(keys, typed.Reserve(Encoding.UTF8.GetMaxByteCount(keys.Length)), flush: false));
        if (echoesKeys)
        {
            Echo(typed.Span);
        }

        return true;
    }

    private sealed class ModeChange(WindowsConsole? console, uint original) : IDisposable
    {
        public void Dispose()
        {
            if (Interlocked.Exchange(ref console, null) is { } changed)
            {
                changed.Mode = original;
                changed.echoesKeys = false;
                changed.Release();
            }
        }
    }
}
