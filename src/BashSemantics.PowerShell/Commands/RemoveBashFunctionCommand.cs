using BashSemantics.Engine.Hosting;
using BashSemantics.Engine.State;
using BashSemantics.Engine.Text;

namespace BashSemantics.Commands;

[Cmdlet(VerbsCommon.Remove, "BashFunction", SupportsShouldProcess = true)]
[OutputType(typeof(void))]
public sealed class RemoveBashFunctionCommand : SessionItemCmdlet
{
    [Parameter(Mandatory = true, Position = 0, ValueFromPipeline = true, ValueFromPipelineByPropertyName = true)]
    [SupportsWildcards]
    [ArgumentCompleter(typeof(FunctionCompleter))]
    public string[] Name { get; set; } = [];

    private protected override void Process()
    {
        foreach (ShellFunction function in SelectFunctions(Name))
        {
            string name = ByteString.ToUnicode(function.Name.Text);
            if (function.Has(VariableFlags.ReadOnly))
            {
                WriteError(Errors.From(new HostException(HostError.ReadOnly, $"The bash function '{function.Name}' is readonly."), name));
            }
            else if (ShouldProcess(name))
            {
                Chosen.Edit(shell => shell.Functions[function.Name] = null, Cancellation);
            }
        }
    }
}
