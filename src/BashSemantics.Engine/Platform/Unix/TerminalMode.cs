namespace BashSemantics.Engine.Platform.Unix;

/// <summary>A change to a terminal's <c>struct termios</c>, undone on disposal.</summary>
internal sealed unsafe class TerminalMode(OpenFile terminal, byte[] original) : IDisposable
{
    private const int LargestLayout = 72, Now = 0, Echo = 8;

    private OpenFile? held = terminal.Retain();

    public static TerminalMode? Change(OpenFile terminal, bool echo, bool lineBuffered)
    {
        (int localFlagsAt, int canonical, int echoNewline, int minimumAt, int timeAt) =
            Abi.IsMac ? (24, 0x100, 0x10, 32 + 16, 32 + 17) : (12, 0x2, 0x40, 17 + 6, 17 + 5);
        int descriptor = (int)terminal.GetHandleForProgram();
        byte* settings = stackalloc byte[LargestLayout];
        if (Libc.GetTerminalSettings(descriptor, settings) < 0)
        {
            return null;
        }

        var change = new TerminalMode(terminal, new ReadOnlySpan<byte>(settings, LargestLayout).ToArray());
        ref int flags = ref *(int*)(settings + localFlagsAt);
        flags = echo ? flags | Echo : flags & ~(Echo | echoNewline);
        flags = lineBuffered ? flags | canonical : flags & ~canonical;
        if (!lineBuffered)
        {
            settings[minimumAt] = 1;
            settings[timeAt] = 0;
        }

        _ = Libc.SetTerminalSettings(descriptor, Now, settings);
        return change;
    }

    public void Dispose()
    {
        if (Interlocked.Exchange(ref held, null) is { } file)
        {
            fixed (byte* settings = original)
            {
                _ = Libc.SetTerminalSettings((int)file.GetHandleForProgram(), Now, settings);
            }

            file.Release();
        }
    }
}
