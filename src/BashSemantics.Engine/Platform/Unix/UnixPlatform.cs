namespace BashSemantics.Engine.Platform.Unix;

/// <summary>Linux, with glibc or musl, and macOS.</summary>
internal sealed class UnixPlatform : IPlatform, IEnvironmentForm
{
    public UnixPlatform()
    {
        var umask = new UmaskReader();
        Files = new UnixFileSystem(umask);
        Processes = new UnixProcesses(Files, umask);
    }

    public IFileSystem Files { get; }

    public IProcesses Processes { get; }

    public IMachine Machine { get; } = new UnixMachine();

    public IEnvironmentForm EnvironmentForm => this;

    public ISystemTools Tools => field ??= new UnixSystemTools(this);

    public IReadOnlyList<string> Import(IReadOnlyList<string> entries) => entries;

    public string Export(string name, string value) => value;

    public string[] SplitSearchPath(string list) => list.Split(':');

    public (OpenFile Reader, OpenFile Writer) CreatePipe() =>
        Descriptor.CreatePipe(out int reader, out int writer) is var error and not Errno.None
            ? throw new SystemCallException(error)
            : (new UnixStream(reader, FileKind.Fifo, shared: false), new UnixStream(writer, FileKind.Fifo, shared: false));

    /// <summary>A pipe is opened anew only to get both its ends, as in <c>read -t 1 &lt;&gt; &lt;(:)</c>.</summary>
    public string? PathToReopen(OpenFile file, OpenMode mode)
    {
        bool reopens = file is UnixRegularFile || (mode.HasFlag(OpenMode.Read | OpenMode.Write) && file.Status.Kind == FileKind.Fifo);
        return reopens && !Abi.IsMac ? $"/proc/self/fd/{file.GetHandleForProgram()}" : null;
    }

    public OpenFile? OpenHostDescriptor(int number) =>
        Descriptor.IsInheritable(number) && Descriptor.Duplicate(number) is >= 0 and int copy ? FileOpener.Wrap(copy) : null;

    public IDisposable? ConfigureTerminal(OpenFile file, bool echo, bool lineBuffered) =>
        file.IsTerminal ? TerminalMode.Change(file, echo, lineBuffered) : null;
}
