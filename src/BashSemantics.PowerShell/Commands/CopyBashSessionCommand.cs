using BashSemantics.Sessions;

namespace BashSemantics.Commands;

[Cmdlet(VerbsCommon.Copy, "BashSession")]
[OutputType(typeof(BashSession))]
public sealed class CopyBashSessionCommand : BashCmdlet
{
    [Parameter(Position = 0, ValueFromPipeline = true)]
    [ValidateNotNull]
    [ToSession]
    [ArgumentCompleter(typeof(SessionCompleter))]
    public BashSession? Session { get; set; }

    [Parameter(Position = 1)]
    [ValidateSessionName]
    public string? Name { get; set; }

    private protected override void Process()
    {
        BashSession source = Session ?? ModuleState.Current.Implied;
        Emit(new BashSession(ModuleState.Current, Name, host => source.Engine.Copy(host, Cancellation)));
    }
}
