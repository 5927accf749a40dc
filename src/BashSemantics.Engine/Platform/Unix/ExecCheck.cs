using BashSemantics.Engine.Text;

namespace BashSemantics.Engine.Platform.Unix;

/// <summary>Foresees why <c>execve</c> would refuse a file, for the ways of starting it that cannot report that.</summary>
internal static class ExecCheck
{
    private const int HeadBytes = 256;

    /// <summary>ELF, Mach-O thin and fat, and Windows programs, which WSL runs.</summary>
    private static readonly string[] BinaryMarks = ["\u007fELF", "\u00cf\u00fa\u00ed\u00fe", "\u00ca\u00fe\u00ba\u00be", "MZ"];

    public static Errno Predict(IFileSystem files, ProgramStart start)
    {
        if (CheckPermission(files, start.Path) is not Errno.None and Errno refusal)
        {
            return refusal;
        }

        if (ReadHead(start.Path) is not { } head || Array.Exists(BinaryMarks, mark => head.StartsWith(mark, StringComparison.Ordinal)))
        {
            return Errno.None;
        }

        if (head is not ['#', '!', .. string line] || line.TrimStart(' ', '\t').Split(' ', '\t', '\n')[0] is not [_, ..] interpreter)
        {
            return Errno.ExecFormat;
        }

        return CheckPermission(files, interpreter[0] == '/' ? interpreter : $"{start.Directory}/{interpreter}");
    }

    private static Errno CheckPermission(IFileSystem files, string path)
    {
        if (files.Stat(path, followLink: true, out FileStatus status) is not Errno.None and Errno error)
        {
            return error;
        }

        return status.Kind == FileKind.Regular ? files.CheckAccess(path, Access.Execute) : Errno.PermissionDenied;
    }

    /// <summary>Null for a file that may be run but not read.</summary>
    private static string? ReadHead(string path)
    {
        if (Descriptor.Open(path, Abi.ReadOnly, 0, out int descriptor) != Errno.None)
        {
            return null;
        }

        Span<byte> head = stackalloc byte[HeadBytes];
        nint count = Descriptor.Read(descriptor, head);
        Descriptor.Close(descriptor);
        return count < 0 ? null : ByteString.FromBytes(head[..(int)count]);
    }
}
