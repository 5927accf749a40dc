using BashSemantics.Engine.Syntax;

namespace BashSemantics.Engine.Hosting.Watches;

/// <summary>A place to pause at: a line, the start of a function, or a write to a variable. All text is byte strings.</summary>
internal sealed class PausePoint
{
    public string? File { get; init; }

    public int Line { get; init; }

    public string? Function { get; init; }

    public string? Variable { get; init; }

    /// <summary>The line that it would stop at in the file as it is now, or null if no command starts there or later.</summary>
    /// <exception cref="HostException">The file cannot be read.</exception>
    public int? FindLine() => FindStart(ScriptOutline.Read(File!))?.Line;

    /// <summary>The first command on the line; else the one that the line continues; else the next.</summary>
    public SourceLocation? FindStart(ScriptOutline outline)
    {
        List<Command> steps =
            [.. outline.Commands.Where(ScriptOutline.IsStep).OrderBy(step => step.Span.Start.Line).ThenBy(step => step.Span.Start.Column)];
        Command? found = steps.Find(step => step.Span.Start.Line == Line)
            ?? steps.FindLast(step => step is SimpleCommand or ArithmeticCommand or ConditionalCommand
                && step.Span.Start.Line < Line && Line <= step.Span.End.Line)
            ?? steps.Find(step => step.Span.Start.Line > Line);
        return found?.Span.Start;
    }
}
