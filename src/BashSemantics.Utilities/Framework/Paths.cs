using BashSemantics.Engine.Platform.Windows;

namespace BashSemantics.Utilities.Framework;

/// <summary>Paths as text, in the shell's spelling.</summary>
internal static class Paths
{
    public static string TrimSlashes(string path)
    {
        string trimmed = path[..path.AsSpan().TrimEnd(PathText.Separators).Length];
        return trimmed == "" && path != "" ? "/" : trimmed;
    }

    public static string BaseName(string path)
    {
        string trimmed = TrimSlashes(path);
        return trimmed == "/" ? "/" : PathText.LastName(trimmed);
    }

    public static string DirectoryName(string path)
    {
        if (TrimSlashes(path).AsSpan().LastIndexOfAny(PathText.Separators) is >= 0 and int slash)
        {
            return TrimSlashes(path[..(slash + 1)]);
        }

        return OperatingSystem.IsWindows() && WindowsPaths.IsDriveRoot(path) ? "/" : ".";
    }

    public static string Join(string directory, string name) => directory.EndsWith('/') ? directory + name : $"{directory}/{name}";

    /// <summary>Whether one absolute, resolved path is the other or lies below it.</summary>
    public static bool IsWithin(string path, string directory) =>
        path == directory || path.StartsWith(Join(directory, ""), StringComparison.Ordinal);

    /// <summary>The way from a directory to a path, both absolute and resolved.</summary>
    public static string Relative(string path, string directory)
    {
        string[] to = path.Split('/', StringSplitOptions.RemoveEmptyEntries);
        string[] from = directory.Split('/', StringSplitOptions.RemoveEmptyEntries);
        int common = to.AsSpan().CommonPrefixLength(from);
        return string.Join('/', Enumerable.Repeat("..", from.Length - common).Concat(to.Skip(common)).DefaultIfEmpty("."));
    }

    /// <summary>The directories on the way to a path, from the outermost on: <c>a</c> and <c>a/b</c> for <c>a/b/c</c>.</summary>
    public static IEnumerable<string> Ancestors(string path)
    {
        path = TrimSlashes(path);
        for (int at = 1; at < path.Length; at++)
        {
            if (PathText.IsSeparator(path[at]) && !PathText.IsSeparator(path[at - 1]))
            {
                yield return path[..at];
            }
        }
    }
}
