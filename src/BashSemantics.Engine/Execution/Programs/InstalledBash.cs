using System.Collections.Concurrent;
using BashSemantics.Engine.Platform;
using BashSemantics.Engine.State;

namespace BashSemantics.Engine.Execution;

/// <summary>Tells a bash that is too old for today's scripts, as macOS's 3.2 is. The file is read for that, and not run.</summary>
internal static class InstalledBash
{
    private const int LargestRead = 8 << 20;

    private static readonly ConcurrentDictionary<string, bool> Known = [];

    public static bool IsOlderThan4(FileContext files, string path)
    {
        if (OperatingSystem.IsMacOS() && path == "/bin/bash")
        {
            return true;
        }

        if (files.Stat(path, followLink: true, out FileStatus status) != Errno.None || status.Kind != FileKind.Regular
            || status.Size > LargestRead)
        {
            return false;
        }

        return Known.GetOrAdd($"{status.Device} {status.Inode} {status.Size} {status.Changed}", _ =>
            ScriptReader.ReadBytes(files, path, LargestRead, CancellationToken.None, out ArraySegment<byte> content) == Errno.None
            && (HasOldNumberAfter("@(#)Bash version "u8, content) || HasOldNumberAfter("GNU bash, version "u8, content)));
    }

    private static bool HasOldNumberAfter(ReadOnlySpan<byte> label, ReadOnlySpan<byte> content) =>
        content.IndexOf(label) is >= 0 and int at && content[(at + label.Length)..] is [>= (byte)'1' and <= (byte)'3', (byte)'.', ..];
}
