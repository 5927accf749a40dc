using System.Collections;
using BashSemantics.Engine.Text;

namespace BashSemantics;

/// <summary>All that one call did.</summary>
public sealed class BashResult
{
    internal BashResult(int exitCode, byte[] outputBytes, string error, Hashtable variables, BashFunction[] functions, TimeSpan duration) =>
        (ExitCode, OutputBytes, Error, Variables, Functions, Duration) = (exitCode, outputBytes, error, variables, functions, duration);

    public int ExitCode { get; }

    public bool Success => ExitCode == 0;

    public string Output => field ??= ByteString.ToUnicode(ByteString.FromBytes(OutputBytes));

    public string Error { get; }

    public byte[] OutputBytes { get; }

    /// <summary>The globals that the script set or changed, by their case-sensitive names.</summary>
    public Hashtable Variables { get; }

    /// <summary>The functions that the script defined.</summary>
    public BashFunction[] Functions { get; }

    public TimeSpan Duration { get; }

    public override string ToString() => Output;
}
