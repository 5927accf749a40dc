using BashSemantics.Engine.Platform;
using BashSemantics.Engine.Text;

namespace BashSemantics.Tests.Platform;

public sealed class PipeTests : PlatformTest
{
    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task Lines_arrive_in_order_through_a_full_pipe(bool real)
    {
        (OpenFile reader, OpenFile writer) = Create(real);
        Task<bool> writing = WriteAndClose(writer, Numbers(50_000));
        for (int n = 1; n <= 30_000; n++)
        {
            Assert.Equal($"{n}\n", ReadLine(reader));
        }

        Assert.Equal(Numbers(50_000)[Numbers(30_000).Length..], ReadAll(reader));
        await writing;
        reader.Release();
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void Blocked_calls_are_cancellable_and_a_closed_reader_breaks_the_pipe(bool real)
    {
        (OpenFile reader, OpenFile writer) = Create(real);
        Assert.False(reader.WaitForInput(TimeSpan.FromMilliseconds(1), Token));
        AssertCancellable(c => reader.Read(new byte[1], c));
        AssertCancellable(c => reader.ReadUntil(0, new byte[1], c));
        AssertCancellable(c => writer.Write(new byte[4 << 20], c));
        AssertFails(Errno.BadDescriptor, () => Write(reader, "x"));
        reader.Release();
        AssertFails(Errno.BrokenPipe, () => writer.Write(new byte[4 << 20], Token));
        writer.Release();
    }

    [UnixFact]
    public async Task A_program_takes_over_reading_while_the_writer_is_blocked()
    {
        foreach (bool real in new[] { false, true })
        {
            (OpenFile reader, OpenFile writer) = Create(real);
            Task<bool> writing = WriteAndClose(writer, "first\n" + Numbers(100_000));
            Assert.Equal("first\n", ReadLine(reader));
            Assert.Equal("1\n", Output(Script("read x; echo $x", (0, reader))));
            Assert.Equal("2\n", ReadLine(reader));
            Assert.Equal(Numbers(100_000)[4..], Output(Script("cat", (0, reader))));
            await writing;
            reader.Release();
        }
    }

    [UnixFact]
    public async Task A_program_takes_over_writing_while_the_reader_is_blocked()
    {
        (OpenFile reader, OpenFile writer) = MemoryPipe.Create(Host);
        Task<string> reading = InBackground(() => ReadAll(reader));
        Write(writer, "a\n");
        Start(Script("echo b", (1, writer))).Wait(Token);
        Write(writer, "c\n");
        writer.Release();
        Assert.Equal("a\nb\nc\n", await reading);
        reader.Release();
    }

    [UnixFact]
    public void The_shell_and_programs_take_turns_on_a_here_document_of_any_size()
    {
        foreach (int lines in new[] { 5, 200_000 })
        {
            var text = new InputText(Host, ByteString.ToBytes(Numbers(lines)));
            Assert.Equal("1\n", ReadLine(text));
            Assert.Equal("2\n", Output(Script("read x; echo $x", (0, text))));
            Assert.Equal(Numbers(lines)[4..], ReadAll(text));
            text.Release();
        }
    }

    [Fact]
    public void Workers_all_run_at_once()
    {
        var everyone = new Barrier(51);
        for (int i = 0; i < 50; i++)
        {
            WorkerThreads.Run(() => everyone.SignalAndWait());
        }

        Assert.True(everyone.SignalAndWait(Timeout.Infinite, Token));
    }

    private static (OpenFile Reader, OpenFile Writer) Create(bool real) => real ? Host.CreatePipe() : MemoryPipe.Create(Host);

    private Task<bool> WriteAndClose(OpenFile writer, string text) => InBackground(() =>
    {
        Write(writer, text);
        writer.Release();
        return true;
    });
}
