namespace BashSemantics.Engine.State;

internal abstract class ShellArray
{
    /// <summary>An array with fewer elements is as cheap to copy.</summary>
    protected const int FewestToBorrow = 256;

    public int Count { get; protected set; }

    /// <summary>The element that the bare name stands for: index or key 0. Setting null removes it.</summary>
    public abstract string? First { get; set; }

    /// <summary>In bash's order. The result may be the array's own storage: read it before the array changes.</summary>
    public abstract ArraySegment<string> Values();

    public abstract string[] Keys();

    public abstract ShellArray Clone();

    /// <summary>A copy in constant time, of an array that nobody will change while the copy lives.</summary>
    public abstract ShellArray Borrow();
}
