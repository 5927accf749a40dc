namespace BashSemantics.Commands;

[Cmdlet(VerbsCommon.Get, "BashVariable")]
[OutputType(typeof(BashVariable))]
public sealed class GetBashVariableCommand : SessionItemCmdlet
{
    [Parameter(Position = 0, ValueFromPipeline = true, ValueFromPipelineByPropertyName = true)]
    [SupportsWildcards]
    [ArgumentCompleter(typeof(VariableCompleter))]
    public string[]? Name { get; set; }

    [Parameter]
    public SwitchParameter ValueOnly { get; set; }

    private protected override void Process()
    {
        foreach (BashVariable variable in SelectVariables(Name).ConvertAll(name => new BashVariable(Chosen, name)))
        {
            if (ValueOnly)
            {
                WriteObject(variable.CopyValue());
            }
            else
            {
                Emit(variable);
            }
        }
    }
}
