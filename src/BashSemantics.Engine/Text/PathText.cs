namespace BashSemantics.Engine.Text;

internal static class PathText
{
    /// <summary>What follows the last slash. Unlike <c>basename</c>, it is empty for a path that ends in one.</summary>
    public static string LastName(string path) => path[(path.LastIndexOf('/') + 1)..];
}
