namespace BashSemantics.Engine.State;

/// <summary>Where programs were found on PATH, and how often each has run. A change makes a new table, so forks share it.</summary>
internal sealed class HashedCommands
{
    private readonly Dictionary<string, int> hits;

    private HashedCommands(AssociativeArray paths, Dictionary<string, int> hits)
    {
        Paths = paths;
        this.hits = hits;
    }

    public static HashedCommands Empty { get; } = new(new AssociativeArray(AssociativeArray.CommandBuckets), []);

    /// <summary>For reading only.</summary>
    public AssociativeArray Paths { get; }

    public int Hits(string name) => hits.GetValueOrDefault(name);

    /// <summary>A null path forgets the command.</summary>
    public HashedCommands With(string name, string? path, int hitCount)
    {
        AssociativeArray paths = Paths;
        if (paths[name] != path)
        {
            paths = paths.Copy();
            paths[name] = path;
        }

        return new HashedCommands(paths, new Dictionary<string, int>(hits) { [name] = hitCount });
    }
}
