using BashSemantics.Calls;
using BashSemantics.Engine.Hosting;
using BashSemantics.Engine.Text;

namespace BashSemantics.Commands;

[Cmdlet(VerbsLifecycle.Invoke, "BashFunction")]
[OutputType(typeof(string), typeof(byte[]), typeof(BashResult))]
public sealed class InvokeBashFunctionCommand : InvokeCmdlet
{
    [Parameter(Mandatory = true, Position = 0)]
    [ArgumentCompleter(typeof(FunctionCompleter))]
    public string Name { get; set; } = "";

    private protected override CallPump StartMain() =>
        Start(new CallPlan(Name, new FunctionCallBody(ByteString.FromUnicode(Name)), CallPlace.Session, new ShellSettings()));
}
