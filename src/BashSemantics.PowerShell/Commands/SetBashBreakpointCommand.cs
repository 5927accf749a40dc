using BashSemantics.Engine.Hosting;
using BashSemantics.Engine.Hosting.Values;
using BashSemantics.Engine.Hosting.Watches;
using BashSemantics.Engine.Text;
using BashSemantics.Sessions;

namespace BashSemantics.Commands;

[Cmdlet(VerbsCommon.Set, "BashBreakpoint", DefaultParameterSetName = nameof(Line))]
[OutputType(typeof(BashBreakpoint))]
public sealed class SetBashBreakpointCommand : BashCmdlet
{
    [Parameter(Mandatory = true, Position = 0, ParameterSetName = nameof(Line))]
    [SupportsWildcards]
    public string[] Path { get; set; } = [];

    [Parameter(Mandatory = true, Position = 1, ParameterSetName = nameof(Line))]
    [ValidateRange(1, int.MaxValue)]
    public int[] Line { get; set; } = [];

    [Parameter(Mandatory = true, ParameterSetName = nameof(Function))]
    [ArgumentCompleter(typeof(FunctionCompleter))]
    public string[] Function { get; set; } = [];

    [Parameter(Mandatory = true, ParameterSetName = nameof(Variable))]
    [ArgumentCompleter(typeof(VariableCompleter))]
    public string[] Variable { get; set; } = [];

    [Parameter]
    public ScriptBlock? Action { get; set; }

    private protected override void Process()
    {
        PausePoint[] places =
        [
            .. from path in Path
               from file in ScriptPaths.FindFiles(SessionState, path, isLiteral: false)
               from line in Line
               select AtLine(file, line),
            .. Function.Select(name => new PausePoint { Function = ByteString.FromUnicode(name) }),
            .. Variable.Select(name => new PausePoint { Variable = HostVariables.ValidName(ByteString.FromUnicode(name)) }),
        ];
        Array.ForEach(places, place => Emit(ModuleState.Current.Breakpoints.Add(place, Action)));
    }

    private PausePoint AtLine(string file, int line)
    {
        var place = new PausePoint { File = HostPath.ToShell(file), Line = line };
        int? found = place.FindLine();
        if (found != line)
        {
            string effect = found is int other ? $"stop at line {Integers.ToText(other)}" : "never be hit";
            WriteWarning($"No command starts on line {Integers.ToText(line)} of '{file}', so the breakpoint will {effect}.");
        }

        return place;
    }
}
