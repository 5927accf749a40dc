using BashSemantics.Engine.Hosting.Commands;
using BashSemantics.Engine.Text;

namespace BashSemantics.Commands;

[Cmdlet(VerbsCommon.Get, "BashInvocation")]
[OutputType(typeof(BashInvocation))]
public sealed class GetBashInvocationCommand : SessionItemCmdlet
{
    [Parameter(Position = 0)]
    [SupportsWildcards]
    [ValidateNotNullOrEmpty]
    [ArgumentCompleter(typeof(MockCompleter))]
    public string[]? Name { get; set; }

    [Parameter(Position = 1)]
    [ValidateNotNull]
    public object? ArgumentFilter { get; set; }

    /// <summary>An empty result means "never called", so nothing else may look like one.</summary>
    private protected override bool RefusalsTerminate => true;

    private protected override void Process()
    {
        SessionCommands commands = Read(_ => Chosen.Engine.Commands);
        if (commands.TakeFault() is { } fault)
        {
            throw fault;
        }

        var filter = Blocks.ArgumentFilter.From(ArgumentFilter);
        List<CommandRecord> calls = commands.MockCalls;
        List<string> known = [.. commands.Table.Mocks.Select(mock => mock.Name).Union(calls.Select(call => call.Name))];
        if (Array.Find(Name ?? [], name => !IsPatternOrIn(name, known)) is { } unknown)
        {
            ThrowTerminatingError(Errors.NotFound(
                $"The bash session '{Chosen.Name}' has no mock of '{unknown}', so its calls were not recorded.", unknown));
        }

        HashSet<string> wanted = [.. Select(known, ByteString.ToUnicode, Name, "mock")];
        calls.FindAll(call => wanted.Contains(call.Name) && filter.Matches(call)).ForEach(call => Emit(new BashInvocation(call)));
    }

    private static bool IsPatternOrIn(string name, List<string> known) =>
        WildcardPattern.ContainsWildcardCharacters(name) || known.Contains(ByteString.FromUnicode(name));
}
