namespace BashSemantics.Utilities.Framework;

/// <summary>The wildcards of <c>--exclude</c> and its kin.</summary>
internal sealed class NamePatterns(Utility owner, GlobOptions options = GlobOptions.None)
{
    private readonly List<Glob> patterns = [];

    public bool IsEmpty => patterns.Count == 0;

    /// <summary>Gathers the values of one flag, and the lines of the files that another names.</summary>
    public static NamePatterns From(Utility owner, string flag, string? fileFlag = null, GlobOptions options = GlobOptions.None)
    {
        var all = new NamePatterns(owner, options);
        owner.Options.Values(flag).ForEach(all.Add);
        foreach (string file in fileFlag is null ? [] : owner.Options.Values(fileFlag))
        {
            owner.ReadLines(file).FindAll(line => line != "").ForEach(all.Add);
        }

        return all;
    }

    public void Add(string pattern) => patterns.Add(Glob.Compile(pattern, options | owner.GlobLocale));

    public bool Match(ReadOnlySpan<char> name)
    {
        foreach (Glob pattern in patterns)
        {
            if (pattern.IsMatch(name, owner.Cancellation))
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>Whether the path matches, or what follows any of its slashes.</summary>
    public bool MatchTail(ReadOnlySpan<char> path)
    {
        while (!IsEmpty && !Match(path))
        {
            int slash = path.IndexOf('/');
            if (slash < 0)
            {
                return false;
            }

            path = path[(slash + 1)..];
        }

        return !IsEmpty;
    }
}
