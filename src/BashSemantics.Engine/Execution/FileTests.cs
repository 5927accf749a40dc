using BashSemantics.Engine.Platform;
using BashSemantics.Engine.Text;

namespace BashSemantics.Engine.Execution;

/// <summary>The operators of <c>test</c> that look at one file.</summary>
internal static class FileTests
{
    public static bool Holds(Shell shell, char letter, string path) => letter switch
    {
        'h' or 'L' => shell.Files.IsLink(path),
        'x' => HoldsOfFile(shell, letter, path) || IsCommand(shell, path),
        _ => HoldsOfFile(shell, letter, path) || (OperatingSystem.IsWindows() && HoldsOfProgram(shell, letter, path)),
    };

    private static bool HoldsOfFile(Shell shell, char letter, string path) => letter switch
    {
        'r' => shell.Files.CheckAccess(path, Access.Read) == Errno.None,
        'w' => shell.Files.CheckAccess(path, Access.Write) == Errno.None,
        'x' => shell.Files.CheckAccess(path, Access.Execute) == Errno.None,
        _ => shell.Files.Stat(path, followLink: true, out FileStatus status) == Errno.None && Describes(shell, letter, status),
    };

    /// <summary>On Windows a program goes by its name without <c>.exe</c>, and a bundled one is as good as a file.</summary>
    private static bool HoldsOfProgram(Shell shell, char letter, string path)
    {
        if (shell.Files.WithImpliedSuffix(path) is var program && program != path)
        {
            return HoldsOfFile(shell, letter, program);
        }

        return letter is 'a' or 'e' or 'f' or 'r' or 's' && IsBundled(shell, path);
    }

    /// <summary>Whether the path runs although it names no executable file, as some do that <c>command -v</c> prints.</summary>
    private static bool IsCommand(Shell shell, string path)
    {
        if (!OperatingSystem.IsWindows())
        {
            return IsBundled(shell, path) && IsFoundByName(shell, path);
        }

        string whole = shell.Files.Resolve(path);
        return shell.Platform.Processes.FindExecutable(whole) is { } file
            ? file != whole || IsFoundByName(shell, path)
            : IsBundled(shell, path);
    }

    private static bool IsFoundByName(Shell shell, string path) => ProgramRunner.Find(shell, PathText.LastName(path))?.Path == path;

    private static bool IsBundled(Shell shell, string path) =>
        path[..^PathText.LastName(path).Length] is "/bin/" or "/usr/bin/"
        && ProgramRunner.Locator(shell).Inspect(path) is { IsInProcess: true, IsHosts: false };

    private static bool Describes(Shell shell, char letter, in FileStatus status) => letter switch
    {
        'b' => status.Kind == FileKind.BlockDevice,
        'c' => status.Kind == FileKind.CharacterDevice,
        'd' => status.Kind == FileKind.Directory,
        'f' => status.Kind == FileKind.Regular,
        'p' => status.Kind == FileKind.Fifo,
        'S' => status.Kind == FileKind.Socket,
        's' => status.Size > 0,
        'g' => status.Mode.HasFlag(UnixFileMode.SetGroup),
        'k' => status.Mode.HasFlag(UnixFileMode.StickyBit),
        'u' => status.Mode.HasFlag(UnixFileMode.SetUser),
        'G' => status.Group == shell.Platform.Machine.EffectiveGroupId,
        'O' => status.User == shell.Platform.Machine.EffectiveUserId,
        'N' => status.Modified > status.Accessed,
        _ => true,
    };
}
