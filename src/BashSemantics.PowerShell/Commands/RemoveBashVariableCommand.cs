using BashSemantics.Engine.Hosting;
using BashSemantics.Values;

namespace BashSemantics.Commands;

[Cmdlet(VerbsCommon.Remove, "BashVariable", SupportsShouldProcess = true)]
[OutputType(typeof(void))]
public sealed class RemoveBashVariableCommand : SessionItemCmdlet
{
    [Parameter(Mandatory = true, Position = 0, ValueFromPipeline = true, ValueFromPipelineByPropertyName = true)]
    [SupportsWildcards]
    [ArgumentCompleter(typeof(VariableCompleter))]
    public string[] Name { get; set; } = [];

    [Parameter]
    [ValidateNotNullOrEmpty]
    public string? Key { get; set; }

    private protected override void Process()
    {
        foreach (VariablePlace place in SelectPlaces(Name, Key))
        {
            if (ShouldProcess(place.ToString()))
            {
                Guard(() => Edit(session => Remove(session, place)));
            }
        }
    }

    private static void Remove(SessionAccess session, VariablePlace place)
    {
        if (place.Key is null)
        {
            session.RemoveVariable(place.Name);
        }
        else
        {
            session.SetElement(place.Name, place.Key, value: null);
        }
    }
}
