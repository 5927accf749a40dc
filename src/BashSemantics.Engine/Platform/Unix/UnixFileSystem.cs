using System.Runtime.InteropServices;
using BashSemantics.Engine.Text;

namespace BashSemantics.Engine.Platform.Unix;

internal sealed unsafe class UnixFileSystem(UmaskReader hostUmask) : IFileSystem
{
    private const int LongestPath = 4096;

    public int RootLength(string path) => path.StartsWith('/') ? 1 : 0;

    public string ToShellPath(string path) => path;

    public string ToNativePath(string path) => path;

    public Errno Open(string path, OpenMode mode, UnixFileMode newFileMode, CancellationToken cancellation, out OpenFile? file) =>
        FileOpener.Open(path, mode, newFileMode, hostUmask.Known, cancellation, out file);

    public Errno Stat(string path, bool followLink, out FileStatus status) => UnixStatus.Of(path, followLink, out status);

    public Errno CheckAccess(string path, Access access)
    {
        fixed (byte* name = CString.From(path))
        {
            return Libc.Check(Libc.Access(name, (int)access));
        }
    }

    public Errno List(string path, out List<DirectoryEntry> entries)
    {
        entries = [];
        nint stream;
        fixed (byte* name = CString.From(path))
        {
            if ((stream = Libc.OpenDirectory(name)) == 0)
            {
                return Libc.LastError;
            }
        }

        // In struct dirent the name follows the type.
        int typeAt = Abi.IsMac ? 20 : 18;
        while (true)
        {
            Marshal.SetLastSystemError(0);
            byte* entry = Libc.ReadDirectory(stream);
            if (entry is null)
            {
                Errno error = Libc.LastError;
                _ = Libc.CloseDirectory(stream);
                return entries.Count == 0 ? error : Errno.None;
            }

            if (CString.Read(entry + typeAt + 1) is not ("." or "..") and string name)
            {
                entries.Add(new DirectoryEntry(name, UnixStatus.Kind(entry[typeAt])));
            }
        }
    }

    public Errno ReadLink(string path, out string target)
    {
        byte* buffer = stackalloc byte[LongestPath];
        fixed (byte* name = CString.From(path))
        {
            nint length = Libc.ReadLink(name, buffer, LongestPath);
            Errno error = Libc.Check(length);
            target = length < 0 ? "" : ByteString.FromBytes(new ReadOnlySpan<byte>(buffer, (int)length));
            return error;
        }
    }

    public Errno RealPath(string path, out string resolved)
    {
        byte* buffer = stackalloc byte[LongestPath];
        fixed (byte* name = CString.From(path))
        {
            Errno error = Libc.RealPath(name, buffer) is null ? Libc.LastError : Errno.None;
            resolved = error == Errno.None ? CString.Read(buffer) : "";
            return error;
        }
    }

    public Errno CreateDirectory(string path, UnixFileMode mode)
    {
        fixed (byte* name = CString.From(path))
        {
            return UndoHostUmask(Libc.Check(Libc.MakeDirectory(name, (int)mode)), path, mode);
        }
    }

    public Errno CreateFifo(string path, UnixFileMode mode)
    {
        fixed (byte* name = CString.From(path))
        {
            return UndoHostUmask(Libc.Check(Libc.MakeFifo(name, (int)mode)), path, mode);
        }
    }

    public Errno CreateSymbolicLink(string target, string path)
    {
        fixed (byte* text = CString.From(target), name = CString.From(path))
        {
            return Libc.Check(Libc.SymbolicLink(text, name));
        }
    }

    public Errno CreateHardLink(string existing, string path)
    {
        fixed (byte* from = CString.From(existing), to = CString.From(path))
        {
            return Libc.Check(Libc.LinkAt(Abi.CurrentDirectory, from, Abi.CurrentDirectory, to, 0));
        }
    }

    public Errno RemoveFile(string path)
    {
        fixed (byte* name = CString.From(path))
        {
            return Libc.Check(Libc.Unlink(name));
        }
    }

    public Errno RemoveDirectory(string path)
    {
        fixed (byte* name = CString.From(path))
        {
            return Libc.Check(Libc.RemoveDirectory(name));
        }
    }

    public Errno Rename(string from, string to)
    {
        fixed (byte* oldName = CString.From(from), newName = CString.From(to))
        {
            return Libc.Check(Libc.Rename(oldName, newName));
        }
    }

    public Errno SetMode(string path, UnixFileMode mode)
    {
        fixed (byte* name = CString.From(path))
        {
            return Libc.Check(Libc.ChangeMode(name, (int)mode));
        }
    }

    public Errno SetOwner(string path, uint user, uint group)
    {
        fixed (byte* name = CString.From(path))
        {
            return Libc.Check(Libc.ChangeOwner(name, user, group));
        }
    }

    public Errno SetTimes(string path, long? accessed, long? modified, bool followLink)
    {
        long* times = stackalloc long[4];
        (times[0], times[1]) = ToTimespec(accessed);
        (times[2], times[3]) = ToTimespec(modified);
        fixed (byte* name = CString.From(path))
        {
            return Libc.Check(Libc.SetTimesAt(Abi.CurrentDirectory, name, times, followLink ? 0 : Abi.NoFollow));
        }
    }

    private static (long Seconds, long Nanoseconds) ToTimespec(long? time)
    {
        const long billion = 1_000_000_000;
        (long seconds, long rest) = Math.DivRem(time ?? 0, billion);
        return time is null ? (0, Abi.KeepTime) : rest < 0 ? (seconds - 1, rest + billion) : (seconds, rest);
    }

    private Errno UndoHostUmask(Errno creation, string path, UnixFileMode mode)
    {
        // A new directory may have inherited the set-group bit, which stays.
        if (creation == Errno.None && (mode & hostUmask.Known) != 0 && Stat(path, followLink: false, out FileStatus status) == Errno.None)
        {
            SetMode(path, mode | status.Mode);
        }

        return creation;
    }
}
