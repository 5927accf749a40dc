namespace BashSemantics.Engine.State;

/// <summary>How a forked shell runs in relation to its parent.</summary>
internal enum ForkKind
{
    /// <summary>The parent does nothing until the fork has ended, as for <c>$(...)</c> and the stages of a pipeline.</summary>
    Awaited,

    /// <summary>The parent goes on, as after <c>&amp;</c>.</summary>
    Detached,
}

/// <summary>A shell may change in place only the pages and variables that carry its current stamp.</summary>
internal sealed class Ownership(Ownership? waitingParent = null)
{
    private readonly Ownership? waitingParent = waitingParent;

    public object Stamp { get; private set; } = new();

    /// <summary>An awaited fork leaves the parent its stamp, so <c>a+=("$(f)")</c> in a loop never copies the array.</summary>
    public Ownership Fork(ForkKind kind)
    {
        if (kind == ForkKind.Awaited)
        {
            return new Ownership(this);
        }

        Share();
        return new Ownership();
    }

    /// <summary>Gives up writing in place, for this shell and for the waiting ancestors whose data it sees.</summary>
    public void Share()
    {
        for (Ownership? sharer = this; sharer is not null; sharer = sharer.waitingParent)
        {
            sharer.Stamp = new object();
        }
    }
}
