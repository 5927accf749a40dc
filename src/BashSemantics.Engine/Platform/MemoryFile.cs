namespace BashSemantics.Engine.Platform;

/// <summary>A file that lives in memory until a program needs it. To a script it is a pipe.</summary>
internal abstract class MemoryFile : OpenFile
{
    public override FileStatus Status => new(FileKind.Fifo, UnixFileMode.UserRead | UnixFileMode.UserWrite)
    {
        Links = 1,
        Device = ulong.MaxValue,
        Inode = (ulong)GetHashCode() + 1,
    };
}
