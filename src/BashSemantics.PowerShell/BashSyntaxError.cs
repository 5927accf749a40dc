using BashSemantics.Engine.Hosting;
using BashSemantics.Engine.Text;

namespace BashSemantics;

public sealed class BashSyntaxError
{
    internal BashSyntaxError(string? file, SyntaxProblem problem)
    {
        File = file;
        Line = problem.Line;
        Column = problem.Column;
        Message = ByteString.ToUnicode(problem.Message);
    }

    /// <summary>Null for script text.</summary>
    public string? File { get; }

    public int Line { get; }

    public int Column { get; }

    public string Message { get; }

    public override string ToString() => FormattableString.Invariant($"{File ?? "bash"}:{Line}:{Column}: {Message}");
}
