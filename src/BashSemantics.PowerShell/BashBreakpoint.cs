using BashSemantics.Engine.Hosting;
using BashSemantics.Engine.Hosting.Watches;
using BashSemantics.Engine.Text;

namespace BashSemantics;

/// <summary>A place where scripts pause: it has a <see cref="Path"/> and a line, a function or a variable.</summary>
public sealed class BashBreakpoint
{
    internal BashBreakpoint(int id, PausePoint engine, ScriptBlock? action)
    {
        Id = id;
        Engine = engine;
        Action = action;
    }

    public int Id { get; }

    public string? Path => Engine.File is { } file ? HostPath.ToHost(file) : null;

    public int? Line => Engine.File is null ? null : Engine.Line;

    public string? Function => Engine.Function is { } name ? ByteString.ToUnicode(name) : null;

    public string? Variable => Engine.Variable;

    public ScriptBlock? Action { get; }

    public int HitCount { get; internal set; }

    internal PausePoint Engine { get; }

    public override string ToString() => this switch
    {
        { Function: { } function } => $"Function breakpoint on '{function}'",
        { Variable: { } variable } => $"Variable breakpoint on '{variable}'",
        _ => FormattableString.Invariant($"Line breakpoint on '{Path}:{Line}'"),
    };
}
