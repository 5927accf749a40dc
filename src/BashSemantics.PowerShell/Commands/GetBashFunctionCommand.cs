namespace BashSemantics.Commands;

[Cmdlet(VerbsCommon.Get, "BashFunction")]
[OutputType(typeof(BashFunction))]
public sealed class GetBashFunctionCommand : SessionItemCmdlet
{
    [Parameter(Position = 0, ValueFromPipeline = true, ValueFromPipelineByPropertyName = true)]
    [SupportsWildcards]
    [ArgumentCompleter(typeof(FunctionCompleter))]
    public string[]? Name { get; set; }

    private protected override void Process() => SelectFunctions(Name).ForEach(function => Emit(new BashFunction(function, Chosen)));
}
