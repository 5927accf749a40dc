using BashSemantics.Engine.Platform;
using BashSemantics.Engine.Syntax;

namespace BashSemantics.Engine.State;

/// <summary>A command that runs in the background: one process, or the stages of a pipeline.</summary>
/// <param name="number">What <c>%n</c> names; 0 for a process substitution, which only <c>wait $!</c> knows.</param>
internal sealed class Job(int number, IChildProcess[] processes, Command command, bool pipeFail)
{
    public int Number { get; } = number;

    public IChildProcess[] Processes { get; } = processes;

    public string Text => CommandPrinter.Print(command);

    /// <summary>The text of each process.</summary>
    public IEnumerable<string> StageTexts =>
        Processes.Length > 1 && command is Pipeline pipeline ? pipeline.Stages.Select(CommandPrinter.Print) : [Text];

    /// <summary>The shell's directory when the job started.</summary>
    public string Directory { get; set; } = "";

    /// <summary>Whether it started under <c>set -m</c>.</summary>
    public bool HasJobControl { get; set; }

    /// <summary>Null unless it has a process group of its own.</summary>
    public JobGroup? Group { get; init; }

    /// <summary>After <c>disown</c>, <c>wait</c> still knows its id, and succeeds at once.</summary>
    public bool IsDisowned { get; set; }

    /// <summary>Whether <c>jobs</c> has shown it in its present state.</summary>
    public bool WasListed { get; set; }

    /// <summary>The signal with which this shell stopped it, or 0.</summary>
    public int StopSignal { get; set; }

    public bool IsStopped => StopSignal != 0 && !IsDone;

    public bool IsDone => Array.TrueForAll(Processes, process => process.Exit is not null);

    /// <summary>Runs in the shell that started the job, once it notices the end.</summary>
    public Action<ShellState>? CleanUp { get; init; }

    public ExitState Wait(CancellationToken cancellation)
    {
        ExitState result = default;
        foreach (IChildProcess process in Processes)
        {
            ExitState exit = process.Wait(cancellation);
            if (exit.Status != 0 || !pipeFail)
            {
                result = exit;
            }
        }

        return result;
    }
}
