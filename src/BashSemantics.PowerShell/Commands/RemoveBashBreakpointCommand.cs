using BashSemantics.Engine.Text;
using BashSemantics.Sessions;
using BashSemantics.Watches;

namespace BashSemantics.Commands;

[Cmdlet(VerbsCommon.Remove, "BashBreakpoint", SupportsShouldProcess = true, DefaultParameterSetName = nameof(Breakpoint))]
[OutputType(typeof(void))]
public sealed class RemoveBashBreakpointCommand : BashCmdlet
{
    [Parameter(Mandatory = true, Position = 0, ValueFromPipeline = true, ParameterSetName = nameof(Breakpoint))]
    public BashBreakpoint[] Breakpoint { get; set; } = [];

    [Parameter(Mandatory = true, Position = 0, ValueFromPipelineByPropertyName = true, ParameterSetName = nameof(Id))]
    public int[] Id { get; set; } = [];

    private protected override void Process()
    {
        Breakpoints breakpoints = ModuleState.Current.Breakpoints;
        foreach (int id in Id.Concat(Breakpoint.Select(breakpoint => breakpoint.Id)))
        {
            if (breakpoints.All.FirstOrDefault(breakpoint => breakpoint.Id == id) is not { } found)
            {
                WriteError(Errors.NotFound($"Cannot find a bash breakpoint with the id {Integers.ToText(id)}.", id));
            }
            else if (ShouldProcess(found.ToString()))
            {
                breakpoints.Remove(found);
            }
        }
    }
}
