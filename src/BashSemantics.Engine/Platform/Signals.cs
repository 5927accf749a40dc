using System.Globalization;

namespace BashSemantics.Engine.Platform;

/// <summary>Signal numbers and names. They are Linux's on every OS; other platforms translate at the seam.</summary>
internal static class Signals
{
    public const int Hangup = 1, Interrupt = 2, Quit = 3, Kill = 9, Pipe = 13, Alarm = 14, Terminate = 15;
    public const int Child = 17, Continue = 18, Stop = 19;
    public const int LastStop = 22, Last = 64;
    private const int RealTimeFirst = 34;

    private static readonly string[] Names =
        ("EXIT HUP INT QUIT ILL TRAP ABRT BUS FPE KILL USR1 SEGV USR2 PIPE ALRM TERM STKFLT CHLD CONT STOP TSTP TTIN TTOU URG XCPU XFSZ "
        + "VTALRM PROF WINCH IO PWR SYS").Split(' ');

    /// <summary>The name without <c>SIG</c>, or null for a number that has none.</summary>
    public static string? Name(int signal) => signal switch
    {
        >= 0 and < 32 => Names[signal],
        RealTimeFirst => "RTMIN",
        > RealTimeFirst and < 50 => $"RTMIN+{signal - RealTimeFirst}",
        >= 50 and < Last => $"RTMAX-{Last - signal}",
        Last => "RTMAX",
        _ => null,
    };

    /// <summary>A number, or a name in any case with or without <c>SIG</c>. Returns -1 for anything else.</summary>
    public static int Parse(string text)
    {
        if (int.TryParse(text, NumberStyles.Integer, CultureInfo.InvariantCulture, out int number))
        {
            return number is >= 0 and <= Last ? number : -1;
        }

        bool prefixed = text.StartsWith("SIG", StringComparison.OrdinalIgnoreCase);
        for (int signal = prefixed ? 1 : 0; signal <= Last; signal++)
        {
            if (Name(signal) is { } name && text.AsSpan(prefixed ? 3 : 0).Equals(name, StringComparison.OrdinalIgnoreCase))
            {
                return signal;
            }
        }

        return -1;
    }

    /// <summary>Whether a process that neither traps nor ignores the signal ends.</summary>
    public static bool IsFatalByDefault(int signal) => signal is not (0 or (>= Child and <= 23) or 28);

    public static ulong Bit(int signal) => 1UL << (signal - 1);

    /// <summary>What a shell reports about a job that the signal ended.</summary>
    public static string Description(int signal) => signal switch
    {
        Hangup => "Hangup",
        Interrupt => "Interrupt",
        Quit => "Quit",
        4 => "Illegal instruction",
        5 => "Trace/breakpoint trap",
        6 => "Aborted",
        7 => "Bus error",
        8 => "Floating point exception",
        Kill => "Killed",
        10 => "User defined signal 1",
        11 => "Segmentation fault",
        12 => "User defined signal 2",
        Pipe => "Broken pipe",
        Alarm => "Alarm clock",
        Terminate => "Terminated",
        24 => "CPU time limit exceeded",
        25 => "File size limit exceeded",
        _ => $"Signal {signal}",
    };
}
