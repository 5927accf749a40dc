using BashSemantics.Engine.Platform;
using BashSemantics.Engine.Text;

namespace BashSemantics.Tests.Platform;

public sealed class OutputTests : PlatformTest
{
    [UnixFact]
    public void A_capture_keeps_the_order_of_the_shell_and_its_programs()
    {
        var capture = new OutputCapture(Host, long.MaxValue);
        for (int n = 1; n < 100; n += 2)
        {
            Write(capture, $"{n}\n");
            Start(Script($"echo {n + 1}", (1, capture))).Wait(Token);
        }

        Assert.Equal(Numbers(100), capture.Finish(Token));
    }

    [UnixFact]
    public void A_capture_waits_for_background_programs() => Assert.Equal("a\nb\n", Output(Script("(sleep 0.1; echo b) & echo a")));

    [Fact]
    public async Task A_capture_waits_for_other_holders()
    {
        var capture = new OutputCapture(Host, long.MaxValue);
        capture.Retain();
        Task<string> finishing = InBackground(() => capture.Finish(Token));
        Write(capture, "late");
        capture.Release();
        Assert.Equal("late", await finishing);
    }

    [UnixFact]
    public void Past_the_limit_writers_see_a_closed_pipe()
    {
        var capture = new OutputCapture(Host, 100_000);
        Assert.Equal(Signals.Pipe, Start(Script("exec yes", (1, capture))).Wait(Token).Signal);
        AssertFails(Errno.BrokenPipe, () => Write(capture, "x"));
        Assert.Contains("CapturedBytes", Assert.Throws<LimitException>(() => capture.Finish(Token)).Message, StringComparison.Ordinal);
    }

    [UnixFact]
    public void A_sink_drains_without_waiting_for_its_writers()
    {
        string seen = "";
        var sink = new OutputSink(Host, (bytes, _) => seen += ByteString.FromBytes(bytes));
        Start(Script("echo a", (1, sink))).Wait(Token);
        sink.Drain(Token);
        Assert.Equal("a\n", seen);
        Assert.False(sink.WaitClosed(new CancellationToken(canceled: true)));
        sink.Release();
        Assert.True(sink.WaitClosed(Token));
    }

    [UnixFact]
    public void A_callback_that_refuses_output_closes_the_pipe_of_programs()
    {
        var sink = new OutputSink(Host, (_, _) => throw new SystemCallException(Errno.BrokenPipe));
        Assert.Equal(Signals.Pipe, Start(Script("exec yes", (1, sink))).Wait(Token).Signal);
        sink.Release();
        Assert.True(sink.WaitClosed(Token));
    }
}
