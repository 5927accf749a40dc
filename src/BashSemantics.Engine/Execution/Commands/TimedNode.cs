using System.Diagnostics;
using System.Globalization;
using System.Text;
using BashSemantics.Engine.Platform;
using BashSemantics.Engine.State;
using BashSemantics.Engine.Syntax;

namespace BashSemantics.Engine.Execution;

/// <summary><c>time pipeline</c></summary>
internal sealed class TimedNode(Node pipeline, Pipeline syntax) : Node
{
    private const string DefaultFormat = "\nreal\t%3lR\nuser\t%3lU\nsys\t%3lS", PosixFormat = "real %2R\nuser %2U\nsys %2S";

    private const string ShellFormat = "user\t%2lU\nsys\t%2lS";

    /// <summary>Seconds, cut to the precision; the long form puts minutes in front.</summary>
    public static string Duration(Shell shell, TimeSpan time, int precision, bool isLong)
    {
        string mark = shell.Punctuation?.DecimalMark ?? ".";
        string fraction = precision == 0 ? "" : mark + time.Milliseconds.ToString("D3", CultureInfo.InvariantCulture)[..precision];
        return isLong ? $"{(long)time.TotalMinutes}m{time.Seconds}{fraction}s" : $"{(long)time.TotalSeconds}{fraction}";
    }

    public override int Run(Shell shell)
    {
        if (syntax.Stages.Length == 0 && shell.Is(SetOptions.Posix))
        {
            // With nothing to time, POSIX asks for the shell's times so far.
            CpuTimes used = Used(shell);
            TimeSpan age = DateTimeOffset.UtcNow - DateTimeOffset.FromUnixTimeSeconds(shell.SecondsOrigin);
            Report(shell, FormatFor(shell, ShellFormat), age, used.User, used.System);
            return pipeline.Run(shell);
        }

        long started = Stopwatch.GetTimestamp();
        CpuTimes before = Used(shell);
        int status = pipeline.Run(shell);
        TimeSpan real = Stopwatch.GetElapsedTime(started);
        CpuTimes after = Used(shell);
        if (shell.Flow != Flow.Return)
        {
            Report(shell, FormatFor(shell, DefaultFormat), real, after.User - before.User, after.System - before.System);
        }

        return status;
    }

    private string FormatFor(Shell shell, string usual) => syntax.Timing == Timing.Posix ? PosixFormat : shell.Value("TIMEFORMAT") ?? usual;

    private static CpuTimes Used(Shell shell)
    {
        CpuTimes own = shell.Platform.Processes.HostTimes;
        return new CpuTimes(own.User + shell.ChildTimes.User, own.System + shell.ChildTimes.System);
    }

    private static void Report(Shell shell, string format, TimeSpan real, TimeSpan user, TimeSpan system)
    {
        var text = new StringBuilder();
        for (int i = 0; i < format.Length; i++)
        {
            if (format[i] != '%' || i + 1 == format.Length || format[++i] == '%')
            {
                text.Append(format[i]);
                continue;
            }

            int precision = char.IsAsciiDigit(format[i]) ? Math.Min(3, format[i++] - '0') : 3;
            bool isLong = i < format.Length && format[i] == 'l';
            if (isLong)
            {
                i++;
            }

            char letter = i < format.Length ? format[i] : ' ';
            TimeSpan? time = letter switch
            {
                'R' or 'E' => real,
                'U' => user,
                'S' => system,

                // A percentage prints as that many seconds would. The tick keeps the divisor from being zero.
                'P' => TimeSpan.FromSeconds((user + system) / (real + TimeSpan.FromTicks(1)) * 100),
                _ => null,
            };
            if (time is null)
            {
                shell.Report($"TIMEFORMAT: `{letter}': invalid format character");
                return;
            }

            text.Append(Duration(shell, time.Value, letter == 'P' ? 2 : precision, isLong));
        }

        if (format.Length > 0)
        {
            shell.Output.Write(2, $"{text}\n");
        }
    }
}
