namespace BashSemantics.Engine.Text;

internal static class PathText
{
    /// <summary>What may stand between the names of a path.</summary>
    public static ReadOnlySpan<char> Separators => OperatingSystem.IsWindows() ? @"/\" : "/";

    public static bool IsSeparator(char c) => Separators.Contains(c);

    /// <summary>What follows the last slash. Unlike <c>basename</c>, it is empty for a path that ends in one.</summary>
    public static string LastName(string path) => path[(path.AsSpan().LastIndexOfAny(Separators) + 1)..];
}
