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
        List<ShellFunction> doomed = [];
        foreach (ShellFunction function in SelectFunctions(Name))
        {
            string name = ByteString.ToUnicode(function.Name.Text);
            if (function.Has(VariableFlags.ReadOnly))
            {
                WriteError(Errors.From(new HostException(HostError.ReadOnly, $"The bash function '{function.Name}' is readonly."), name));
            }
            else if (ShouldProcess(name))
            {
                doomed.Add(function);
            }
        }

        // In one edit, since each edit rebuilds the modules that lose commands.
        Chosen.Edit(shell => doomed.ForEach(function => shell.Functions[function.Name] = null), Cancellation);
    }
}
