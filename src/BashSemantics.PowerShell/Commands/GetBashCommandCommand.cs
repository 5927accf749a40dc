namespace BashSemantics.Commands;

[Cmdlet(VerbsCommon.Get, "BashCommand")]
[OutputType(typeof(BashCommand))]
public sealed class GetBashCommandCommand : SessionItemCmdlet
{
    [Parameter(Position = 0, ValueFromPipeline = true, ValueFromPipelineByPropertyName = true)]
    [SupportsWildcards]
    [ArgumentCompleter(typeof(CommandCompleter))]
    public string[]? Name { get; set; }

    private protected override void Process()
    {
        IEnumerable<BashCommand> all = Commands.Registered.Select(command => new BashCommand(command, Chosen))
            .Concat(Commands.Mocks.Select(mock => new BashCommand(mock, Chosen)));
        Select([.. all.OrderBy(command => command.Name, StringComparer.Ordinal)], command => command.Name, Name, "command").ForEach(Emit);
    }
}
