using System.Runtime.InteropServices;
using BashSemantics.Engine.Text;

namespace BashSemantics.Engine.Platform.Windows;

internal sealed unsafe class WindowsProcesses : IProcesses
{
    private const uint Suspended = 4, IgnoreCtrlC = 0x200, UnicodeEnvironment = 0x400, ExtendedStartup = 0x80000, NoWindow = 0x8000000;
    private const int LongestCommandLine = 32766, LongestBatchLine = 8191, LongestClassicPath = 258;

    private readonly WindowsPaths paths;
    private readonly WindowsEnvironment environment;
    private readonly ProgramFinder finder;
    private readonly LaunchResolver resolver;

    public WindowsProcesses(WindowsPaths paths, WindowsEnvironment environment, PathConversion conversion)
    {
        (this.paths, this.environment) = (paths, environment);
        finder = new ProgramFinder(paths);
        resolver = new LaunchResolver(paths, environment, finder, conversion);
    }

    public int HostId => Environment.ProcessId;

    public int HostParentId
    {
        get
        {
            // The last field of PROCESS_BASIC_INFORMATION.
            const int fields = 6;
            nint* information = stackalloc nint[fields];
            int status = Win32.NtQueryInformationProcess(Win32.CurrentProcess, 0, information, fields * sizeof(nint), null);
            return status == 0 ? (int)information[fields - 1] : 1;
        }
    }

    public UnixFileMode HostUmask => UnixFileMode.GroupWrite | UnixFileMode.OtherWrite;

    public CpuTimes HostTimes => WindowsChild.ReadTimes(Win32.CurrentProcess);

    public bool TryGetHostLimit(Resource resource, out ResourceLimit limit)
    {
        limit = new ResourceLimit(ResourceLimit.Unlimited, ResourceLimit.Unlimited);
        return false;
    }

    public string? FindExecutable(string path) => finder.Find(path);

    public Errno Start(ProgramStart start, out IChildProcess? child)
    {
        child = null;
        Errno error = resolver.Resolve(start, out Launch? launch);
        if (launch is null)
        {
            return error;
        }

        if (launch.CommandLine.Length > (launch.IsBatch ? LongestBatchLine : LongestCommandLine))
        {
            return Errno.ArgumentListTooLong;
        }

        try
        {
            ProcessInformation created = CreateSuspended(start, launch);
            nint job = PutInJob(created.Process);
            _ = Win32.ResumeThread(created.Thread);
            Win32.Close(created.Thread);
            List<OpenFile> published =
                [.. start.Descriptors.Select(entry => entry.File).OfType<PublishedFile>().Select(file => file.Retain())];
            child = new WindowsChild(created.ProcessId, created.Process, job, start.IgnoredSignals, published);
            return Errno.None;
        }
        catch (SystemCallException e)
        {
            return e.Error;
        }
    }

    /// <summary>Windows ignores the two low bits of a process id.</summary>
    public bool ReachesHost(int id) => id is 0 or -1 || (Math.Abs((long)id) & ~3L) == HostId;

    /// <summary>Any fatal signal ends the process at once. Windows has no others, and no groups.</summary>
    public Errno Signal(int id, int signal)
    {
        const uint terminate = 1, synchronize = 0x100000;
        if (id <= 0 || id % 4 != 0)
        {
            return Errno.NoSuchProcess;
        }

        nint process = Win32.OpenProcess(synchronize | (signal == 0 ? 0 : terminate), 0, id);
        if (process == 0)
        {
            return Win32.LastError == Errno.PermissionDenied ? Errno.NotPermitted : Errno.NoSuchProcess;
        }

        Errno error = signal switch
        {
            _ when Win32.WaitForSingleObject(process, 0) == 0 => Errno.NoSuchProcess,
            _ when Signals.IsFatalByDefault(signal) => Win32.Check(Win32.TerminateProcess(process, ExitState.Killed(signal).Status)),
            _ when signal == 0 || signal == Signals.Continue => Errno.None,
            _ => Errno.NotSupported,
        };
        Win32.Close(process);
        return error;
    }

    /// <summary>The job outlives its handle, as a daemon outlives its shell, and a program that asks to leave it may.</summary>
    private static nint PutInJob(nint process)
    {
        const int extendedLimits = 9, extendedLimitsBytes = 144, flagsAt = 16, mayBreakAway = 0x800;
        nint job = Win32.CreateJobObjectW(null, null);
        fixed (byte* limits = new byte[extendedLimitsBytes])
        {
            *(int*)(limits + flagsAt) = mayBreakAway;
            _ = Win32.SetInformationJobObject(job, extendedLimits, limits, extendedLimitsBytes);
        }

        if (job != 0 && Win32.AssignProcessToJobObject(job, process) == 0)
        {
            Win32.Close(job);
            return 0;
        }

        return job;
    }

    /// <summary>Git for Windows' <c>ssh</c>, <c>perl</c> and <c>tar</c> are such programs.</summary>
    private static bool IsFromMsys(string program) => Path.GetDirectoryName(program) is { } folder
        && (File.Exists(Path.Join(folder, "msys-2.0.dll")) || File.Exists(Path.Join(folder, "cygwin1.dll")));

    private ProcessInformation CreateSuspended(ProgramStart start, Launch launch)
    {
        using var handles = new InheritedHandles { ReopensAppended = IsFromMsys(launch.Program) };
        foreach ((int number, OpenFile file) in start.Descriptors)
        {
            // A connection that is merely open must not stop every program from starting.
            if (number <= 2 || file is not SocketFile)
            {
                handles.Add(number, file);
            }
        }

        StartupInformation startup = handles.Describe();
        uint flags = Suspended | UnicodeEnvironment | ExtendedStartup | (Win32.GetConsoleCP() == 0 ? NoWindow : 0)
            | ((start.IgnoredSignals & Signals.Bit(Signals.Interrupt)) != 0 ? IgnoreCtrlC : 0);
        string block = environment.ToBlock(start.Environment, ByteString.FromUnicode(Path.GetDirectoryName(Environment.SystemDirectory)!));
        ProcessInformation created;

        // Windows may write to the command line, so it gets a copy.
        fixed (char* program = Shorten(launch.Program), directory = Shorten(paths.ToProgram(start.Directory)), variables = block,
            line = (launch.CommandLine + '\0').ToCharArray())
        {
            // Now and then Wine cannot lay out a new process's memory. Nothing of the program has run by then.
            const int internalError = 1359, mostTries = 3;
            int inherits = handles.IsEmpty ? 0 : 1;
            for (int tries = 1; ; tries++)
            {
                if (Win32.CreateProcessW(program, line, null, null, inherits, flags, variables, directory, &startup, &created) != 0)
                {
                    return created;
                }

                int error = Marshal.GetLastSystemError();
                if (error != internalError || tries == mostTries)
                {
                    throw new SystemCallException(Win32.ToErrno(error));
                }
            }
        }
    }

    /// <summary>A program's path and directory must fit <c>MAX_PATH</c>. Their 8.3 names may, where the volume keeps those.</summary>
    private string Shorten(string path)
    {
        if (path.Length <= LongestClassicPath)
        {
            return path;
        }

        char* buffer = stackalloc char[LongestClassicPath];
        fixed (char* name = paths.ToApi(WindowsPaths.FromApiText(path)))
        {
            return Win32.GetShortPathNameW(name, buffer, LongestClassicPath) is > 0 and < LongestClassicPath
                ? paths.ToProgram(WindowsPaths.FromApiText(new string(buffer)))
                : throw new SystemCallException(Errno.NameTooLong);
        }
    }
}
