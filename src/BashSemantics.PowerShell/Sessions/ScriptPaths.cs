using BashSemantics.Engine.Hosting;
using BashSemantics.Engine.Text;

namespace BashSemantics.Sessions;

/// <summary>Finds the files that PowerShell's paths name.</summary>
internal static class ScriptPaths
{
    public static string Absolute(SessionState state, string path)
    {
        string resolved = state.Path.GetUnresolvedProviderPathFromPSPath(path, out ProviderInfo provider, out _);
        return provider.Name == "FileSystem" ? resolved : throw Errors.Invalid($"'{path}' is not a path in the file system.");
    }

    /// <summary>The files that a path names. A name with brackets in it is tried as it stands before it is tried as a pattern.</summary>
    public static List<string> FindFiles(SessionState state, string path, bool isLiteral)
    {
        string literal = Absolute(state, path);
        if (File.Exists(literal))
        {
            return [literal];
        }

        if (!isLiteral && WildcardPattern.ContainsWildcardCharacters(path) && Matches(state, path) is [_, ..] matches)
        {
            return matches;
        }

        throw new HostException(HostError.NotFound, ByteString.FromUnicode(
            Directory.Exists(literal) ? $"'{literal}' is a directory, not a script." : $"Cannot find path '{literal}' because it does not exist."));
    }

    /// <summary>The file's path, if the text is nothing but the path of a script.</summary>
    public static string? AsScriptFile(SessionState state, string text) => HasScriptExtension(text) ? AsFile(state, text) : null;

    /// <summary>Tells a piped path, even one that is wrong, from the first line of a piped script.</summary>
    public static bool LooksLikePath(SessionState state, string text) => AsFile(state, text) is not null
        || (text.Length > 0 && !text.AsSpan().ContainsAny(" \t\n=;#") && (HasScriptExtension(text) || text.AsSpan().ContainsAny("/\\*")));

    public static bool HasScriptExtension(string text) =>
        text.EndsWith(".sh", StringComparison.OrdinalIgnoreCase) || text.EndsWith(".bash", StringComparison.OrdinalIgnoreCase);

    /// <summary>The file's path, if the text is nothing but the path of a file.</summary>
    public static string? AsFile(SessionState state, string text)
    {
        if (text.Length == 0 || text.AsSpan().ContainsAny('\n', '\0'))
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
