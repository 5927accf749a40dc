using BashSemantics.Engine.Text;

namespace BashSemantics.Engine.Platform.Unix;

/// <summary>Finds the host's umask. <c>umask(2)</c> tells it only by changing it, which another thread could see.</summary>
internal sealed class UmaskReader
{
    private const UnixFileMode AllPermissions = (UnixFileMode)0b111_111_111;
    private const UnixFileMode Usual = UnixFileMode.GroupWrite | UnixFileMode.OtherWrite;

    private volatile int last = -1;

    /// <summary>The answer of the last <see cref="Read"/>, which each new shell renews.</summary>
    public UnixFileMode Known => last >= 0 ? (UnixFileMode)last : Read();

    public UnixFileMode Read()
    {
        UnixFileMode umask = FromProc() ?? FromNewFile() ?? Usual;
        last = (int)umask;
        return umask;
    }

    /// <summary>Creates a file with every permission, and sees which are missing.</summary>
    public static UnixFileMode? FromNewFile()
    {
        string path = ByteString.FromUnicode(Path.Join(Path.GetTempPath(), Path.GetRandomFileName()));
        if (Descriptor.Open(path, Abi.WriteOnly | Abi.Create | Abi.Exclusive, AllPermissions, out int descriptor) != Errno.None)
        {
            return null;
        }

        UnixFileMode granted = UnixStatus.Of(descriptor).Mode;
        Descriptor.Close(descriptor);
        UnixFileSystem.Unlink(path);
        return AllPermissions & ~granted;
    }

    private static UnixFileMode? FromProc()
    {
        if (!Abi.HasLinuxExtras || Descriptor.Open("/proc/self/status", Abi.ReadOnly, 0, out int descriptor) != Errno.None)
        {
            return null;
        }

        byte[] text = new byte[256];
        Descriptor.Read(descriptor, text);
        Descriptor.Close(descriptor);
        ReadOnlySpan<byte> label = "\nUmask:\t0"u8;
        int found = new ReadOnlySpan<byte>(text).IndexOf(label), at = found + label.Length;
        return found < 0 ? null : (UnixFileMode)(((text[at] - '0') << 6) | ((text[at + 1] - '0') << 3) | (text[at + 2] - '0'));
    }
}
