using BashSemantics.Sessions;

namespace BashSemantics.Commands;

[Cmdlet(VerbsCommon.Get, "BashBreakpoint")]
[OutputType(typeof(BashBreakpoint))]
public sealed class GetBashBreakpointCommand : BashCmdlet
{
    [Parameter(Position = 0, ValueFromPipeline = true)]
    public int[]? Id { get; set; }

    [Parameter]
    [SupportsWildcards]
    public string[]? Path { get; set; }

    [Parameter]
    public string[]? Function { get; set; }

    [Parameter]
    public string[]? Variable { get; set; }

    private protected override void Process()
    {
        List<string>? files = Path?.SelectMany(path => ScriptPaths.FindFiles(SessionState, path, isLiteral: false)).ToList();
        foreach (BashBreakpoint breakpoint in ModuleState.Current.Breakpoints.All.ToList())
        {
            if (Id?.Contains(breakpoint.Id) != false && Passes(files, breakpoint.Path) && Passes(Function, breakpoint.Function)
                && Passes(Variable, breakpoint.Variable))
            {
                Emit(breakpoint);
            }
        }
    }

    private static bool Passes(IEnumerable<string>? wanted, string? value) => wanted is null || wanted.Contains(value);
}
