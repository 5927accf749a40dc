using BashSemantics.Engine.Hosting.Values;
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
        List<FunctionView> doomed = SelectFunctions(Name).FindAll(function => ShouldProcess(ByteString.ToUnicode(function.Name)));

        // In one edit, since each edit rebuilds the modules that lose commands.
        Edit(session => doomed.ForEach(function => Guard(() => session.RemoveFunction(function.Name))));
    }
}
