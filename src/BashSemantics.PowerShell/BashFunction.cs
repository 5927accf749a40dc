using BashSemantics.Engine.Hosting;
using BashSemantics.Engine.Hosting.Values;
using BashSemantics.Engine.Text;

namespace BashSemantics;

/// <summary>A function as it was when it was asked for.</summary>
public sealed class BashFunction
{
    private readonly FunctionView function;

    internal BashFunction(FunctionView function, BashSession? session)
    {
        this.function = function;
        Session = session;
    }

    public string Name => ByteString.ToUnicode(function.Name);

    /// <summary>As <c>declare -f</c> prints it.</summary>
    public string Definition => ByteString.ToUnicode(function.Definition);

    public bool Exported => function.IsExported;

    /// <summary>Null for a function that came from script text or from the environment.</summary>
    public string? File => function.File is { } path ? HostPath.ToHost(path) : null;

    public int Line => function.Line;

    /// <summary>The comment above the definition.</summary>
    public string Help => ByteString.ToUnicode(function.Comment);

    /// <summary>Null for a function of a <see cref="BashResult"/> that no session kept.</summary>
    public BashSession? Session { get; }

    public override string ToString() => Name;
}
