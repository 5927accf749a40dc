namespace BashSemantics.Engine.Platform.Unix;

/// <summary>A change to a terminal's <c>struct termios</c>, undone on disposal.</summary>
internal sealed unsafe class TerminalMode(OpenFile terminal, byte[] original) : IDisposable
{
    private const int LargestLayout = 72, Now = 0, Echo = 8, CarriageReturnEndsLine = 0x100;

    private OpenFile? held = terminal.Retain();

    private static int LocalFlagsAt => Abi.IsMac ? 24 : 12;

    private static int Canonical => Abi.IsMac ? 0x100 : 0x2;

    private static int EchoNewline => Abi.IsMac ? 0x10 : 0x40;

    /// <summary>Where <c>c_cc[VMIN]</c> is.</summary>
    private static int MinimumAt => Abi.IsMac ? 48 : 23;

    /// <summary>Where <c>c_cc[VTIME]</c> is.</summary>
    private static int TimeAt => Abi.IsMac ? 49 : 22;

    public static TerminalMode? Change(OpenFile terminal, bool echo, bool lineBuffered)
    {
        int descriptor = (int)terminal.GetHandleForProgram();
        byte* settings = stackalloc byte[LargestLayout];
        if (Libc.GetTerminalSettings(descriptor, settings) < 0)
        {
            return null;
        }

        var change = new TerminalMode(terminal, new ReadOnlySpan<byte>(settings, LargestLayout).ToArray());
        ref int inputFlags = ref *(int*)settings;
        ref int localFlags = ref *(int*)(settings + LocalFlagsAt);
        if (echo)
        {
            localFlags |= Echo;
        }
        else
        {
            localFlags &= ~(Echo | EchoNewline);
        }

        if (lineBuffered)
        {
            // .NET turns this off for its own reading of keys, and then Enter ends no line.
            inputFlags |= CarriageReturnEndsLine;
            localFlags |= Canonical;
        }
        else
        {
            localFlags &= ~Canonical;
            settings[MinimumAt] = 1;
            settings[TimeAt] = 0;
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
