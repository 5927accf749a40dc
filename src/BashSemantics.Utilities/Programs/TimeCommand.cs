using System.Diagnostics;

namespace BashSemantics.Utilities.Programs;

/// <summary>The program <c>time</c>, with the figures that can be had: times and the status, but not memory or faults.</summary>
internal sealed class TimeCommand() : Utility("+p|portability f|format= o|output= a|append q|quiet", Launch.OwnFailure)
{
    protected override void Run()
    {
        RequireOperands(1);
        string format = Options.Last("p", "f") == "p"
            ? "real %e\nuser %U\nsys %S"
            : Options.Value("f") ?? NonEmptyVariable("TIME") ?? "%Uuser %Ssystem %Eelapsed %PCPU";

        // A format that cannot be filled is refused before the command runs.
        Report(format, TimeSpan.Zero, default, default);
        using Output? file = Options.Value("o") is { } path ? RequireOutput(path, Options.Has("a")) : null;
        CpuTimes before = Files.Platform.Processes.HostTimes;
        var clock = Stopwatch.StartNew();
        IChildProcess child = Launch.Start(this, Operands, $"cannot run {Operands[0]}");
        ExitState exit = child.Wait(Cancellation);
        CpuTimes used = child.Times, after = Files.Platform.Processes.HostTimes;
        if (child is Engine.State.LogicalProcess)
        {
            used = new CpuTimes(used.User + after.User - before.User, used.System + after.System - before.System);
        }

        string ending = exit switch
        {
            _ when exit.Status == 0 || Options.HasAny("q", "p") => "",
            { Signal: 0 } => $"Command exited with non-zero status {exit.Code}\n",
            _ => $"Command terminated by signal {exit.Signal}\n",
        };
        string report = ending + Report(format, clock.Elapsed, used, exit);
        WriteError(file is null ? report : "");
        file?.Write(report);
        file?.Flush();
        Status = exit.Status;
    }

    private static string Seconds(TimeSpan time) => $"{(long)time.TotalSeconds}.{time.Milliseconds / 10:00}";

    private string Report(string format, TimeSpan elapsed, CpuTimes used, ExitState exit)
    {
        var text = new StringBuilder();
        for (int at = 0; at < format.Length; at++)
        {
            if (format[at] is not ('%' or '\\') || at == format.Length - 1)
            {
                text.Append(format[at]);
                continue;
            }

            text.Append(format.Substring(at++, 2) switch
            {
                "%%" => "%",
                @"\\" => @"\",
                @"\n" => "\n",
                @"\t" => "\t",
                "%e" => Seconds(elapsed),
                "%E" when elapsed.TotalHours >= 1 => $"{(long)elapsed.TotalHours}:{elapsed.Minutes:00}:{elapsed.Seconds:00}",
                "%E" => $"{elapsed.Minutes}:{elapsed.Seconds:00}.{elapsed.Milliseconds / 10:00}",
                "%U" => Seconds(used.User),
                "%S" => Seconds(used.System),
                "%P" => $"{100 * (used.User + used.System).Ticks / Math.Max(1, elapsed.Ticks)}%",
                "%x" => Numbers.Text(exit.Code),
                "%C" => string.Join(' ', Operands),
                var other => throw new UtilityException($"{other} is not supported"),
            });
        }

        return text.Append('\n').ToString();
    }
}
