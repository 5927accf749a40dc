namespace BashSemantics.Engine.Platform;

/// <summary>This system's signals. The constants are the same on every one.</summary>
internal static class Signals
{
    public const int Hangup = 1, Interrupt = 2, Quit = 3, Kill = 9, Pipe = 13, Alarm = 14, Terminate = 15;

    /// <summary>No system has a higher one.</summary>
    public const int Last = 64;

    public static int Child => OperatingSystem.IsMacOS() ? 20 : 17;

    public static int Continue => OperatingSystem.IsMacOS() ? 19 : 18;

    public static int Stop => OperatingSystem.IsMacOS() ? 17 : 19;

    private static SignalTable Table => OperatingSystem.IsMacOS() ? SignalTable.Mac : SignalTable.Linux;

    /// <inheritdoc cref="SignalTable.Name"/>
    public static string? Name(int signal) => Table.Name(signal);

    /// <inheritdoc cref="SignalTable.Parse"/>
    public static int Parse(string text) => Table.Parse(text);

    /// <inheritdoc cref="SignalTable.Stops"/>
    public static bool Stops(int signal) => Table.Stops(signal);

    /// <summary>Whether a process that neither traps nor ignores the signal ends.</summary>
    public static bool IsFatalByDefault(int signal) => Table.IsFatalByDefault(signal);

    /// <inheritdoc cref="SignalTable.Description"/>
    public static string Description(int signal) => Table.Description(signal);

    public static ulong Bit(int signal) => 1UL << (signal - 1);
}
