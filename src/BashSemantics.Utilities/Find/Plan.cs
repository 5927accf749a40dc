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

    public bool HasQuit { get; set; }
}
