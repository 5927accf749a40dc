using System.Runtime.InteropServices;
using BashSemantics.Engine.Text;

namespace BashSemantics.Engine.Platform.Unix;

internal sealed unsafe class UnixFileSystem(UmaskReader hostUmask) : IFileSystem
{
    public static Errno ListEntries(string path, out List<DirectoryEntry> entries)
    {
        entries = [];
        Errno error = Descriptor.Open(path, Abi.ReadOnly | Abi.DirectoryOnly, 0, out int descriptor);
        if (error != Errno.None)
        {
            return error;
        }

        nint stream = Libc.OpenDirectory(descriptor);
        if (stream == 0)
        {
            error = Libc.LastError;
            Descriptor.Close(descriptor);
            return error;
        }

        error = ReadEntries(stream, entries);
        _ = Libc.CloseDirectory(stream);
        return entries.Count == 0 ? error : Errno.None;
    }

    public static Errno ReadLinkText(string path, out string target)
    {
        var link = new NativePath(path);
        byte* buffer = stackalloc byte[Abi.LongestPath];
        fixed (byte* name = link.NameBytes)
        {
            nint length = Libc.ReadLinkAt(link.Directory, name, buffer, Abi.LongestPath);
            Errno error = Libc.Check(length);
            target = length < 0 ? "" : ByteString.FromBytes(new ReadOnlySpan<byte>(buffer, (int)length));
            return error;
        }
    }

    public static Errno Unlink(string path, int flags = 0)
    {
        var file = new NativePath(path);
        fixed (byte* name = file.NameBytes)
        {
            return Libc.Check(Libc.UnlinkAt(file.Directory, name, flags));
        }
    }

    public int RootLength(string path) => path.StartsWith('/') ? 1 : 0;

    public string ToShellPath(string path) => new NativePath(path).ToAbsolute();

    public string ToNativePath(string path) => ToShellPath(path);

    public Errno Open(string path, OpenMode mode, UnixFileMode newFileMode, CancellationToken cancellation, out OpenFile? file) =>
        FileOpener.Open(path, mode, newFileMode, hostUmask.Known, cancellation, out file);

    public Errno OpenDirectory(string path, out OpenDirectory? directory) => UnixDirectory.Open(path, out directory);

    public Errno Stat(string path, bool followLink, out FileStatus status) => UnixStatus.Of(path, followLink, out status);

    public Errno CheckAccess(string path, Access access)
    {
        var file = new NativePath(path);
        fixed (byte* name = file.NameBytes)
        {
            return Libc.Check(Libc.AccessAt(file.Directory, name, (int)access, 0));
        }
    }

    public Errno List(string path, out List<DirectoryEntry> entries) => ListEntries(path, out entries);

    public Errno ReadLink(string path, out string target) => ReadLinkText(path, out target);

    public Errno RealPath(string path, out string resolved)
    {
        byte* buffer = stackalloc byte[Abi.LongestPath];
        fixed (byte* name = CString.From(ToNativePath(path)))
        {
            Errno error = Libc.RealPath(name, buffer) is null ? Libc.LastError : Errno.None;
            resolved = error == Errno.None ? CString.Read(buffer) : "";
            return error;
        }
    }

    public Errno CreateDirectory(string path, UnixFileMode mode)
    {
        var directory = new NativePath(path);
        fixed (byte* name = directory.NameBytes)
        {
            return UndoHostUmask(Libc.Check(Libc.MakeDirectoryAt(directory.Directory, name, (int)mode)), path, mode);
        }
    }

    public Errno CreateFifo(string path, UnixFileMode mode)
    {
        // macOS has had mkfifoat only since 13.
        var fifo = new NativePath(Abi.HasLinuxExtras ? path : ToNativePath(path));
        fixed (byte* name = fifo.NameBytes)
        {
            int result = fifo.IsAnchored ? Libc.MakeFifoAt(fifo.Directory, name, (int)mode) : Libc.MakeFifo(name, (int)mode);
            return UndoHostUmask(Libc.Check(result), path, mode);
        }
    }

    public Errno CreateSymbolicLink(string target, string path)
    {
        var link = new NativePath(path);
        fixed (byte* text = CString.From(target), name = link.NameBytes)
        {
            return Libc.Check(Libc.SymbolicLinkAt(text, link.Directory, name));
        }
    }

    public Errno CreateHardLink(string existing, string path)
    {
        NativePath source = new(existing), link = new(path);
        fixed (byte* sourceName = source.NameBytes, linkName = link.NameBytes)
        {
            return Libc.Check(Libc.LinkAt(source.Directory, sourceName, link.Directory, linkName, 0));
        }
    }

    public Errno RemoveFile(string path) => Unlink(path);

    public Errno RemoveDirectory(string path) => Unlink(path, Abi.RemoveDirectory);

    public Errno Rename(string from, string to)
    {
        NativePath source = new(from), target = new(to);
        fixed (byte* sourceName = source.NameBytes, targetName = target.NameBytes)
        {
            return Libc.Check(Libc.RenameAt(source.Directory, sourceName, target.Directory, targetName));
        }
    }

    public Errno SetMode(string path, UnixFileMode mode)
    {
        var file = new NativePath(path);
        fixed (byte* name = file.NameBytes)
        {
            return Libc.Check(Libc.ChangeModeAt(file.Directory, name, (int)mode, 0));
        }
    }

    public Errno SetOwner(string path, uint user, uint group)
    {
        var file = new NativePath(path);
        fixed (byte* name = file.NameBytes)
        {
            return Libc.Check(Libc.ChangeOwnerAt(file.Directory, name, user, group, 0));
        }
    }

    public Errno SetTimes(string path, long? accessed, long? modified, bool followLink)
    {
        var file = new NativePath(path);
        long* times = stackalloc long[4];
        WriteTime(accessed, times);
        WriteTime(modified, times + 2);
        fixed (byte* name = file.NameBytes)
        {
            return Libc.Check(Libc.SetTimesAt(file.Directory, name, times, followLink ? 0 : Abi.NoFollow));
        }
    }

    private static Errno ReadEntries(nint stream, List<DirectoryEntry> entries)
    {
        // In struct dirent the name follows the type.
        int typeAt = Abi.IsMac ? 20 : 18;
        while (true)
        {
            Marshal.SetLastSystemError(0);
            byte* entry = Libc.ReadDirectory(stream);
            if (entry is null)
            {
                return Libc.LastError;
            }

            if (CString.Read(entry + typeAt + 1) is not ("." or "..") and string name)
            {
                entries.Add(new DirectoryEntry(name, UnixStatus.Kind(entry[typeAt])));
            }
        }
    }

    /// <summary>Fills in a <c>struct timespec</c>, whose nanoseconds are never negative.</summary>
    private static void WriteTime(long? time, long* timespec)
    {
        const long billion = 1_000_000_000;
        long seconds = Math.DivRem(time ?? 0, billion, out long nanoseconds);
        if (nanoseconds < 0)
        {
            seconds--;
            nanoseconds += billion;
        }

        timespec[0] = seconds;
        timespec[1] = time is null ? Abi.KeepTime : nanoseconds;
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
