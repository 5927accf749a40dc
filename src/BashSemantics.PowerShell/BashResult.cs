using System.Collections;
using BashSemantics.Engine.Hosting.Calls;
using BashSemantics.Engine.Hosting.Values;
using BashSemantics.Values;

namespace BashSemantics;

/// <summary>All that one call did.</summary>
public sealed class BashResult
{
    private readonly bool hasRunProgram;

    /// <param name="keeper">The session that has the functions now, if any.</param>
    internal BashResult(CallResult result, byte[] outputBytes, string error, BashSession? keeper)
    {
        hasRunProgram = result.HasRunProgram;
        ExitCode = result.Status;
        OutputBytes = outputBytes;
        Error = error;
        Duration = result.Duration;
        Failure = result.Status != 0 || result.TimedOut ? new BashFailure(result) : null;
        Functions = [.. FunctionChange.Definitions(result.Functions).ConvertAll(function => new BashFunction(function, keeper))];
        foreach (VariableView variable in result.Variables)
        {
            Variables[variable.Name] = ValueConverter.ToObject(variable);
        }
    }

    public int ExitCode { get; }

    public bool Success => Failure is null;

    /// <summary>Null on success.</summary>
    public BashFailure? Failure { get; }

    public string Output => field ??= LineBuffer.Decode(OutputBytes, hasRunProgram);

    /// <summary>The output, one string a line.</summary>
    public string[] Lines => field ??= [.. new LineBuffer(mayBeFromProgram: () => hasRunProgram).TakeLines(OutputBytes, isEnd: true)];

    public string Error { get; }

    public byte[] OutputBytes { get; }

    /// <summary>The globals that the script set or changed, by their case-sensitive names.</summary>
    public Hashtable Variables { get; } = new(StringComparer.Ordinal);

    /// <summary>The functions that the script defined.</summary>
    public BashFunction[] Functions { get; }

    public TimeSpan Duration { get; }

    public override string ToString() => Output;
}
