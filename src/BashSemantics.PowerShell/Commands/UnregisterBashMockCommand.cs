using BashSemantics.Engine.Text;

namespace BashSemantics.Commands;

[Cmdlet(VerbsLifecycle.Unregister, "BashMock", SupportsShouldProcess = true)]
[OutputType(typeof(void))]
public sealed class UnregisterBashMockCommand : SessionItemCmdlet
{
    [Parameter(Mandatory = true, Position = 0, ValueFromPipeline = true, ValueFromPipelineByPropertyName = true)]
    [SupportsWildcards]
    [ArgumentCompleter(typeof(MockCompleter))]
    public string[] Name { get; set; } = [];

    private protected override void Process()
    {
        List<string> names = [.. Commands.Mocks.Select(mock => mock.Name).Distinct()];
        foreach (string name in Select(names, ByteString.ToUnicode, Name, "mock"))
        {
            if (ShouldProcess(ByteString.ToUnicode(name)))
            {
                EditCommands(table => table.WithoutMocks(name));
            }
        }
    }
}
