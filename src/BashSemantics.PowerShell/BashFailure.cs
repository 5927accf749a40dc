using BashSemantics.Engine.Hosting;
using BashSemantics.Engine.Hosting.Calls;
using BashSemantics.Engine.Text;
using BashSemantics.Values;

namespace BashSemantics;

/// <summary>Where a script's status comes from, and what it said last.</summary>
public sealed class BashFailure
{
    private const int MostErrorLines = 10, MostShownFrames = 12, LongestShownCommand = 200;
    private const string Indent = "\n  ";

    internal BashFailure(CallResult result)
    {
        ScriptPlace? place = result.Culprit;
        ExitCode = result.Status;
        Command = Secrets.Mask(ByteString.ToUnicode(place?.Command ?? ""));
        Stack = place is null ? [] : [.. place.Stack().Select(frame => new BashStackFrame(frame))];
        string errors = LineBuffer.Decode(result.LastErrors, result.HasRunProgram);
        Error = string.Join('\n', Secrets.Mask(errors).TrimEnd('\n').Split('\n').TakeLast(MostErrorLines));
    }

    /// <summary>As it is written, so not expanded. Empty for a syntax error.</summary>
    public string Command { get; }

    /// <summary>Null for script text.</summary>
    public string? File => Stack.FirstOrDefault()?.File;

    public int Line => Stack.FirstOrDefault()?.Line ?? 0;

    public int ExitCode { get; }

    /// <summary>The last lines of standard error.</summary>
    public string Error { get; }

    /// <summary>Innermost first.</summary>
    public BashStackFrame[] Stack { get; }

    /// <summary>The command, the last errors and the stack. It has labels, since PowerShell may run its lines together.</summary>
    public override string ToString()
    {
        List<string> lines = [];
        if (Command.Length > 0)
        {
            string start = Command.Split('\n')[0];
            bool isWhole = start == Command && start.Length <= LongestShownCommand;
            lines.Add($"Command: {(isWhole ? start : $"{start[..Math.Min(start.Length, LongestShownCommand)]}...")}");
        }

        if (Error.Length > 0)
        {
            lines.Add($"Stderr: {Error.Replace("\n", Indent, StringComparison.Ordinal)}");
        }

        List<string> frames = [.. Stack.Where(frame => frame.Line > 0).Take(MostShownFrames).Select(frame => frame.ToString())];
        if (Stack.Length > MostShownFrames)
        {
            frames.Add($"and {Integers.ToText(Stack.Length - MostShownFrames)} more");
        }

        if (frames.Count > 0)
        {
            lines.Add($"Stack: {string.Join($";{Indent}", frames)}");
        }

        return string.Join('\n', lines);
    }
}

/// <summary>One level of a script's calls, and the line that it has reached.</summary>
public sealed class BashStackFrame
{
    internal BashStackFrame(PlaceFrame frame)
    {
        Function = ByteString.ToUnicode(frame.Function);
        File = frame.File is null ? null : HostPath.ToHost(frame.File);
        Line = frame.Line;
    }

    /// <summary>As in <c>FUNCNAME</c>: <c>main</c> for a script's top level, and <c>source</c> for a sourced file's.</summary>
    public string Function { get; }

    /// <summary>Null for script text.</summary>
    public string? File { get; }

    public int Line { get; }

    /// <summary>In the form of PowerShell's own stack traces.</summary>
    public override string ToString() => FormattableString.Invariant($"at {Function}, {File ?? "<No file>"}: line {Line}");
}
