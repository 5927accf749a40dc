using BashSemantics.Blocks;
using BashSemantics.Engine.Hosting.Commands;
using BashSemantics.Engine.Text;

namespace BashSemantics.Commands;

[Cmdlet(VerbsLifecycle.Register, "BashCommand")]
[OutputType(typeof(void))]
public sealed class RegisterBashCommandCommand : SessionItemCmdlet
{
    [Parameter(Mandatory = true, Position = 0, ValueFromPipelineByPropertyName = true)]
    public string Name { get; set; } = "";

    [Parameter(Position = 1, ValueFromPipelineByPropertyName = true)]
    [ValidateNotNull]
    public ScriptBlock? ScriptBlock { get; set; }

    [Parameter]
    public SwitchParameter Export { get; set; }

    private protected override void Process()
    {
        if (ScriptBlock is null && BlockCommand.Find(SessionState, Name) is null)
        {
            WriteError(Errors.NotFound($"PowerShell has no command '{Name}'. Give a script block.", Name));
            return;
        }

        BlockCommand block = ScriptBlock is null
            ? new BlockCommand(Name, SessionState)
            : new BlockCommand(ScriptBlock, BlockRole.Command);
        var command = new RegisteredCommand(ByteString.FromUnicode(Name), block, Export);
        EditCommands(table => table.With(command));
        if (Read(session => session.IsBuiltin(command.Name)))
        {
            WriteWarning($"'{Name}' is a bash builtin, which comes before registered commands.");
        }
    }
}
