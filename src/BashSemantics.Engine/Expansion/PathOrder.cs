using BashSemantics.Engine.Platform;
using BashSemantics.Engine.State;
using BashSemantics.Engine.Text;

namespace BashSemantics.Engine.Expansion;

/// <summary>The order of a glob's matches: by name in the locale's order, or as <c>GLOBSORT</c> asks.</summary>
internal static class PathOrder
{
    public static void Sort(ShellState shell, List<string> paths)
    {
        string setting = shell.Value("GLOBSORT")?.TrimStart(' ', '\t', '\n') ?? "";
        string key = setting is ['+' or '-', ..] ? setting[1..] : setting;
        if (key == "nosort")
        {
            // Bash gives the directory's own order backwards.
            paths.Reverse();
            return;
        }

        Comparison<string> byName = shell.Collation is { } locale ? locale.CompareStrictly : string.CompareOrdinal;
        Comparison<string>? byKey = key switch
        {
            "" or "name" => byName,
            "numeric" => CompareNumbers,
            "size" => ByStatus(shell, paths, status => status.Size),
            "blocks" => ByStatus(shell, paths, status => status.Blocks),
            "mtime" => ByStatus(shell, paths, status => status.Modified),
            "atime" => ByStatus(shell, paths, status => status.Accessed),
            "ctime" => ByStatus(shell, paths, status => status.Changed),
            _ => null,
        };
        paths.Sort(byKey is null || byKey == byName ? byName : Then(byKey, byName));
        if (byKey is not null && setting is ['-', ..])
        {
            paths.Reverse();
        }
    }

    private static Comparison<string> Then(Comparison<string> first, Comparison<string> second) =>
        (left, right) => first(left, right) is not 0 and int order ? order : second(left, right);

    /// <summary>Names of digits alone come first, by value.</summary>
    private static int CompareNumbers(string left, string right) => (Number(left), Number(right)) switch
    {
        (long first, long second) => first.CompareTo(second),
        (null, null) => 0,
        (null, _) => 1,
        _ => -1,
    };

    private static long? Number(string name) => Integers.IsDigits(name) && Integers.TryParse(name, out long number) ? number : null;

    private static Comparison<string> ByStatus(ShellState shell, List<string> paths, Func<FileStatus, long> select)
    {
        Dictionary<string, long> keys = [];
        foreach (string path in paths)
        {
            keys[path] = shell.Files.Stat(path, followLink: true, out FileStatus status) == Errno.None ? select(status) : -1;
        }

        return (left, right) => keys[left].CompareTo(keys[right]);
    }
}
