namespace BashSemantics.Engine.Platform;

/// <summary>How a shell on Windows spells its paths: <c>C:/a</c>, or <c>/c/a</c> with a conversion for programs.</summary>
internal enum PathStyle { Windows, Posix }

/// <summary>The one seam between the engine and the OS. All text is byte strings.</summary>
internal interface IPlatform
{
    IFileSystem Files { get; }

    IProcesses Processes { get; }

    IMachine Machine { get; }

    ISystemTools Tools { get; }

    IEnvironmentForm EnvironmentForm { get; }

    /// <summary>Whether the bundled utilities come before the system's, unless the user says otherwise.</summary>
    bool PrefersBundledUtilities => false;

    /// <summary>Whether programs end their lines with CRLF, which <c>$(program)</c> then turns into LF.</summary>
    bool ProgramsWriteCrLf => false;

    /// <summary>The same system with another spelling of paths, where it has more than one.</summary>
    IPlatform WithPathStyle(PathStyle style) => this;

    /// <summary>Two ends of a real pipe. Shells use <c>MemoryPipe</c>, which asks for one when a program needs it.</summary>
    (OpenFile Reader, OpenFile Writer) CreatePipe();

    /// <summary>A pipe whose reader no program gets, and which one thread can check while another waits on it.</summary>
    (OpenFile Reader, OpenFile Writer) CreateCollectingPipe() => CreatePipe();

    /// <summary>
    /// Gives one end of a process substitution a path that programs can open. Takes over the reference to the file; the result goes
    /// in the descriptor table under <paramref name="number"/>, and the path works until it is closed.
    /// </summary>
    (OpenFile File, string Path) Publish(OpenFile file, int number, bool forReading) => (file, $"/dev/fd/{number}");

    /// <summary>Where opening <c>/dev/fd/N</c> opens the file anew, a path that does so; null where it only duplicates.</summary>
    string? PathToReopen(OpenFile file, OpenMode mode) => null;

    /// <summary>A private handle to the host's descriptor of that number, or null if it is closed or belongs to the runtime.</summary>
    OpenFile? OpenHostDescriptor(int number);

    /// <summary>Changes how a terminal reads until the result is disposed; null if the file is no terminal.</summary>
    IDisposable? ConfigureTerminal(OpenFile file, bool echo, bool lineBuffered);
}

/// <summary>The differences between the environment as a shell sees it and as the host and programs do.</summary>
internal interface IEnvironmentForm
{
    /// <summary>The shell's form of the host's <c>name=value</c> entries.</summary>
    IReadOnlyList<string> Import(IReadOnlyList<string> entries);

    /// <summary>The host's form of a variable's value. <see cref="IProcesses.Start"/> applies it by itself.</summary>
    string Export(string name, string value);

    /// <summary>The directories of a list such as <c>PATH</c> or <c>CDPATH</c>, empty ones included.</summary>
    string[] SplitSearchPath(string list);
}

internal sealed record UserAccount(uint Id, uint GroupId, string Name, string Home, string Shell);

/// <summary>What <c>uname</c> prints, and bash's <c>OSTYPE</c> and <c>MACHTYPE</c>.</summary>
internal sealed record SystemName(
    string Kernel, string Release, string Version, string Machine, string OperatingSystem, string OsType, string MachineType);

/// <summary>Facts about the machine and its users.</summary>
internal interface IMachine
{
    string HostName { get; }

    SystemName SystemName { get; }

    uint UserId { get; }

    uint EffectiveUserId { get; }

    uint EffectiveGroupId { get; }

    /// <summary>The user's groups, the primary one first.</summary>
    IReadOnlyList<uint> Groups { get; }

    UserAccount? FindUser(string name);

    UserAccount? FindUser(uint id);

    string? FindGroupName(uint id);

    /// <summary>True for any name where the OS has no POSIX locales.</summary>
    bool HasLocale(string name) => true;

    /// <summary>Null for a locale that is <see cref="Locale.IsPlain"/> or unknown.</summary>
    Locale? FindLocale(string name) => Locale.IsPlain(name) ? null : CultureLocale.Find(name);

    /// <summary>The locale where no variable names one.</summary>
    string DefaultLocale => "C";
}
