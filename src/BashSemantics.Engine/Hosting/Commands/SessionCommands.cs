using BashSemantics.Engine.Hosting.Launchers;

namespace BashSemantics.Engine.Hosting.Commands;

/// <summary>What a session's scripts may run beside their own code, and the record of their mocks' calls. Safe across threads.</summary>
/// <param name="allowsProgram">Is given a program's name or path. Null allows all.</param>
internal sealed class SessionCommands(CommandTable table, Func<string, bool>? allowsProgram)
{
    private readonly List<CommandRecord> mockCalls = [];
    private volatile CommandTable table = table;
    private HostException? unreportedFault;

    public CommandTable Table
    {
        get => table;
        set
        {
            table = value;
            Launchers.Update(value);
        }
    }

    public Func<string, bool>? AllowsProgram => allowsProgram;

    public LauncherFolder Launchers { get; } = new();

    public List<CommandRecord> MockCalls
    {
        get
        {
            lock (mockCalls)
            {
                return [.. mockCalls];
            }
        }
    }

    public SessionCommands Copy() => new(table, allowsProgram);

    public void Record(CommandRecord call)
    {
        lock (mockCalls)
        {
            mockCalls.Add(call);
        }
    }

    /// <summary>For a fault of a job whose call is over. The first is kept until someone can be told.</summary>
    public void KeepFault(HostException fault) => Interlocked.CompareExchange(ref unreportedFault, fault, null);

    public HostException? TakeFault() => Interlocked.Exchange(ref unreportedFault, null);
}
