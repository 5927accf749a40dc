using BashSemantics.Engine.Text;

namespace BashSemantics.Engine.Platform.Windows;

/// <summary>Decides which file a command name means. Windows has no execute bit, so names and first bytes decide.</summary>
internal sealed class ProgramFinder(WindowsPaths paths)
{
    private const int HeadBytes = 256;

    private static readonly string[] Runnable = [".com", ".exe", ".bat", ".cmd", ".ps1", ".sh"];

    /// <summary>Those of PATHEXT that can be run, in its order, then <c>.ps1</c> as in PowerShell.</summary>
    private readonly string[] extensions =
    [
        .. (Environment.GetEnvironmentVariable("PATHEXT") ?? "").ToLowerInvariant().Split(';').Intersect(Runnable).Union(Runnable[..^1]),
    ];

    /// <summary>In lower case. Windows ignores final dots and spaces, so <c>x.cmd.</c> is a batch file too.</summary>
    public static string Extension(string path) => Path.GetExtension(path.TrimEnd('.', ' ')).ToLowerInvariant();

    public static bool HasRunnableExtension(string path) => Runnable.Contains(Extension(path));

    public static bool LooksRunnable(string apiPath) =>
        HasRunnableExtension(apiPath) || (!IsPlaceholder(apiPath) && ReadHead(apiPath) is ['#', '!', ..]);

    /// <summary>The file's first bytes, after any UTF-8 BOM; null if it cannot be read.</summary>
    public static string? ReadHead(string apiPath)
    {
        if (Win32.Open(apiPath, Win32.GenericRead, Win32.OpenExisting, 0, out nint handle) != Errno.None)
        {
            return null;
        }

        try
        {
            Span<byte> head = stackalloc byte[HeadBytes];
            head = head[..SynchronousIo.Read(handle, head, CancellationToken.None)];
            return ByteString.FromBytes(head is [0xEF, 0xBB, 0xBF, ..] ? head[3..] : head);
        }
        catch (SystemCallException)
        {
            return null;
        }
        finally
        {
            Win32.Close(handle);
        }
    }

    /// <summary>
    /// The file itself if it looks runnable, so <c>./gradlew</c> is the script and not <c>gradlew.bat</c>; else the name with an
    /// extension; else any file of that name, since <c>chmod +x</c> on a script with no <c>#!</c> line leaves no mark.
    /// </summary>
    public string? Find(string path)
    {
        string apiPath = paths.ToApi(path);
        bool exists = !WindowsPaths.IsNamedPipe(path) && File.Exists(apiPath);
        if (exists && LooksRunnable(apiPath))
        {
            return path;
        }

        string? extension = IsNamesake(paths.ToProgram(path))
            ? null
            : Array.Find(extensions, candidate => File.Exists(apiPath + candidate));
        if (extension is not null)
        {
            return path + extension;
        }

        return exists ? path : null;
    }

    /// <summary>Whether reading the file would download it, as from OneDrive. One with no extension may be a script.</summary>
    private static bool IsPlaceholder(string apiPath)
    {
        const FileAttributes recalledOnRead = FileAttributes.Offline | (FileAttributes)0x400000;
        var file = new FileInfo(apiPath);
        return file.Extension.Length > 0 && file.Exists && (file.Attributes & recalledOnRead) != 0;
    }

    /// <summary>Windows' own programs of these names are not what a script means. <c>find.exe</c>, spelled out, still runs.</summary>
    private static bool IsNamesake(string nativePath) =>
        Path.GetFileName(nativePath).ToLowerInvariant() is "bash" or "find" or "sort" or "timeout"
        && Path.GetDirectoryName(nativePath) is { } folder
        && (folder.StartsWith(Path.GetDirectoryName(Environment.SystemDirectory) + @"\", StringComparison.OrdinalIgnoreCase)
            || folder.EndsWith(@"\Microsoft\WindowsApps", StringComparison.OrdinalIgnoreCase));
}
