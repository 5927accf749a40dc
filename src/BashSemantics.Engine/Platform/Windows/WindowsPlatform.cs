using BashSemantics.Engine.Text;

namespace BashSemantics.Engine.Platform.Windows;

/// <summary>Windows 10 and later, with no Unix layer installed.</summary>
internal sealed unsafe class WindowsPlatform : IPlatform
{
    private const int StandardInput = -10;

    private readonly PathStyle style;
    private WindowsPlatform? otherStyle;

    public WindowsPlatform(PathStyle style = PathStyle.Windows)
    {
        this.style = style;
        string temporary = ByteString.FromUnicode(Path.GetTempPath()).Replace('\\', '/').TrimEnd('/');
        var paths = new WindowsPaths(temporary, Environment.SystemDirectory[..2], style);
        var conversion = new PathConversion(paths, Drives.Exists);
        var environment = new WindowsEnvironment(paths, conversion);
        EnvironmentForm = environment;
        Files = new WindowsFileSystem(this, paths);
        Processes = new WindowsProcesses(paths, environment, conversion);
        Machine = new WindowsMachine(paths);
        Tools = new WindowsSystemTools(this, paths);
    }

    public IFileSystem Files { get; }

    public IProcesses Processes { get; }

    public IMachine Machine { get; }

    public ISystemTools Tools { get; }

    public IEnvironmentForm EnvironmentForm { get; }

    public bool PrefersBundledUtilities => true;

    public bool ProgramsWriteCrLf => true;

    public IPlatform WithPathStyle(PathStyle style) =>
        style == this.style ? this : otherStyle ??= new WindowsPlatform(style) { otherStyle = this };

    public (OpenFile Reader, OpenFile Writer) CreatePipe()
    {
        nint reader, writer;
        return Win32.CreatePipe(&reader, &writer, null, MemoryPipe.Capacity) != 0
            ? (new WindowsStream(reader, FileKind.Fifo), new WindowsStream(writer, FileKind.Fifo))
            : throw new SystemCallException(Win32.LastError);
    }

    public (OpenFile Reader, OpenFile Writer) CreateCollectingPipe() => CollectingPipe.Create();

    public (OpenFile File, string Path) Publish(OpenFile file, int number, bool forReading)
    {
        var published = new PublishedFile(file, forReading);
        return (published, published.Path);
    }

    public OpenFile? OpenHostDescriptor(int number) =>
        number is >= 0 and <= 2
        && Win32.GetStdHandle(StandardInput - number) is not (0 or Win32.InvalidHandle) and var handle
        && Win32.Duplicate(handle, inheritable: false, out nint copy) == Errno.None ? WindowsFileOpener.Wrap(copy) : null;

    public IDisposable? ConfigureTerminal(OpenFile file, bool echo, bool lineBuffered) =>
        (file as WindowsConsole)?.Configure(echo, lineBuffered);
}
