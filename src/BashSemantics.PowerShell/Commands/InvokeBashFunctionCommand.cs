using BashSemantics.Calls;
using BashSemantics.Engine.Hosting;
using BashSemantics.Engine.Hosting.Calls;
using BashSemantics.Engine.Text;

namespace BashSemantics.Commands;

[Cmdlet(VerbsLifecycle.Invoke, "BashFunction", SupportsShouldProcess = true)]
[OutputType(typeof(string), typeof(byte[]), typeof(BashResult))]
public sealed class InvokeBashFunctionCommand : InvokeCmdlet
{
    [Parameter(Mandatory = true, Position = 0)]
    [ArgumentCompleter(typeof(FunctionCompleter))]
    public string Name { get; set; } = "";

    private protected override string[] ScriptParameters => [nameof(Name)];

    private protected override CmdletCall? StartMain() =>
        Start(Name, Name, new CallRequest(new FunctionScript(ByteString.FromUnicode(Name)), Isolation.None, new ShellSettings()));
}
