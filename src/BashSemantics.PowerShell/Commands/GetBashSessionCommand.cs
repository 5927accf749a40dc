using BashSemantics.Sessions;

namespace BashSemantics.Commands;

[Cmdlet(VerbsCommon.Get, "BashSession", DefaultParameterSetName = nameof(Name))]
[OutputType(typeof(BashSession))]
public sealed class GetBashSessionCommand : BashCmdlet
{
    [Parameter(Position = 0, ValueFromPipeline = true, ParameterSetName = nameof(Name))]
    [SupportsWildcards]
    [ArgumentCompleter(typeof(SessionCompleter))]
    public string[]? Name { get; set; }

    [Parameter(ParameterSetName = nameof(Default))]
    public SwitchParameter Default { get; set; }

    private protected override void Process()
    {
        ModuleState state = ModuleState.Current;
        (Default ? [state.Default] : Select(state.Sessions, session => session.Name, Name, "session", WildcardOptions.IgnoreCase))
            .ForEach(Emit);
    }
}
