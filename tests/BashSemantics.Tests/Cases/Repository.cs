namespace BashSemantics.Tests.Cases;

/// <summary>The working copy that the tests were built in.</summary>
internal static class Repository
{
    public static string Root { get; } = FindRoot(Path.GetDirectoryName(typeof(Repository).Assembly.Location));

    public static string Cases { get; } = Path.Join(Root, "tests", "cases");

    private static string FindRoot(string folder) =>
        File.Exists(Path.Join(folder, "BashSemantics.sln"))
            ? folder
            : FindRoot(Path.GetDirectoryName(folder) ?? throw new DirectoryNotFoundException("The tests must run inside the repository."));
}
