using BashSemantics.Values;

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
    [ValidateNotNullOrEmpty]
    public string? Key { get; set; }

    [Parameter]
    public SwitchParameter ValueOnly { get; set; }

    [Parameter]
    public SwitchParameter ExcludeInherited { get; set; }

    private protected override void Process()
    {
        List<VariablePlace> places = SelectPlaces(Name, Key);
        if (ExcludeInherited)
        {
            HashSet<string> own = [.. Read(session => session.NamesSetSinceStart)];
            places.RemoveAll(place => !own.Contains(place.Name));
        }

        foreach (VariablePlace place in places)
        {
            var variable = new BashVariable(Chosen, place.Name, place.Key);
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
