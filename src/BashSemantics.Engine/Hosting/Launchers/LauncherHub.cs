using BashSemantics.Engine.Platform;
using BashSemantics.Engine.Text;

namespace BashSemantics.Engine.Hosting.Launchers;

/// <summary>
/// The private directory that holds every session's <see cref="LauncherFolder"/>, and the one listener for all their launchers. It
/// lasts while there is a folder, so a thousand test sessions cost one thread.
/// </summary>
internal abstract class LauncherHub
{
    private static readonly object Gate = new();
    private static LauncherHub? current;
    private readonly Dictionary<string, LauncherFolder> folders = [];
    private int lastFolder;

    protected LauncherHub(string root)
    {
        Root = root;
        AppDomain.CurrentDomain.ProcessExit += OnProcessExit;
    }

    /// <summary>In the shell's spelling.</summary>
    protected string Root { get; }

    protected static IFileSystem Files => HostPlatform.Current.Files;

    /// <exception cref="HostException">There is no place for launchers.</exception>
    public static (LauncherHub Hub, string Path) AddFolder(LauncherFolder folder)
    {
        lock (Gate)
        {
            // A cleaner of old temporary files may have taken it.
            if (current is null || Files.CheckAccess(current.Root, Access.Exists) != Errno.None)
            {
                current = OperatingSystem.IsWindows() ? WindowsLauncherHub.Start() : UnixLauncherHub.Start();
            }

            string name = Integers.ToText(++current.lastFolder);
            Check(Files.CreateDirectory($"{current.Root}/{name}", UnixFileMode.UserRead | UnixFileMode.UserWrite | UnixFileMode.UserExecute));
            current.folders[name] = folder;
            return (current, $"{current.Root}/{name}");
        }
    }

    public void RemoveFolder(string path)
    {
        lock (Gate)
        {
            folders.Remove(PathText.LastName(path));
            Delete(path);
            if (folders.Count > 0)
            {
                return;
            }

            AppDomain.CurrentDomain.ProcessExit -= OnProcessExit;
            Stop();
            Delete(Root);
            if (current == this)
            {
                current = null;
            }
        }
    }

    public abstract void AddLauncher(string folder, string name);

    public abstract void RemoveLauncher(string folder, string name);

    /// <summary>The folder with that last name, unless its session has gone.</summary>
    public LauncherFolder? FindFolder(string name)
    {
        lock (Gate)
        {
            return folders.GetValueOrDefault(name);
        }
    }

    protected static void Check(Errno error)
    {
        if (error != Errno.None)
        {
            throw Failure(error.Message());
        }
    }

    protected static HostException Failure(string reason) =>
        new(HostError.InvalidValue, $"Cannot make the launchers by which real programs find mocks and exported commands: {reason}.");

    protected static void Delete(string directory)
    {
        try
        {
            Directory.Delete(HostPath.ToHost(directory), recursive: true);
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
        {
            // It has gone already, or a launcher is still at work there. Without a listener, none can do anything.
        }
    }

    /// <summary>Stops listening.</summary>
    protected abstract void Stop();

    private void OnProcessExit(object? sender, EventArgs details) => Delete(Root);
}
