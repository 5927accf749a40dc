using System.Text;
using System.Text.Unicode;
using BashSemantics.Engine.Platform;
using BashSemantics.Engine.State;
using BashSemantics.Engine.Text;

namespace BashSemantics.Engine.Execution;

/// <summary>The one place where a file becomes script text, however its author's editor saved it.</summary>
internal sealed record ScriptReader
{
    /// <summary>Reads byte for byte, as bash would.</summary>
    public bool IsStrict { get; init; }

    /// <summary>For files with no byte-order mark.</summary>
    public Encoding? Encoding { get; init; }

    /// <summary>Told the path of a file that is not UTF-8 when no encoding was given. Called on any thread.</summary>
    public Action<string>? OnAmbiguousEncoding { get; init; }

    /// <summary>Reads up to <paramref name="most"/> bytes of a file.</summary>
    public static Errno ReadBytes(FileContext files, string path, int most, CancellationToken cancellation, out ArraySegment<byte> content)
    {
        content = default;
        Errno error = files.Open(path, OpenMode.Read, cancellation, out OpenFile? file);
        return error == Errno.None ? ReadAndRelease(file!, most, cancellation, out content) : error;
    }

    /// <summary>Reads what is left of an open file, within the shell's limit on the size of a value.</summary>
    public static void ReadBytes(ShellState shell, OpenFile file, out ArraySegment<byte> content)
    {
        ReadAndRelease(file.Retain(), MostBytes(shell), shell.Process.Termination, out content);
        shell.Limits.CheckString(content.Count);
    }

    private static int MostBytes(ShellState shell) => (int)Math.Min(Array.MaxLength, shell.Limits.StringBytes + 1L);

    private static Errno ReadAndRelease(OpenFile file, int most, CancellationToken cancellation, out ArraySegment<byte> content)
    {
        content = default;
        try
        {
            byte[] buffer = new byte[Math.Min(most, Math.Max(file.Status.Size + 1, 256))];
            int length = 0;
            while (length < most && file.Read(buffer.AsSpan(length), cancellation) is > 0 and int count)
            {
                cancellation.ThrowIfCancellationRequested();
                length += count;
                Array.Resize(ref buffer, length < buffer.Length ? buffer.Length : (int)Math.Min(most, length * 2L));
            }

            content = new ArraySegment<byte>(buffer, 0, length);
            return Errno.None;
        }
        catch (SystemCallException failure)
        {
            return failure.Error;
        }
        finally
        {
            file.Release();
        }
    }

    /// <summary>Reads a whole file, within the shell's limit on the size of a value.</summary>
    public static Errno ReadBytes(ShellState shell, string path, out ArraySegment<byte> content)
    {
        Errno error = ReadBytes(shell.Files, path, MostBytes(shell), shell.Process.Termination, out content);
        shell.Limits.CheckString(content.Count);
        return error;
    }

    /// <summary>Bash refuses a script that has a NUL in its first line, or in its first two after <c>#!</c>.</summary>
    public static bool IsBinary(string text)
    {
        const int SampleLength = 80;
        ReadOnlySpan<char> sample = text.AsSpan(0, Math.Min(SampleLength, text.Length));
        int end = sample.IndexOfAny('\0', '\n');
        if (end >= 0 && sample[end] == '\n' && sample is ['#', '!', ..])
        {
            sample = sample[(end + 1)..];
            end = sample.IndexOfAny('\0', '\n');
        }

        return text.StartsWith("\u007FELF", StringComparison.Ordinal) || (end >= 0 && sample[end] == '\0');
    }

    public Errno Read(ShellState shell, string path, out string text)
    {
        Errno error = ReadBytes(shell, path, out ArraySegment<byte> content);
        text = error == Errno.None ? Decode(content) : "";
        if (!IsStrict && Encoding is null && Utf16Of(content) is null && !Utf8.IsValid(content) && !IsBinary(text))
        {
            OnAmbiguousEncoding?.Invoke(path);
        }

        return error;
    }

    public string Decode(ReadOnlySpan<byte> content)
    {
        bool marksUtf8 = content.StartsWith<byte>([0xEF, 0xBB, 0xBF]);
        Encoding? encoding = Encoding;
        if (!IsStrict)
        {
            encoding = marksUtf8 ? null : Utf16Of(content) ?? Encoding;
        }

        string text = Normalize(
            encoding is null or UTF8Encoding ? ByteString.FromBytes(content) : ByteString.FromUnicode(encoding.GetString(content)));

        // With CR alone for its line ends, a script that starts with #! would be one long comment.
        bool endsLinesWithCr = !IsStrict && text is ['#', ..] or [.., '\r'] && !text.Contains('\n', StringComparison.Ordinal);
        return endsLinesWithCr ? text.Replace('\r', '\n') : text;
    }

    /// <summary>Drops a byte-order mark and the CR of each CRLF.</summary>
    public string Normalize(string text)
    {
        if (IsStrict)
        {
            return text;
        }

        string unmarked = text is ['\xEF', '\xBB', '\xBF', ..] ? text[3..] : text;
        return unmarked.Replace("\r\n", "\n", StringComparison.Ordinal);
    }

    /// <summary>Without a mark, UTF-16 shows in the NULs between a script's first characters.</summary>
    private static Encoding? Utf16Of(ReadOnlySpan<byte> content) => content switch
    {
        [0xFF, 0xFE, 0, 0, ..] => Encoding.UTF32,
        [0xFF, 0xFE, ..] or [> 8, 0, > 8, 0, > 8, 0, > 8, 0, ..] => Encoding.Unicode,
        [0xFE, 0xFF, ..] or [0, > 8, 0, > 8, 0, > 8, 0, > 8, ..] => Encoding.BigEndianUnicode,
        _ => null,
    };
}
