using BashSemantics.Engine.Platform;
using BashSemantics.Engine.Text;

namespace BashSemantics.Tests.Platform;

/// <summary>A temporary folder, and short ways to use the real platform.</summary>
public abstract class PlatformTest : IDisposable
{
    private readonly DirectoryInfo folder = Directory.CreateTempSubdirectory("bashsem-");
    private readonly CancellationTokenSource watchdog = new(TimeSpan.FromSeconds(60));

    private protected static IPlatform Host => HostPlatform.Current;

    /// <summary>Turns a hang into a failure.</summary>
    private protected CancellationToken Token => watchdog.Token;

    public void Dispose()
    {
        watchdog.Dispose();
        folder.Delete(recursive: true);
        GC.SuppressFinalize(this);
    }

    private protected static string Numbers(int count) => string.Concat(Enumerable.Range(1, count).Select(n => $"{n}\n"));

    private protected static Task<T> InBackground<T>(Func<T> work) => Task.Factory.StartNew(work, TaskCreationOptions.LongRunning);

    private protected static void AssertCancellable(Action<CancellationToken> blocking)
    {
        using var soon = new CancellationTokenSource(20);
        Assert.ThrowsAny<OperationCanceledException>(() => blocking(soon.Token));
    }

    private protected static void AssertFails(Errno expected, Action call) =>
        Assert.Equal(expected, Assert.Throws<SystemCallException>(call).Error);

    private protected string PathOf(string name) => Host.Files.ToShellPath(ByteString.FromUnicode(folder.FullName)) + "/" + name;

    private protected OpenFile Open(string path, OpenMode mode)
    {
        Assert.Equal(Errno.None, Host.Files.Open(path, mode, (UnixFileMode)0b110_110_110, Token, out OpenFile file));
        return file;
    }

    private protected string CreateFile(string name, string content)
    {
        OpenFile file = Open(PathOf(name), OpenMode.Write | OpenMode.Create | OpenMode.Truncate);
        Write(file, content);
        file.Release();
        return PathOf(name);
    }

    private protected void Write(OpenFile file, string text) => file.Write(ByteString.ToBytes(text), Token);

    private protected string ReadLine(OpenFile file)
    {
        string line = "";
        var buffer = new byte[100];
        for (int count; !line.EndsWith('\n') && (count = file.ReadUntil((byte)'\n', buffer, Token)) > 0;)
        {
            line += ByteString.FromBytes(buffer.AsSpan(0, count));
        }

        return line;
    }

    private protected string ReadAll(OpenFile file)
    {
        using var all = new MemoryStream();
        var buffer = new byte[5000];
        for (int count; (count = file.Read(buffer, Token)) > 0;)
        {
            all.Write(buffer, 0, count);
        }

        return ByteString.FromBytes(all.ToArray());
    }

    private protected ProgramStart Script(string script, params (int, OpenFile)[] descriptors) => new(
        "/bin/sh", ["sh", "-c", script], ["PATH=/usr/bin:/bin"], PathOf(""), descriptors, Host.Processes.HostUmask,
        new Dictionary<Resource, ResourceLimit>(), 0);

    private protected static IChildProcess Start(ProgramStart start)
    {
        Assert.Equal(Errno.None, Host.Processes.Start(start, out IChildProcess child));
        return child;
    }

    private protected string Output(ProgramStart start)
    {
        var capture = new OutputCapture(Host, long.MaxValue);
        Start(start with { Descriptors = [.. start.Descriptors, (1, capture)] }).Wait(Token);
        return capture.Finish(Token);
    }
}
