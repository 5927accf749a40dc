using System.IO.Pipes;
using System.Runtime.Versioning;
using BashSemantics.Engine.Platform;
using BashSemantics.Engine.Platform.Windows;

namespace BashSemantics.Engine.Hosting.Launchers;

/// <summary>
/// On Windows every launcher is a copy of <see cref="WindowsLauncherImage"/>, with a batch file beside it for programs that ask for
/// <c>npm.cmd</c>. They call a named pipe that only this user can open.
/// </summary>
[SupportedOSPlatform("windows")]
[System.Diagnostics.CodeAnalysis.SuppressMessage("Design", "CA1001", Justification = "The source has no timer or wait handle to free.")]
internal sealed class WindowsLauncherHub : LauncherHub
{
    private const string ProgramSuffix = ".exe", BatchSuffix = ".cmd";

    private readonly CancellationTokenSource stopping = new();
    private readonly string pipeName;
    private readonly byte[] image;

    private WindowsLauncherHub(string root, string pipeName)
        : base(root)
    {
        this.pipeName = pipeName;
        image = WindowsLauncherImage.For($@"\\.\pipe\{pipeName}");
    }

    public static WindowsLauncherHub Start()
    {
        // With no colon, as PATH holds it.
        string name = $"bashsem-{Guid.NewGuid():N}", root = WindowsPaths.WithoutColon(Files.ToShellPath($"/tmp/{name}"));
        Check(Files.CreateDirectory(root, default));
        var hub = new WindowsLauncherHub(root, name);
        try
        {
            NamedPipeServerStream first = hub.CreatePipe();
            WorkerThreads.Run(() => hub.Listen(first));
            return hub;
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
        {
            Delete(root);
            throw Failure(failure.Message.TrimEnd('.'));
        }
    }

    public override void AddLauncher(string folder, string name)
    {
        Write($"{folder}/{WithoutSuffix(name)}{ProgramSuffix}", image);
        Write($"{folder}/{WithoutSuffix(name)}{BatchSuffix}", "@\"%~dpn0.exe\" %*\r\n"u8);
    }

    public override void RemoveLauncher(string folder, string name)
    {
        Files.RemoveFile($"{folder}/{WithoutSuffix(name)}{ProgramSuffix}");
        Files.RemoveFile($"{folder}/{WithoutSuffix(name)}{BatchSuffix}");
    }

    /// <summary>The commands that a launcher's file may stand for, the likeliest first.</summary>
    public static string[] CommandNames(string file) =>
        [WithoutSuffix(file), WithoutSuffix(file) + ProgramSuffix, WithoutSuffix(file) + BatchSuffix];

    protected override void Stop() => stopping.Cancel();

    private static string WithoutSuffix(string name) =>
        ProgramFinder.Extension(name) is ProgramSuffix or BatchSuffix ? name[..name.LastIndexOf('.')] : name;

    /// <summary>A file that was running when it should have gone is still there, and serves as it is.</summary>
    private static void Write(string path, ReadOnlySpan<byte> content)
    {
        const OpenMode New = OpenMode.Write | OpenMode.Create | OpenMode.Exclusive;
        Errno error = Files.Open(path, New, UnixFileMode.UserWrite, CancellationToken.None, out OpenFile? file);
        Check(error == Errno.Exists ? Errno.None : error);
        try
        {
            file?.Write(content, CancellationToken.None);
        }
        catch (SystemCallException failure)
        {
            Files.RemoveFile(path);
            throw Failure(failure.Error.Message());
        }
        finally
        {
            file?.Release();
        }
    }

    private NamedPipeServerStream CreatePipe() => new(
        pipeName, PipeDirection.InOut, NamedPipeServerStream.MaxAllowedServerInstances, PipeTransmissionMode.Message,
        PipeOptions.Asynchronous | PipeOptions.CurrentUserOnly, inBufferSize: sizeof(int), outBufferSize: sizeof(int));

    private void Listen(NamedPipeServerStream first)
    {
        NamedPipeServerStream listener = first;
        try
        {
            while (true)
            {
                WaitForLauncher(listener);

                // The next instance comes first: with none at all, a launcher would take the session for ended.
                NamedPipeServerStream connected = listener;
                listener = CreatePipe();
                WorkerThreads.Run(new WindowsLauncherCall(this, connected).Serve);
            }
        }
        catch (Exception end) when (end is OperationCanceledException or IOException or UnauthorizedAccessException)
        {
            // The last folder has gone, or Windows has no more pipes. Launchers fail from now on.
        }
        finally
        {
            listener.Dispose();
        }
    }

    private void WaitForLauncher(NamedPipeServerStream listener)
    {
        try
        {
            listener.WaitForConnectionAsync(stopping.Token).GetAwaiter().GetResult();
        }
        catch (IOException)
        {
            // It was killed as soon as it had called, which serving it will show.
        }
    }
}
