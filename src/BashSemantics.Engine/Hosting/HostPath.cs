using BashSemantics.Engine.Execution;
using BashSemantics.Engine.Expansion;
using BashSemantics.Engine.Platform;
using BashSemantics.Engine.State;
using BashSemantics.Engine.Text;

namespace BashSemantics.Engine.Hosting;

/// <summary>Paths between the host's spelling, in Unicode, and the shell's.</summary>
internal static class HostPath
{
    public static string ToShell(string path) => HostPlatform.Current.Files.ToShellPath(ByteString.FromUnicode(path));

    /// <summary>A <c>PATH</c> that the host gives, as a byte string. On Windows it may be in either spelling.</summary>
    public static string ToShellList(string list) => list.Contains(';', StringComparison.Ordinal)
        ? ExportedEnvironment.Find(HostPlatform.Current.EnvironmentForm.Import([$"PATH={list}"]), "PATH")!
        : list;

    public static string ToHost(string path) => ByteString.ToUnicode(ToNative(path));

    /// <summary>The host's spelling, still as a byte string, for a message.</summary>
    public static string ToNative(string path) => HostPlatform.Current.Files.ToNativePath(path);

    /// <summary>The paths that a pattern of the host's matches by bash's rules, in Unicode.</summary>
    /// <param name="directory">In the shell's spelling.</param>
    public static List<string> Match(string pattern, string directory)
    {
        Shell shell = Session.CreateShell(["LC_ALL=C.UTF-8"], directory, new ShellSettings());
        if (OperatingSystem.IsWindows())
        {
            pattern = pattern.Replace('\\', '/');
            shell.SetFlag(Shopt.NoCaseGlob, true);
        }

        List<string> paths = [.. PathnameExpansion.Find(shell, ByteString.FromUnicode(pattern)).Select(ByteString.ToUnicode)];
        shell.Files.Descriptors.CloseAll();
        return paths;
    }
}
