using System.Globalization;

namespace BashSemantics.Engine.Platform;

/// <summary>One system's signals, by name and number.</summary>
internal sealed class SignalTable
{
    private const int RealTimeFirst = 34, RealTimeMiddle = 50;

    private readonly string[] names;

    /// <summary>Each is made when first asked for.</summary>
    private readonly string?[] realTimeNames = new string[Signals.Last + 1];

    private SignalTable(string names, int last)
    {
        this.names = names.Split(' ');
        Last = last;
    }

    /// <summary>Windows, which has no signals, borrows these.</summary>
    public static SignalTable Linux => field ??= new(
        "EXIT HUP INT QUIT ILL TRAP ABRT BUS FPE KILL USR1 SEGV USR2 PIPE ALRM TERM STKFLT CHLD CONT STOP TSTP TTIN TTOU URG XCPU XFSZ "
        + "VTALRM PROF WINCH IO PWR SYS",
        Signals.Last);

    public static SignalTable Mac => field ??= new(
        "EXIT HUP INT QUIT ILL TRAP ABRT EMT FPE KILL BUS SEGV SYS PIPE ALRM TERM URG STOP TSTP CONT CHLD TTIN TTOU IO XCPU XFSZ "
        + "VTALRM PROF WINCH INFO USR1 USR2",
        last: 31);

    public int Last { get; }

    /// <summary>The name without <c>SIG</c>, or null for a number that has none.</summary>
    public string? Name(int signal) => signal switch
    {
        _ when signal < 0 || signal > Last => null,
        _ when signal < names.Length => names[signal],
        < RealTimeFirst => null,
        _ => realTimeNames[signal] ??= RealTimeName(signal),
    };

    /// <summary>A number, or a name in any case with or without <c>SIG</c>. Returns -1 for anything else.</summary>
    public int Parse(string text)
    {
        if (int.TryParse(text, NumberStyles.Integer, CultureInfo.InvariantCulture, out int number))
        {
            return number >= 0 && number <= Last ? number : -1;
        }

        bool prefixed = text.StartsWith("SIG", StringComparison.OrdinalIgnoreCase);
        string wanted = text[(prefixed ? "SIG".Length : 0)..];
        for (int signal = prefixed ? 1 : 0; signal <= Last; signal++)
        {
            if (Name(signal) is { } name && name.Length == wanted.Length && name.Equals(wanted, StringComparison.OrdinalIgnoreCase))
            {
                return signal;
            }
        }

        return -1;
    }

    /// <summary>Whether it stops a process that neither traps nor ignores it.</summary>
    public bool Stops(int signal) => Name(signal) is "STOP" or "TSTP" or "TTIN" or "TTOU";

    /// <summary>Whether it ends such a process.</summary>
    public bool IsFatalByDefault(int signal) => Name(signal) switch
    {
        "EXIT" or "CHLD" or "CONT" or "URG" or "WINCH" or "INFO" => false,
        "IO" => this != Mac,
        _ => !Stops(signal),
    };

    /// <summary>What a shell reports about a job that the signal ended.</summary>
    public string Description(int signal) => Name(signal) switch
    {
        "HUP" => "Hangup",
        "INT" => "Interrupt",
        "QUIT" => "Quit",
        "ILL" => "Illegal instruction",
        "TRAP" => "Trace/breakpoint trap",
        "ABRT" => "Aborted",
        "BUS" => "Bus error",
        "FPE" => "Floating point exception",
        "KILL" => "Killed",
        "USR1" => "User defined signal 1",
        "SEGV" => "Segmentation fault",
        "USR2" => "User defined signal 2",
        "PIPE" => "Broken pipe",
        "ALRM" => "Alarm clock",
        "TERM" => "Terminated",
        "STKFLT" => "Stack fault",
        "XCPU" => "CPU time limit exceeded",
        "XFSZ" => "File size limit exceeded",
        "VTALRM" => "Virtual timer expired",
        "PROF" => "Profiling timer expired",
        "IO" => "I/O possible",
        "PWR" => "Power failure",
        "SYS" => "Bad system call",
        _ when signal >= RealTimeFirst => $"Real-time signal {signal - RealTimeFirst}",
        _ => $"Signal {signal}",
    };

    private string RealTimeName(int signal) => signal switch
    {
        RealTimeFirst => "RTMIN",
        < RealTimeMiddle => $"RTMIN+{signal - RealTimeFirst}",
        _ when signal < Last => $"RTMAX-{Last - signal}",
        _ => "RTMAX",
    };
}
