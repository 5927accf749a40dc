using System.Runtime.InteropServices;
using BashSemantics.Engine.Text;

namespace BashSemantics.Engine.Platform.Windows;

/// <summary>What another 64-bit process of this user was started with, read from its memory while it waits.</summary>
/// <remarks>Every member throws <see cref="SystemCallException"/> if the process has gone or may not be read.</remarks>
internal sealed unsafe class WaitingProcess : IDisposable
{
    /// <summary>Places in the PEB, and in the <c>RTL_USER_PROCESS_PARAMETERS</c> that it points to.</summary>
    private const int ParametersAt = 0x20, StandardHandlesAt = 0x20, DirectoryAt = 0x38, ImageAt = 0x60, CommandLineAt = 0x70,
        EnvironmentAt = 0x80, EnvironmentSizeAt = 0x3F0;

    private readonly nint process;

    private WaitingProcess(nint process) => this.process = process;

    public string Image => ReadText(ImageAt);

    public string Directory => ReadText(DirectoryAt);

    /// <summary>From <c>argv[0]</c> on.</summary>
    public List<string> Arguments => CommandLine.Split(ReadText(CommandLineAt));

    /// <summary><c>name=value</c> entries in Windows' form.</summary>
    public List<string> Environment
    {
        get
        {
            string block = ReadChars(Read<nint>(Parameters + EnvironmentAt), Read<int>(Parameters + EnvironmentSizeAt));
            return [.. block.Split('\0').TakeWhile(entry => entry.Length > 0)];
        }
    }

    private nint Parameters
    {
        get
        {
            // The PEB's address is the second field of PROCESS_BASIC_INFORMATION.
            const int fields = 6;
            nint* basics = stackalloc nint[fields];
            return Win32.NtQueryInformationProcess(process, 0, basics, fields * sizeof(nint), null) == 0
                ? Read<nint>(basics[1] + ParametersAt)
                : throw new SystemCallException(Errno.NoSuchProcess);
        }
    }

    /// <summary>The process at the other end of a named pipe that this one serves.</summary>
    public static WaitingProcess AtOtherEnd(SafeHandle pipe)
    {
        const uint readMemory = 0x10, duplicateHandles = 0x40, query = 0x400;
        int id;
        return Win32.GetNamedPipeClientProcessId(pipe.DangerousGetHandle(), &id) != 0
            && Win32.OpenProcess(readMemory | duplicateHandles | query, 0, id) is not 0 and var process
            ? new WaitingProcess(process)
            : throw new SystemCallException(Win32.LastError);
    }

    /// <summary>Its standard input, output or error, which the caller releases. Null if it has none.</summary>
    public OpenFile? OpenStandard(int number)
    {
        const uint sameAccess = 2;
        nint theirs = Read<nint>(Parameters + StandardHandlesAt + (number * sizeof(nint))), copy;
        return theirs > 0 && Win32.DuplicateHandle(process, theirs, Win32.CurrentProcess, &copy, 0, 0, sameAccess) != 0
            ? WindowsFileOpener.Wrap(copy)
            : null;
    }

    public void Dispose() => Win32.Close(process);

    /// <summary>A <c>UNICODE_STRING</c>: its length in bytes, and after that its address.</summary>
    private string ReadText(int place) => ReadChars(Read<nint>(Parameters + place + sizeof(nint)), Read<ushort>(Parameters + place));

    private string ReadChars(nint address, int bytes)
    {
        var text = new char[bytes / sizeof(char)];
        fixed (char* start = text)
        {
            Copy(address, start, text.Length * sizeof(char));
        }

        return ByteString.FromUnicode(new string(text));
    }

    private T Read<T>(nint address)
        where T : unmanaged
    {
        T value;
        Copy(address, &value, sizeof(T));
        return value;
    }

    private void Copy(nint address, void* target, int bytes)
    {
        if (bytes > 0 && Win32.ReadProcessMemory(process, address, target, bytes, null) == 0)
        {
            throw new SystemCallException(Win32.LastError);
        }
    }
}
