using System.Buffers.Binary;
using System.Text;
using BashSemantics.Engine.Text;

namespace BashSemantics.Engine.Platform.Windows;

/// <summary>Makes a symbolic link or, as that needs Developer Mode or an administrator, the nearest thing that any user may.</summary>
internal sealed unsafe class WindowsLinks(WindowsPaths paths)
{
    public static Errno CreateHard(string existingApiPath, string apiPath)
    {
        fixed (char* name = apiPath, original = existingApiPath)
        {
            return Win32.Check(Win32.CreateHardLinkW(name, original, null));
        }
    }

    /// <param name="destination">The absolute path that <paramref name="target"/> means from the link's folder.</param>
    public Errno CreateSymbolic(string target, string destination, string path)
    {
        string link = paths.ToApi(path), original = paths.ToApi(destination);
        bool isFolder = Directory.Exists(original);
        Errno error = CreateReal(ByteString.ToUnicode(paths.ToNative(target)), link, isFolder);
        if (error is not (Errno.NotPermitted or Errno.NotSupported))
        {
            return error;
        }

        if (Path.Exists(link))
        {
            return Errno.Exists;
        }

        if (isFolder)
        {
            return CreateJunction(paths.ToProgram(destination), link);
        }

        return File.Exists(original) ? CreateHardOrCopy(original, link) : error;
    }

    private static Errno CreateReal(string target, string link, bool isFolder)
    {
        const uint toDirectory = 1, allowUnprivileged = 2;
        fixed (char* name = link, text = target)
        {
            // Wine reports success and makes nothing.
            Errno error = Win32.Check(Win32.CreateSymbolicLinkW(name, text, (isFolder ? toDirectory : 0) | allowUnprivileged));
            return error == Errno.None && Win32.GetFileAttributesW(name) == -1 ? Errno.NotSupported : error;
        }
    }

    /// <summary>A hard link cannot leave its volume, and FAT has none. Git Bash copies in every case.</summary>
    private static Errno CreateHardOrCopy(string original, string link)
    {
        Errno error = CreateHard(original, link);
        if (error is not (Errno.CrossDevice or Errno.NotSupported or Errno.PermissionDenied))
        {
            return error;
        }

        try
        {
            File.Copy(original, link, overwrite: false);
            return Errno.None;
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
        {
            return Win32.ToErrno(failure);
        }
    }

    private static Errno CreateJunction(string folder, string link)
    {
        const uint setReparsePoint = 0x900A4;
        if (!WindowsPaths.HasDrive(folder))
        {
            return Errno.NotSupported;
        }

        byte[] request = DescribeJunction(folder);
        fixed (char* name = link)
        fixed (byte* start = request)
        {
            if (Win32.CreateDirectoryW(name, null) == 0)
            {
                return Win32.LastError;
            }

            Errno error = Win32.Open(
                link, Win32.GenericWrite, Win32.OpenExisting, Win32.AllowDirectory | Win32.OpenLinkItself, out nint handle);
            if (error == Errno.None)
            {
                int returned;
                error = Win32.Check(Win32.DeviceIoControl(handle, setReparsePoint, start, request.Length, null, 0, &returned, null));
                Win32.Close(handle);
            }

            if (error != Errno.None)
            {
                _ = Win32.RemoveDirectoryW(name);
            }

            return error;
        }
    }

    /// <summary>A <c>REPARSE_DATA_BUFFER</c>: the tag, the data's length, where the two names lie, and the names.</summary>
    private static byte[] DescribeJunction(string folder)
    {
        const uint mountPoint = 0xA0000003;
        const int headerBytes = 8, namesAt = 16;
        byte[] substitute = Encoding.Unicode.GetBytes($@"\??\{folder}"), shown = Encoding.Unicode.GetBytes(folder);
        int shownAt = substitute.Length + sizeof(char);
        var request = new byte[namesAt + shownAt + shown.Length + sizeof(char)];
        BinaryPrimitives.WriteUInt32LittleEndian(request, mountPoint);
        BinaryPrimitives.WriteUInt16LittleEndian(request.AsSpan(4), (ushort)(request.Length - headerBytes));
        BinaryPrimitives.WriteUInt16LittleEndian(request.AsSpan(10), (ushort)substitute.Length);
        BinaryPrimitives.WriteUInt16LittleEndian(request.AsSpan(12), (ushort)shownAt);
        BinaryPrimitives.WriteUInt16LittleEndian(request.AsSpan(14), (ushort)shown.Length);
        substitute.CopyTo(request, namesAt);
        shown.CopyTo(request, namesAt + shownAt);
        return request;
    }
}
