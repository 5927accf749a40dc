namespace BashSemantics.Engine.Platform.Windows;

/// <summary>The drives as they are now, and <c>/</c>, the folder that the shell shows above them.</summary>
internal static class Drives
{
    /// <summary>No volume has the number 0, so no real file is the same as this one.</summary>
    public static FileStatus Top => new(FileKind.Directory, (UnixFileMode)0b111_101_101)
    {
        Links = 1,
        Inode = 1,
        User = WindowsMachine.OnlyId,
        Group = WindowsMachine.OnlyId,
    };

    public static bool Exists(char letter) => (Win32.GetLogicalDrives() & (1 << (char.ToLowerInvariant(letter) - 'a'))) != 0;

    public static List<DirectoryEntry> ListTop() =>
    [
        .. "abcdefghijklmnopqrstuvwxyz".Where(Exists).Select(letter => new DirectoryEntry($"{letter}", FileKind.Directory)),
        new("tmp", FileKind.Directory),
    ];
}
