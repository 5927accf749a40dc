namespace BashSemantics.Utilities.Find;

/// <summary>What the expression says about the walk as a whole.</summary>
internal sealed class Plan
{
    /// <summary>Links are followed never (<c>P</c>), at the roots (<c>H</c>) or always (<c>L</c>).</summary>
    public char Links { get; set; } = 'P';

    public long MinimumDepth { get; set; }

    public long MaximumDepth { get; set; } = long.MaxValue;

    public bool ContentsFirst { get; set; }

    public bool StaysOnDevice { get; set; }

    /// <summary>Whether a file that goes away during the walk is passed over in silence.</summary>
    public bool IgnoresVanished { get; set; }

    /// <summary>The file that lists the roots, if one does.</summary>
    public string? RootList { get; set; }

    public bool HasQuit { get; set; }
}
