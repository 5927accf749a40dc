using BashSemantics.Engine.State;
using BashSemantics.Engine.Syntax;
using BashSemantics.Engine.Text;
using BashSemantics.Import;
using BashSemantics.Sessions;

namespace BashSemantics;

/// <summary>A function as it was when it was asked for.</summary>
public sealed class BashFunction
{
    private readonly ShellFunction function;
    private readonly SourceFiles sources;

    internal BashFunction(ShellFunction function, SourceFiles sources, BashSession? session) =>
        (this.function, this.sources, Session) = (function, sources, session);

    public string Name => ByteString.ToUnicode(function.Name.Text);

    /// <summary>As <c>declare -f</c> prints it.</summary>
    public string Definition => ByteString.ToUnicode(CommandPrinter.PrintFunction(function.Name.Text, function.Body.Syntax));

    public bool Exported => function.Has(VariableFlags.Exported);

    /// <summary>Null for a function that came from script text or from the environment.</summary>
    public string? File => sources.Locate(function) is { } path ? HostPaths.ToHost(path) : null;

    public int Line => function.Line;

    /// <summary>The comment above the definition.</summary>
    public string Help => sources.CommentAbove(function);

    /// <summary>Null for a function of a <see cref="BashResult"/> that no session kept.</summary>
    public BashSession? Session { get; }

    public override string ToString() => Name;
}
