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
        List<string> names = [.. Commands.Registered.Select(command => command.Name)];
        foreach (string name in Select(names, ByteString.ToUnicode, Name, "command"))
        {
            if (ShouldProcess(ByteString.ToUnicode(name)))
            {
                EditCommands(table => table.WithoutRegistered(name));
            }
        }
    }
}
