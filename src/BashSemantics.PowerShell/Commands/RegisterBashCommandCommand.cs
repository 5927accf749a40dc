using BashSemantics.Calls;
using BashSemantics.Engine.Text;

namespace BashSemantics.Commands;

[Cmdlet(VerbsLifecycle.Register, "BashCommand")]
[OutputType(typeof(void))]
public sealed class RegisterBashCommandCommand : SessionItemCmdlet
{
    [Parameter(Mandatory = true, Position = 0, ValueFromPipelineByPropertyName = true)]
    public string Name { get; set; } = "";

    [Parameter(Mandatory = true, Position = 1, ValueFromPipelineByPropertyName = true)]
    public ScriptBlock ScriptBlock { get; set; } = null!;

    private protected override void Process()
    {
        string name = ByteString.FromUnicode(Name);
        if (name.AsSpan().ContainsAny('/', '\0'))
        {
            throw Errors.Invalid($"'{Name}' cannot be a command's name: bash takes a name with a slash for a file.");
        }

        bool isHidden;
        using (BashSession.Visit visit = Chosen.Enter(Cancellation))
        {
            Chosen.Engine.Commands = new(Chosen.Engine.Commands) { [name] = RegisteredCommand.Create(ScriptBlock) };
            isHidden = visit.Shell.FindBuiltin(name) is not null;
        }

        if (isHidden)
        {
            WriteWarning($"'{Name}' is a bash builtin, which comes before registered commands.");
        }
    }
}
