using System.Diagnostics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using BashSemantics.Engine.Execution;
using BashSemantics.Engine.Platform;
using BashSemantics.Engine.Text;

namespace BashSemantics.Engine.Builtins;

/// <summary>Reads for <c>read</c> and <c>mapfile</c>, taking nothing past what they ask for and running traps while it waits.</summary>
internal sealed class RecordReader(Shell shell, OpenFile file, TimeSpan? timeout = null)
{
    private readonly long start = timeout is null ? 0 : Stopwatch.GetTimestamp();

    /// <summary>Whether the input ended before the last request was met.</summary>
    public bool AtEnd { get; private set; }

    public bool TimedOut { get; private set; }

    public Errno Error { get; private set; }

    /// <summary>The descriptor that <c>-u</c> names, or 0. On failure it has reported why.</summary>
    public static OpenFile? Open(Invocation call, string? descriptor)
    {
        long number = 0;
        if (descriptor is not null && !(Integers.TryParse(descriptor, out number) && number is >= 0 and <= int.MaxValue))
        {
            call.Fail($"{descriptor}: invalid file descriptor specification");
            return null;
        }

        OpenFile? file = call.Shell.Descriptor((int)number);
        if (file is null)
        {
            string subject = descriptor is null ? "read error: 0" : $"{number}: invalid file descriptor";
            call.Fail($"{subject}: {Errno.BadDescriptor.Message()}");
        }

        return file;
    }

    /// <summary>The delimiter that <c>-d</c> names, if it was given.</summary>
    public static char Delimiter(string? given) => given switch { null => '\n', "" => '\0', _ => given[0] };

    /// <summary>The text up to the delimiter, which is taken but left out.</summary>
    [SkipLocalsInit]
    public string ReadUntil(char delimiter)
    {
        Span<byte> buffer = stackalloc byte[256];
        int count = Read(delimiter, buffer);
        if (count == 0 || buffer[count - 1] == delimiter)
        {
            return ByteString.FromBytes(buffer[..Math.Max(0, count - 1)]);
        }

        var record = new List<byte>();
        for (; count > 0 && buffer[count - 1] != delimiter; count = Read(delimiter, buffer))
        {
            record.AddRange(buffer[..count]);
            shell.Limits.CheckString(record.Count);
        }

        record.AddRange(buffer[..Math.Max(0, count - 1)]);
        return ByteString.FromBytes(CollectionsMarshal.AsSpan(record));
    }

    /// <summary>One character, with all its bytes; empty at the end.</summary>
    public string ReadCharacter()
    {
        Span<byte> bytes = stackalloc byte[4];
        int count = Read('\0', bytes[..1]);
        int width = shell.UsesBytes ? 1 : Utf8Width(bytes[0]);
        while (count > 0 && count < width && (count == 1 || IsContinuation(bytes[count - 1])) && Read('\0', bytes.Slice(count, 1)) > 0)
        {
            count++;
        }

        return ByteString.FromBytes(bytes[..count]);
    }

    private static int Utf8Width(byte first) => first switch { < 0xC2 => 1, < 0xE0 => 2, < 0xF0 => 3, < 0xF5 => 4, _ => 1 };

    private static bool IsContinuation(byte value) => (value & 0xC0) == 0x80;

    private int Read(char delimiter, Span<byte> buffer)
    {
        bool isReady = file.HasBufferedInput && !shell.Process.HasSignals;
        int count = isReady ? file.ReadUntil((byte)delimiter, buffer, CancellationToken.None) : Wait(delimiter, buffer);
        AtEnd = count == 0;
        return count;
    }

    private int Wait(char delimiter, Span<byte> buffer)
    {
        shell.Output.Flush();
        for (TrapRunner.HandleSignals(shell); shell.Flow == Flow.None; TrapRunner.HandleSignals(shell))
        {
            try
            {
                CancellationToken interruption = shell.Process.Interruption;
                return timeout is { } limit
                    ? ReadInTime(delimiter, buffer, limit - Stopwatch.GetElapsedTime(start), interruption)
                    : file.ReadUntil((byte)delimiter, buffer, interruption);
            }
            catch (SystemCallException failure)
            {
                Error = failure.Error;
                return 0;
            }
            catch (OperationCanceledException)
            {
                // A signal has come. Its trap runs, and the read goes on.
            }
        }

        return 0;
    }

    private int ReadInTime(char delimiter, Span<byte> buffer, TimeSpan left, CancellationToken interruption)
    {
        // Input that is already there is still taken for a moment after the end, which a busy machine may have let pass unused.
        TimeSpan grace = TimeSpan.FromMilliseconds(Blocking.Slice);
        if (left + grace > TimeSpan.Zero && file.WaitForInput(left > TimeSpan.Zero ? left : TimeSpan.Zero, interruption))
        {
            // Timers are too coarse for the wait itself. This one is for when another reader has taken the input first.
            using var patience = CancellationTokenSource.CreateLinkedTokenSource(interruption);
            patience.CancelAfter(left + grace);
            return file.ReadUntil((byte)delimiter, buffer, patience.Token);
        }

        TimedOut = true;
        return 0;
    }
}
