using BashSemantics.Utilities.Time;

namespace BashSemantics.Utilities.Machine;

/// <summary>A column of <c>ps</c>. A negative width aligns it on the left.</summary>
internal sealed record PsColumn(string Heading, int Width, Func<ProcessFacts, IComparable> Value, Func<ProcessFacts, string>? Format = null)
{
    public static PsColumn Named(string name, Utility ps)
    {
        var accounts = new Accounts(ps.Files.Platform);
        string Started(ProcessFacts process, string format) =>
            new Moment(Moment.Now.Seconds - (long)process.Age.TotalSeconds).Format(format, ps.Zone);
        return name switch
        {
            "pid" => new("PID", 5, process => process.Id),
            "ppid" => new("PPID", 5, process => process.ParentId),
            "pgid" or "pgrp" => new(name.ToUpperInvariant(), 5, process => process.GroupId),
            "sid" or "sess" => new(name.ToUpperInvariant(), 5, process => process.SessionId),
            "uid" or "euid" => new(name.ToUpperInvariant(), 5, process => process.User),
            "gid" or "egid" => new(name.ToUpperInvariant(), 5, process => process.Group),
            "user" or "euser" or "uname" => new("USER", -8, process => accounts.User(process.User)),
            "group" => new("GROUP", -8, process => accounts.Group(process.Group)),
            "comm" or "ucomm" => new("COMMAND", -15, process => process.Name),
            "ucmd" => new("CMD", -15, process => process.Name),
            "args" or "command" => new("COMMAND", -27, ProcessList.CommandLine),
            "cmd" => new("CMD", -27, ProcessList.CommandLine),
            "stat" => new("STAT", -4, process => process.State, State),
            "s" or "state" => new("S", -1, process => process.State),
            "tty" or "tt" => new("TT", -8, process => process.Terminal ?? "?"),
            "tname" => new("TTY", -8, process => process.Terminal ?? "?"),
            "ni" or "nice" => new("NI", 3, process => process.Niceness),
            "nlwp" => new("NLWP", 4, process => process.Threads),
            "rss" => new("RSS", 5, process => process.ResidentBytes / 1024),
            "vsz" => new("VSZ", 6, process => process.VirtualBytes / 1024),
            "%cpu" or "pcpu" => new("%CPU", 4, process => Load(process)),
            "c" => new("C", 2, process => (int)Load(process)),
            "%mem" or "pmem" => new("%MEM", 4, process => 100.0 * process.ResidentBytes / GC.GetGCMemoryInfo().TotalAvailableMemoryBytes),
            "time" or "cputime" =>
                new("TIME", 8, process => process.ProcessorTime, process => Duration(process.ProcessorTime, withHours: true)),
            "bsdtime" => new("TIME", 6, process => process.ProcessorTime,
                process => $"{(long)process.ProcessorTime.TotalMinutes}:{process.ProcessorTime.Seconds:00}"),
            "etime" => new("ELAPSED", 11, process => process.Age, process => Duration(process.Age, process.Age.TotalHours >= 1)),
            "etimes" => new("ELAPSED", 7, process => (long)process.Age.TotalSeconds),
            "lstart" => new("STARTED", 24, process => -process.Age, process => Started(process, "%a %b %e %T %Y")),
            "stime" or "start_time" => new(name == "stime" ? "STIME" : "START", -5, process => -process.Age,
                process => Started(process, process.Age.Days == 0 ? "%R" : "%b%d")),
            _ => throw UtilityException.Usage($"unknown user-defined format specifier \"{name}\""),
        };
    }

    public string Text(ProcessFacts process) =>
        Format?.Invoke(process)
            ?? string.Format(CultureInfo.InvariantCulture, Value(process) is double ? "{0:0.0}" : "{0}", Value(process));

    private static double Load(ProcessFacts process) => process.Age > TimeSpan.Zero ? 100 * (process.ProcessorTime / process.Age) : 0;

    private static string State(ProcessFacts process) => process.State + process.Niceness switch { < 0 => "<", > 0 => "N", _ => "" }
        + (process.SessionId == process.Id ? "s" : "") + (process.Threads > 1 ? "l" : "");

    private static string Duration(TimeSpan time, bool withHours) =>
        (time.Days > 0 ? $"{time.Days}-" : "") + (withHours ? $"{time.Hours:00}:" : "") + $"{time.Minutes:00}:{time.Seconds:00}";
}
