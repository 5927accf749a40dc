namespace BashSemantics;

public sealed class BashSyntaxError
{
    internal BashSyntaxError(string? file, int line, int column, string message)
    {
        File = file;
        Line = line;
        Column = column;
        Message = message;
    }

    /// <summary>Null for script text.</summary>
    public string? File { get; }

    public int Line { get; }

    public int Column { get; }

    public string Message { get; }

    public override string ToString() => FormattableString.Invariant($"{File ?? "bash"}:{Line}:{Column}: {Message}");
}
