using BashSemantics.Engine.Hosting;
using BashSemantics.Engine.Hosting.Watches;
using BashSemantics.Engine.Text;
using BashSemantics.Values;

namespace BashSemantics;

/// <summary>One command that has run.</summary>
public sealed class BashTraceEntry
{
    private readonly TraceEntry entry;

    internal BashTraceEntry(TraceEntry entry) => this.entry = entry;

    /// <summary>Null for script text.</summary>
    public string? File => entry.Place.File is { } path ? HostPath.ToHost(path) : null;

    public int Line => entry.Place.Line;

    /// <inheritdoc cref="BashStackFrame.Function"/>
    public string Function => ByteString.ToUnicode(entry.Place.Function);

    /// <summary>After expansion.</summary>
    public string[] Words => field ??= Array.ConvertAll(entry.Words, word => Secrets.Mask(ByteString.ToUnicode(word)));

    public int ExitCode => entry.Status;

    /// <summary>With all that it has called.</summary>
    public TimeSpan Duration => entry.Duration;

    public override string ToString() => CommandLines.Join(Words[0], entry.Words.Skip(1));
}
