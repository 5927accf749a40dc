using BashSemantics.Engine.Hosting;
using BashSemantics.Engine.Platform;
using BashSemantics.Engine.Text;

namespace BashSemantics.Sessions;

/// <summary>Paths between PowerShell's spelling and the shell's.</summary>
internal static class HostPaths
{
    public static string ToShell(string path) => HostPlatform.Current.Files.ToShellPath(ByteString.FromUnicode(path));

    public static string ToHost(string path) => ByteString.ToUnicode(HostPlatform.Current.Files.ToNativePath(path));

    public static string Absolute(SessionState state, string path)
    {
        string resolved = state.Path.GetUnresolvedProviderPathFromPSPath(path, out ProviderInfo provider, out _);
        return provider.Name == "FileSystem" ? resolved : throw Errors.Invalid($"'{path}' is not a path in the file system.");
    }

    /// <summary>The files that a path names. A name with brackets in it is tried as it stands before it is tried as a pattern.</summary>
    public static List<string> FindFiles(SessionState state, string path, bool isLiteral)
    {
        bool mayMatch = !isLiteral && WildcardPattern.ContainsWildcardCharacters(path);
        string literal = Absolute(state, path);
        List<string> files = File.Exists(literal) ? [literal] : mayMatch ? Matches(state, path) : [];
        return files.Count > 0 ? files : throw new HostException(HostError.NotFound, ByteString.FromUnicode(
            Directory.Exists(literal)
                ? $"'{literal}' is a directory, not a script."
                : $"Cannot find path '{literal}' because it does not exist."));
    }

    /// <summary>The file's path, if the text is nothing but the path of a script.</summary>
    public static string? AsScriptFile(SessionState state, string text)
    {
        if (!(text.EndsWith(".sh", StringComparison.OrdinalIgnoreCase) || text.EndsWith(".bash", StringComparison.OrdinalIgnoreCase))
            || text.AsSpan().ContainsAny('\n', '\0'))
        {
            return null;
        }

        try
        {
            return Absolute(state, text) is var path && File.Exists(path) ? path : null;
        }
        catch (Exception notPath) when (notPath is RuntimeException or HostException or ArgumentException or NotSupportedException)
        {
            // To PowerShell, `echo a:b.sh` names a drive.
            return null;
        }
    }

    private static List<string> Matches(SessionState state, string pattern)
    {
        try
        {
            return [.. state.Path.GetResolvedProviderPathFromPSPath(pattern, out _).Where(File.Exists)];
        }
        catch (Exception noMatch) when (noMatch is ItemNotFoundException or WildcardPatternException)
        {
            return [];
        }
    }
}
