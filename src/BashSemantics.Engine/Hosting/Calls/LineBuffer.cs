using System.Text;
using System.Text.Unicode;
using BashSemantics.Engine.Platform;
using BashSemantics.Engine.State;
using BashSemantics.Engine.Text;

namespace BashSemantics.Engine.Hosting.Calls;

/// <summary>Holds one stream's bytes until they make a line, or until the call ends.</summary>
/// <param name="mayBeFromProgram">Whether a real program may have written them.</param>
internal sealed class LineBuffer(int mostBytes = int.MaxValue, Func<bool>? mayBeFromProgram = null)
{
    private ByteQueue held = new([]);

    public bool IsEmpty => held.Count == 0;

    private bool MayBeFromProgram => OperatingSystem.IsWindows() && mayBeFromProgram?.Invoke() == true;

    /// <summary>
    /// A byte that is not UTF-8 becomes a lone surrogate, and turns back on its way into a script. But Windows' programs write in the
    /// console's code page, so a line of theirs that is not UTF-8 is read in that, as PowerShell would read it.
    /// </summary>
    public static string Decode(ReadOnlySpan<byte> bytes, bool mayBeFromProgram = false)
    {
        string text = ByteString.FromBytes(bytes);
        if (OperatingSystem.IsWindows() && mayBeFromProgram && !Utf8.IsValid(bytes)
            && Console.OutputEncoding is var console && console.CodePage != Encoding.UTF8.CodePage)
        {
            return string.Join('\n', text.Split('\n').Select(line => ByteString.ToBytes(line))
                .Select(line => (Utf8.IsValid(line) ? Encoding.UTF8 : console).GetString(line)));
        }

        return ByteString.ToUnicode(text);
    }

    public void Add(ReadOnlySpan<byte> bytes)
    {
        if ((long)held.Count + bytes.Length > mostBytes)
        {
            new ShellLimits { CapturedBytes = mostBytes }.CheckCaptured(long.MaxValue);
        }

        held.Append(bytes);
    }

    /// <summary>
    /// Takes the next line from what is held and the start of <paramref name="bytes"/>, or holds them all and returns null.
    /// </summary>
    public string? NextLine(ref ReadOnlySpan<byte> bytes)
    {
        int end = bytes.IndexOf((byte)'\n');
        if (end < 0)
        {
            Add(bytes);
            return null;
        }

        ReadOnlySpan<byte> line = bytes[..end];
        bytes = bytes[(end + 1)..];
        if (!IsEmpty)
        {
            Add(line);
            line = held.Span;
            held.Clear();
        }

        return Decode(line is [.. var start, (byte)'\r'] ? start : line, MayBeFromProgram);
    }

    /// <summary>All the lines that the bytes complete, and at the end of a stream the unfinished one too.</summary>
    public List<string> TakeLines(ReadOnlySpan<byte> bytes, bool isEnd)
    {
        List<string> lines = [];
        while (NextLine(ref bytes) is { } line)
        {
            lines.Add(line);
        }

        if (isEnd && !IsEmpty)
        {
            lines.Add(TakeText());
        }

        return lines;
    }

    public string TakeText()
    {
        string text = Decode(held.Span, MayBeFromProgram);
        held.Clear();
        return text;
    }

    public byte[] ToBytes() => held.Span.ToArray();
}
