using BashSemantics.Engine.Hosting.Watches;
using BashSemantics.Sessions;

namespace BashSemantics.Watches;

/// <summary>One runspace's breakpoints, and what happens when a script reaches one.</summary>
internal sealed class Breakpoints(ModuleState state)
{
    private const string RunAction = """
        Microsoft.PowerShell.Core\ForEach-Object $args[0] -InputObject $args[1] -WhatIf:$false | Microsoft.PowerShell.Core\Out-Host
        """;

    private readonly List<BashBreakpoint> all = [];
    private int nextId;

    public ScriptDebugger Debugger { get; } = new();

    public IReadOnlyList<BashBreakpoint> All => all;

    /// <summary>The shell that stands still now. Calls that are made meanwhile do not pause.</summary>
    public BashSession? Paused { get; private set; }

    /// <summary>The last step that the user asked for, which an empty line repeats.</summary>
    public Resumption? LastStep { get; set; }

    public BashBreakpoint Add(PausePoint place, ScriptBlock? action)
    {
        var breakpoint = new BashBreakpoint(nextId++, place, action);
        all.Add(breakpoint);
        Debugger.Breakpoints = [.. Debugger.Breakpoints, place];
        return breakpoint;
    }

    public void Remove(BashBreakpoint breakpoint)
    {
        all.Remove(breakpoint);
        Debugger.Breakpoints = Array.FindAll(Debugger.Breakpoints, place => place != breakpoint.Engine);
    }

    public Resumption? OnPause(PSCmdlet cmdlet, Pause pause)
    {
        Paused = new BashSession(state, "Paused", pause.AsSession, isListed: false);
        try
        {
            List<BashBreakpoint> stopping = all.FindAll(breakpoint => pause.Hits.Contains(breakpoint.Engine)).FindAll(Hit);
            return stopping.Count > 0 || pause.EndsStep ? new DebugPrompt(cmdlet, this, pause).Run(stopping) : null;
        }
        finally
        {
            Paused = null;
        }
    }

    /// <summary>Returns whether to stop at the prompt. As in PowerShell, an action asks for that with <c>break</c>.</summary>
    private bool Hit(BashBreakpoint breakpoint)
    {
        breakpoint.HitCount++;
        if (breakpoint.Action is null)
        {
            return true;
        }

        try
        {
            state.Script(RunAction).Invoke(breakpoint.Action, breakpoint);
            return false;
        }
        catch (LoopFlowException jump)
        {
            return jump is BreakException;
        }
    }
}
