using BashSemantics.Engine.State;

namespace BashSemantics.Engine.Expansion;

/// <summary>An error in arithmetic. It is reported by whoever asked for the value, as only they know how serious it is.</summary>
/// <param name="problem">Null where the error has been reported already.</param>
internal sealed class ArithmeticException(string? problem, string expression = "", int position = 0, int? end = null) : Exception(problem)
{
    public string? Describe() =>
        problem is null ? null : $"{expression[..(end ?? expression.Length)].TrimStart(' ', '\t')}: {problem} (error token is \"{expression[position..(end ?? expression.Length)]}\")";

    /// <summary>Returns false, for the caller to pass on.</summary>
    public bool Report(ShellState shell, string command)
    {
        if (Describe() is { } message)
        {
            shell.Report($"{command}: {message}");
        }

        return false;
    }
}
