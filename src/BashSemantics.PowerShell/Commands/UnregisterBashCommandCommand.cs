using BashSemantics.Engine.Text;

namespace BashSemantics.Commands;

[Cmdlet(VerbsLifecycle.Unregister, "BashCommand", SupportsShouldProcess = true)]
[OutputType(typeof(void))]
public sealed class UnregisterBashCommandCommand : SessionItemCmdlet
{
    [Parameter(Mandatory = true, Position = 0, ValueFromPipeline = true, ValueFromPipelineByPropertyName = true)]
    [SupportsWildcards]
    [ArgumentCompleter(typeof(CommandCompleter))]
    public string[] Name { get; set; } = [];

    private protected override void Process()
    {
        using BashSession.Visit visit = Chosen.Enter(Cancellation);
        foreach (string name in Select([.. Chosen.Engine.Commands.Keys], ByteString.ToUnicode, Name, "command"))
        {
            if (ShouldProcess(ByteString.ToUnicode(name)))
            {
                Chosen.Engine.Commands = new(Chosen.Engine.Commands.Where(command => command.Key != name));
            }
        }
    }
}
