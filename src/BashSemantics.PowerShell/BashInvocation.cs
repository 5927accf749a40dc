using System.Collections;
using BashSemantics.Engine.Hosting;
using BashSemantics.Engine.Hosting.Calls;
using BashSemantics.Engine.Hosting.Commands;
using BashSemantics.Engine.Text;
using BashSemantics.Values;

namespace BashSemantics;

/// <summary>One call of a mock or a registered command.</summary>
public sealed class BashInvocation
{
    private readonly CommandRecord record;

    internal BashInvocation(CommandRecord record) => this.record = record;

    public string Name => ByteString.ToUnicode(record.Name);

    public string[] Arguments => field ??= [.. record.Arguments.Select(ByteString.ToUnicode)];

    /// <summary>Standard input, as one exact string.</summary>
    public string Input => LineBuffer.Decode(record.Input.Span);

    /// <summary>The exported variables, by their case-sensitive names.</summary>
    public Hashtable Environment => field ??= new Hashtable(BorrowedEnvironment.ToHost(record.Environment), StringComparer.Ordinal);

    public string WorkingDirectory => HostPath.ToHost(record.Directory);

    /// <summary>Of the script's command that led to the call. Null for script text.</summary>
    public string? File => record.Place?.File is { } path ? HostPath.ToHost(path) : null;

    public int Line => record.Place?.Line ?? 0;

    /// <summary>Null while it runs, and for a call that no mock matched.</summary>
    public int? ExitCode => record.Status;

    /// <summary>The command line.</summary>
    public override string ToString() => CommandLines.Join(Name, record.Arguments);
}
