using BashSemantics.Import;

namespace BashSemantics.Commands;

[Cmdlet(VerbsCommon.Get, "BashFunction")]
[OutputType(typeof(BashFunction))]
public sealed class GetBashFunctionCommand : SessionItemCmdlet
{
    [Parameter(Position = 0, ValueFromPipeline = true, ValueFromPipelineByPropertyName = true)]
    [SupportsWildcards]
    [ArgumentCompleter(typeof(FunctionCompleter))]
    public string[]? Name { get; set; }

    private protected override void Process()
    {
        SourceFiles sources;
        using (BashSession.Visit visit = Chosen.Enter(Cancellation))
        {
            sources = new SourceFiles(visit.Shell);
        }

        SelectFunctions(Name).ForEach(function => Emit(new BashFunction(function, sources, Chosen)));
    }
}
