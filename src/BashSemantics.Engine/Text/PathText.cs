namespace BashSemantics.Engine.Text;

internal static class PathText
{
    /// <summary>What may stand between the names of a path.</summary>
    public static ReadOnlySpan<char> Separators => OperatingSystem.IsWindows() ? @"/\" : "/";

    public static bool IsSeparator(char c) => Separators.Contains(c);

    /// <summary>Its position, or -1.</summary>
    public static int LastSeparator(ReadOnlySpan<char> path) =>
        OperatingSystem.IsWindows() ? path.LastIndexOfAny('/', '\\') : path.LastIndexOf('/');

    /// <summary>What follows the last slash. Unlike <c>basename</c>, it is empty for a path that ends in one.</summary>
    public static string LastName(string path) => path[(LastSeparator(path) + 1)..];
}
