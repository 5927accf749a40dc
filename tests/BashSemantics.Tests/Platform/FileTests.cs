using System.Net;
using System.Net.Sockets;
using BashSemantics.Engine.Platform;
using BashSemantics.Engine.Platform.Unix;

namespace BashSemantics.Tests.Platform;

public sealed class FileTests : PlatformTest
{
    private const UnixFileMode Everything = (UnixFileMode)0b111_111_111;

    [Fact]
    public void What_was_read_ahead_is_given_back_before_a_write()
    {
        OpenFile file = Open(CreateFile("f", "1\n2\n3\n"), OpenMode.Read | OpenMode.Write);
        Assert.Equal("1\n", ReadLine(file));
        Assert.True(file.HasBufferedInput);
        Write(file, "x");
        Assert.Equal(0, file.Seek(0, SeekOrigin.Begin));
        Assert.Equal("1\nx\n3\n", ReadAll(file));
        file.Release();
    }

    [UnixFact]
    public void A_program_reads_on_where_the_shell_stopped()
    {
        OpenFile file = Open(CreateFile("f", "1\n2\n3\n"), OpenMode.Read);
        Assert.Equal("1\n", ReadLine(file));
        Assert.Equal("2\n3\n", Output(Script("cat", (0, file))));
        Assert.Equal("", ReadLine(file));
        file.Release();
    }

    [UnixFact]
    public void The_umask_of_the_host_plays_no_part_in_new_files()
    {
        Assert.Equal(Errno.None, Host.Files.CreateDirectory(PathOf("d"), Everything));
        Host.Files.Stat(PathOf("d"), followLink: true, out FileStatus directory);
        Host.Files.Stat(CreateFile("f", "abc"), followLink: true, out FileStatus file);
        Assert.Equal((FileKind.Directory, Everything), (directory.Kind, directory.Mode));
        Assert.Equal((FileKind.Regular, (UnixFileMode)0b110_110_110, 3, 1), (file.Kind, file.Mode, file.Size, file.Links));
        Assert.Equal(Host.Machine.EffectiveUserId, file.User);
        Assert.Equal(Host.Processes.HostUmask, UmaskReader.FromNewFile());
    }

    [UnixFact]
    public void Links_times_and_listings_work()
    {
        string path = CreateFile("f", "");
        Assert.Equal(Errno.None, Host.Files.CreateSymbolicLink("f", PathOf("l")));
        Assert.Equal(Errno.None, Host.Files.SetTimes(PathOf("l"), null, -1_500_000_000, followLink: true));
        Host.Files.Stat(path, followLink: false, out FileStatus status);
        Host.Files.ReadLink(PathOf("l"), out string target);
        Host.Files.List(PathOf(""), out List<DirectoryEntry> entries);
        Assert.Equal((-1_500_000_000, "f"), (status.Modified, target));
        Assert.Equal([new("f", FileKind.Regular), new("l", FileKind.SymbolicLink)], entries.OrderBy(e => e.Name));
        Assert.Equal(Errno.NotDirectory, Host.Files.List(path, out _));
        Assert.Equal(Errno.NoSuchFile, Host.Files.Stat("", followLink: true, out _));
    }

    [UnixFact]
    public async Task Opening_a_fifo_waits_for_the_other_end_and_is_cancellable()
    {
        string path = PathOf("p");
        Assert.Equal(Errno.None, Host.Files.CreateFifo(path, Everything));
        AssertCancellable(c => Host.Files.Open(path, OpenMode.Read, 0, c, out _));
        AssertCancellable(c => Host.Files.Open(path, OpenMode.Write, 0, c, out _));
        Task<OpenFile> opening = InBackground(() => Open(path, OpenMode.Write));
        OpenFile reader = Open(path, OpenMode.Read), writer = await opening;
        Write(writer, "a\nb");
        writer.Release();
        Assert.Equal(("a\n", "b"), (ReadLine(reader), ReadAll(reader)));
        reader.Release();
    }

    [Fact]
    public void Dev_null_swallows_writes_and_is_empty()
    {
        OpenFile file = Open("/dev/null", OpenMode.Read | OpenMode.Write);
        Write(file, "x");
        Assert.Equal(("", FileKind.CharacterDevice), (ReadAll(file), file.Status.Kind));
        file.Release();
    }

    [Fact]
    public void Dev_tcp_connects()
    {
        using var server = new TcpListener(IPAddress.Loopback, 0);
        server.Start();
        OpenFile file = Open($"/dev/tcp/127.0.0.1/{((IPEndPoint)server.LocalEndpoint).Port}", OpenMode.Read | OpenMode.Write);
        using (Socket peer = server.AcceptSocket())
        {
            Write(file, "?");
            Assert.Equal(1, peer.Receive(new byte[5]));
            peer.Send("a\nb"u8);
        }

        Assert.Equal(("a\n", "b"), (ReadLine(file), ReadAll(file)));
        file.Release();
    }
}
