using System.Management.Automation.Host;
using BashSemantics.Commands;
using BashSemantics.Engine.Hosting.Watches;
using BashSemantics.Engine.Text;
using BashSemantics.Internals;
using BashSemantics.Sessions;
using BashSemantics.Values;

namespace BashSemantics.Watches;

/// <summary>The prompt of a paused script. It has the keys of PowerShell's debugger, and runs all other input as bash.</summary>
internal sealed class DebugPrompt(PSCmdlet cmdlet, Breakpoints breakpoints, Pause pause)
{
    private const int LinesBefore = 5, LinesListed = 16;

    private const string Help = """
         s, stepInto    Run the next command, and stop inside a function, subshell or script
         v, stepOver    Run the next command, with all that it calls
         o, stepOut     Run to the end of this function or file
         c, continue    Run to the next breakpoint
         q, quit        Stop the script, as Ctrl+C does
         k              Show the stack
         l, list        Show the lines around this one; again for the next
         <enter>        Repeat the last step
         ?, h           Show this

        Anything else runs as bash in the paused shell.
        """;

    private readonly BashStackFrame here = new(pause.Place.Innermost);
    private readonly string[] source = pause.ReadSource();
    private int? nextListed;

    private PSHostUserInterface Screen => cmdlet.Host.UI;

    /// <summary>The console host would take its answers from a pipe, and wait there for ever.</summary>
    private bool CanPrompt => !PipelineInternals.IsServerSide(cmdlet) && !(cmdlet.Host.Name == "ConsoleHost" && Console.IsInputRedirected);

    public Resumption Run(List<BashBreakpoint> hits)
    {
        try
        {
            if (CanPrompt)
            {
                hits.ForEach(breakpoint => Screen.WriteLine($"Hit {breakpoint}"));
                Screen.WriteLine(here.ToString());
                Screen.WriteLine($"+ {Show(source.ElementAtOrDefault(here.Line - 1)?.Trim() ?? pause.Place.Command)}");
                return Converse();
            }
        }
        catch (Exception refusal) when (refusal is PSInvalidOperationException or HostException or NotImplementedException)
        {
            // The host is not interactive.
        }

        cmdlet.WriteWarning($"The script has reached a breakpoint ({here}), but this host cannot prompt, so it goes on. Use -Action here.");
        return Resumption.Continue;
    }

    private static string Show(string bytes) => Secrets.Mask(ByteString.ToUnicode(bytes));

    private Resumption Converse()
    {
        while (true)
        {
            Screen.Write("[DBG] bash>> ");
            string input = Screen.ReadLine()?.Trim() ?? "c";
            switch (input)
            {
                case "s" or "stepInto":
                    return Step(Resumption.StepInto);
                case "v" or "stepOver":
                    return Step(Resumption.StepOver);
                case "o" or "stepOut":
                    return Step(Resumption.StepOut);
                case "c" or "continue":
                    breakpoints.LastStep = null;
                    return Resumption.Continue;
                case "q" or "quit":
                    return Resumption.Quit;
                case "" when breakpoints.LastStep is { } again:
                    return again;
                case "":
                    break;
                case "k":
                    pause.Place.Stack().ForEach(frame => Screen.WriteLine(new BashStackFrame(frame).ToString()));
                    break;
                case "l" or "list":
                    List();
                    break;
                case "?" or "h":
                    Screen.WriteLine(Help);
                    break;
                default:
                    RunAsBash(input);
                    break;
            }
        }
    }

    private Resumption Step(Resumption kind)
    {
        breakpoints.LastStep = kind;
        return kind;
    }

    private void List()
    {
        if (source.Length == 0)
        {
            Screen.WriteLine($"The command is in no file: {Show(pause.Place.Command)}");
        }

        int first = nextListed < source.Length ? nextListed.Value : Math.Max(1, here.Line - LinesBefore);
        for (int number = first; number < first + LinesListed && number <= source.Length; number++)
        {
            Screen.WriteLine(FormattableString.Invariant($"{number,5}:{(number == here.Line ? '*' : ' ')} {Show(source[number - 1])}"));
        }

        nextListed = first + LinesListed;
    }

    private void RunAsBash(string text)
    {
        const string Script = """
            $PSNativeCommandUseErrorActionPreference = $false
            & $args[0] -Command $args[1] -Session $args[2] -WhatIf:$false -Confirm:$false | Microsoft.PowerShell.Core\Out-Default
            """;
        try
        {
            ModuleState.Current.Script(Script).Invoke(new CmdletInfo("Invoke-Bash", typeof(InvokeBashCommand)), text, breakpoints.Paused);
        }
        catch (RuntimeException failure) when (failure is not PipelineStoppedException)
        {
            Screen.WriteErrorLine(failure.Message);
        }
    }
}
