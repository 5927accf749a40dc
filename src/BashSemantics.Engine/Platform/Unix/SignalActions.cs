namespace BashSemantics.Engine.Platform.Unix;

/// <summary>How the host process takes its signals.</summary>
internal static unsafe class SignalActions
{
    public const nint Default = 0, Ignore = 1;

    /// <summary>The length of the largest <c>sigset_t</c>, in longs.</summary>
    public const int SetLength = 16;

    public static bool IsIgnored(int signal) => HasAction(signal, Ignore);

    public static bool IsDefault(int signal) => HasAction(signal, Default);

    private static bool HasAction(int signal, nint wanted)
    {
        // The handler is the first field of struct sigaction on every Unix that we run on.
        nint* action = stackalloc nint[2 * SetLength];
        return LibcProcesses.GetSignalAction(signal, null, action) == 0 && *action == wanted;
    }
}
