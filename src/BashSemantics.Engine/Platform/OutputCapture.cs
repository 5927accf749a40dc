using BashSemantics.Engine.Text;

namespace BashSemantics.Engine.Platform;

/// <summary>Hears of a limit at once, on whichever thread met it.</summary>
internal interface ILimitListener
{
    void OnExceeded(LimitException limit);
}

/// <summary>Collects the output of <c>$(...)</c>, up to a limit in bytes.</summary>
/// <param name="listener">A closed pipe alone would not end <c>$(while :; do date; done)</c>.</param>
internal sealed class OutputCapture(IPlatform platform, long limit, ILimitListener? listener = null) : CollectedOutput(platform)
{
    private const int LongestString = 0x3FFFFFDF;

    private ByteQueue collected = new([]);
    private bool overflowed, isTaken;

    /// <summary>Whether a program's last byte was a CR, which is held back until the next shows what it means.</summary>
    private bool holdsReturn;

    /// <summary>How much there was when a utility last ended.</summary>
    private int endOfText = -1;

    /// <summary>Whether programs' CRLFs become LFs, and so does one that ends the output of a utility.</summary>
    public bool DropsReturns { get; init; } = platform.ProgramsWriteCrLf;

    public int Length => collected.Count;

    /// <summary>Says that what came after <paramref name="start"/>, an earlier <see cref="Length"/>, is a utility's output.</summary>
    public void EndText(int start)
    {
        if (Length > start)
        {
            endOfText = Length;
        }
    }

    /// <summary>
    /// The creator calls this in place of <see cref="OpenFile.Release"/>. It waits for every other holder to close the file.
    /// </summary>
    public string Finish(CancellationToken cancellation)
    {
        Release();
        try
        {
            WaitForWriters(cancellation);
        }
        catch (OperationCanceledException)
        {
            Break();
            throw;
        }

        return Collected();
    }

    /// <summary>What has been written so far. Whatever is written later is lost.</summary>
    public string TakeWithoutWaiting(CancellationToken cancellation)
    {
        DeliverPending(cancellation);
        Blocking.Enter(this, cancellation);
        try
        {
            isTaken = true;
            return Collected();
        }
        finally
        {
            Monitor.Exit(this);
        }
    }

    protected override void Deliver(ReadOnlySpan<byte> bytes, bool fromProgram, CancellationToken cancellation)
    {
        if (isTaken)
        {
            return;
        }

        if ((long)collected.Count + bytes.Length > Math.Min(limit, LongestString))
        {
            overflowed = true;
            collected = new([]);
            listener?.OnExceeded(Exceeded());
            throw new SystemCallException(Errno.BrokenPipe);
        }

        if (fromProgram && DropsReturns)
        {
            AppendWithLineFeeds(bytes);
            return;
        }

        ReleaseReturn();
        collected.Append(bytes);
    }

    private void AppendWithLineFeeds(ReadOnlySpan<byte> bytes)
    {
        while (!bytes.IsEmpty)
        {
            holdsReturn &= bytes[0] != '\n';
            ReleaseReturn();
            int place = bytes.IndexOf((byte)'\r');
            holdsReturn = place >= 0;
            collected.Append(holdsReturn ? bytes[..place] : bytes);
            bytes = holdsReturn ? bytes[(place + 1)..] : [];
        }
    }

    private void ReleaseReturn()
    {
        if (holdsReturn)
        {
            collected.Append("\r"u8);
            holdsReturn = false;
        }
    }

    private string Collected()
    {
        if (overflowed)
        {
            throw Exceeded();
        }

        ReleaseReturn();
        return DropsReturns && endOfText == Length ? WithFinalLineFeeds(collected.Span) : ByteString.FromBytes(collected.Span);
    }

    private LimitException Exceeded() => new($"captured output limit exceeded (CapturedBytes = {limit})");

    /// <summary>Turns each CRLF at the end into LF, which the caller drops.</summary>
    private static string WithFinalLineFeeds(ReadOnlySpan<byte> bytes)
    {
        int lineEnds = 0;
        for (; bytes.EndsWith("\n"u8); lineEnds++)
        {
            bytes = bytes[..^(bytes.EndsWith("\r\n"u8) ? 2 : 1)];
        }

        return ByteString.FromBytes(bytes) + new string('\n', lineEnds);
    }
}
