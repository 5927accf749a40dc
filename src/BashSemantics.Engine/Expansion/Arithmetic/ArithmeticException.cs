using BashSemantics.Engine.State;

namespace BashSemantics.Engine.Expansion;

/// <summary>An error in arithmetic. It is reported by whoever asked for the value, as only they know how serious it is.</summary>
/// <param name="problem">Null where the error has been reported already.</param>
internal sealed class ArithmeticException(string? problem, string expression = "", int position = 0, int? end = null) : Exception
{
    public void Report(ShellState shell, object? subject)
    {
        if (problem is not null)
        {
            string prefix = subject is null ? "" : $"{subject}: ";
            string shown = expression[..(end ?? expression.Length)];
            shell.Report($"{prefix}{shown.TrimStart(' ', '\t')}: {problem} (error token is \"{shown[position..]}\")");
        }
    }
}
