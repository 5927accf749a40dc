using BashSemantics.Engine.Hosting;
using BashSemantics.Engine.State;

namespace BashSemantics.Commands;

[Cmdlet(VerbsCommon.Remove, "BashVariable", SupportsShouldProcess = true)]
[OutputType(typeof(void))]
public sealed class RemoveBashVariableCommand : SessionItemCmdlet
{
    [Parameter(Mandatory = true, Position = 0, ValueFromPipeline = true, ValueFromPipelineByPropertyName = true)]
    [SupportsWildcards]
    [ArgumentCompleter(typeof(VariableCompleter))]
    public string[] Name { get; set; } = [];

    private protected override void Process()
    {
        foreach (Name name in SelectVariables(Name))
        {
            if (ShouldProcess(name.Text))
            {
                Guard(() => Chosen.Edit(shell => HostVariables.Remove(shell, name), Cancellation));
            }
        }
    }
}
