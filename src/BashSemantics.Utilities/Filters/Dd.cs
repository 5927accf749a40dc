using System.Diagnostics;

namespace BashSemantics.Utilities.Filters;

/// <summary><c>dd</c>: copies blocks. It reads no more than it is told to, so the rest of a pipe stays there.</summary>
internal sealed class Dd() : Utility("")
{
    private const long LargestBlock = 1 << 30;

    private static readonly Dictionary<string, string[]?> Keys = new()
    {
        ["if"] = null,
        ["of"] = null,
        ["bs"] = null,
        ["ibs"] = null,
        ["obs"] = null,
        ["count"] = null,
        ["skip"] = null,
        ["seek"] = null,
        ["conv"] = ["lcase", "ucase", "swab", "sync", "excl", "nocreat", "notrunc", "fsync", "fdatasync", "sparse"],
        ["iflag"] = ["fullblock", "count_bytes", "skip_bytes", "binary", "nocache"],
        ["oflag"] = ["append", "seek_bytes", "binary", "nocache", "sync", "dsync"],
        ["status"] = ["none", "noxfer", "progress"],
    };

    private readonly Dictionary<string, string> values = [];
    private readonly HashSet<string> words = [];
    private readonly ByteBuffer pending = new();
    private readonly Records read = new(), written = new();
    private OpenFile? input, output;
    private byte? unswapped;

    protected override void Run()
    {
        Operands.ForEach(TakeOperand);
        int inputSize = BlockSize("ibs"), outputSize = BlockSize("obs");
        long skip = Amount("skip", inputSize) ?? 0, seek = Amount("seek", outputSize) ?? 0;
        long? count = Amount("count", inputSize);
        var clock = Stopwatch.StartNew();
        try
        {
            OpenFiles(seek);
            byte[] block = new byte[inputSize];
            Skip(skip, block);
            Copy(block, outputSize, count);
            if (Has("conv=fsync") || Has("conv=fdatasync") || Has("oflag=sync") || Has("oflag=dsync"))
            {
                Check(output!.Status.Kind == FileKind.Regular ? Tools.Synchronize(output) : Errno.None, "synchronize", Label("of"));
            }
        }
        catch (SystemCallException failure) when (failure.Error != Errno.BrokenPipe)
        {
            Fail($"error copying {Label("if").Quoted()} to {Label("of").Quoted()}", failure.Error);
        }
        finally
        {
            input?.Release();
            output?.Release();
        }

        Report(clock.Elapsed.TotalSeconds);
    }

    private static string Scaled(double bytes, int step)
    {
        int power = 0;
        for (; bytes >= step - 0.5 || power == 0; power++)
        {
            bytes /= step;
        }

        string unit = step == 1000 ? $"{"kMGTPEZY"[power - 1]}B" : $"{Numbers.SizeLetters[power - 1]}iB";
        return $"{bytes.ToString(bytes < 9.95 ? "0.0" : "0", CultureInfo.InvariantCulture)} {unit}";
    }

    private bool Has(string word) => words.Contains(word);

    private string Label(string key) => values.GetValueOrDefault(key) ?? (key == "if" ? "standard input" : "standard output");

    private void TakeOperand(string operand)
    {
        string[] parts = operand.Split('=', 2);
        string key = parts[0] switch { "iseek" => "skip", "oseek" => "seek", _ => parts[0] };
        if (parts.Length < 2 || !Keys.TryGetValue(key, out string[]? choices))
        {
            throw UtilityException.Usage($"unrecognized operand {Quote(operand)}");
        }

        values[key] = parts[1];
        foreach (string word in choices is null ? [] : parts[1].Split(','))
        {
            words.Add(
                choices!.Contains(word) ? $"{key}={word}" : throw UtilityException.Usage($"invalid or unsupported {key}: {Quote(word)}"));
        }
    }

    /// <summary>A product such as <c>2x4K</c>.</summary>
    private long Number(string text, long unit, long least, long most)
    {
        Int128 product = unit;
        foreach (string factor in text.Split('x'))
        {
            string size = factor is [.., <= '9', 'c' or 'w' or 'B'] ? factor[..^1] : factor;
            if (!Numbers.TryParseSize(size, out long value) || product > most)
            {
                throw new UtilityException($"invalid number: {Quote(text)}");
            }

            product *= factor[^1] == 'w' ? (Int128)value * 2 : value;
        }

        return product >= least && product <= most ? (long)product : throw new UtilityException($"invalid number: {Quote(text)}");
    }

    private int BlockSize(string key) =>
        (int)Number(values.GetValueOrDefault("bs") ?? values.GetValueOrDefault(key) ?? "512", 1, 1, LargestBlock);

    private bool CountsBytes(string key) => Has($"iflag={key}_bytes") || Has($"oflag={key}_bytes") || values[key].EndsWith('B');

    /// <summary>In bytes.</summary>
    private long? Amount(string key, int blockSize) =>
        values.TryGetValue(key, out string? text) ? Number(text, CountsBytes(key) ? 1 : blockSize, 0, long.MaxValue) : null;

    private OpenFile Open(string key, int descriptor, OpenMode mode)
    {
        if (!values.TryGetValue(key, out string? path))
        {
            return Files.Descriptors[descriptor]?.Retain() ?? throw new UtilityException($"{Label(key)}: {Errno.BadDescriptor.Message()}");
        }

        UtilityException.ThrowIfFailed(Files.Open(path, mode, Cancellation, out OpenFile? file), $"failed to open {path.Quoted()}");
        return file!;
    }

    private void OpenFiles(long seek)
    {
        input = Open("if", 0, OpenMode.Read);
        output = Open("of", 1, OpenMode.Write | (Has("conv=nocreat") ? 0 : OpenMode.Create) | (Has("conv=excl") ? OpenMode.Exclusive : 0)
            | (Has("oflag=append") ? OpenMode.Append : 0));
        if (values.ContainsKey("of") && !Has("conv=notrunc") && output.Status.Kind == FileKind.Regular)
        {
            UtilityException.ThrowIfFailed(Tools.SetLength(output, seek), $"failed to truncate {Label("of").Quoted()}");
        }

        if (seek > 0 && output.Status.Kind != FileKind.CharacterDevice && output.Seek(seek, SeekOrigin.Current) < 0)
        {
            throw new UtilityException($"{Label("of").Quoted()}: cannot seek: {Errno.IllegalSeek.Message()}");
        }
    }

    private void Skip(long bytes, byte[] block)
    {
        if (bytes > 0 && input!.Seek(bytes, SeekOrigin.Current) >= 0)
        {
            return;
        }

        for (int count = 1; bytes > 0 && count > 0; bytes -= count)
        {
            count = input!.Read(block.AsSpan(0, (int)Math.Min(bytes, block.Length)), Cancellation);
        }
    }

    private void Copy(byte[] block, int outputSize, long? limit)
    {
        bool countsBytes = limit is not null && CountsBytes("count"), fills = Has("iflag=fullblock"), pads = Has("conv=sync");
        bool converts = Has("conv=lcase") || Has("conv=ucase") || Has("conv=swab");
        bool keepsBlocks = values.ContainsKey("bs") && !Has("conv=swab");
        for (long left = limit ?? long.MaxValue; left > 0;)
        {
            Cancellation.ThrowIfCancellationRequested();
            Span<byte> room = block.AsSpan(0, (int)Math.Min(left, block.Length));
            int count = 0;
            for (int more = 1; more > 0 && count < room.Length && (fills || count == 0); count += more)
            {
                more = input!.Read(room[count..], Cancellation);
            }

            if (count == 0)
            {
                break;
            }

            read.Add(count, block.Length);
            left -= countsBytes ? count : block.Length;
            if (pads)
            {
                block.AsSpan(count).Clear();
                count = block.Length;
            }

            Deliver(converts ? Convert(block.AsSpan(0, count)) : block.AsSpan(0, count), outputSize, keepsBlocks);
        }

        if (unswapped is byte last)
        {
            pending.Append(last);
        }

        Write(pending.Span, outputSize);
    }

    private Span<byte> Convert(Span<byte> bytes)
    {
        (char first, int shift) = Has("conv=ucase") ? ('a', 'A' - 'a') : ('A', 'a' - 'A');
        foreach (ref byte value in Has("conv=ucase") || Has("conv=lcase") ? bytes : [])
        {
            value = (byte)(value >= first && value < first + 26 ? value + shift : value);
        }

        if (!Has("conv=swab"))
        {
            return bytes;
        }

        byte[] swapped = unswapped is byte held ? [held, .. bytes] : [.. bytes];
        unswapped = swapped.Length % 2 == 1 ? swapped[^1] : null;
        for (int i = 1; i < swapped.Length; i += 2)
        {
            (swapped[i - 1], swapped[i]) = (swapped[i], swapped[i - 1]);
        }

        return swapped.AsSpan(0, swapped.Length & ~1);
    }

    private void Deliver(ReadOnlySpan<byte> bytes, int size, bool keepsBlocks)
    {
        if (keepsBlocks)
        {
            Write(bytes, size);
            return;
        }

        pending.Append(bytes);
        int start = 0;
        for (; pending.Length - start >= size; start += size)
        {
            Write(pending.Span.Slice(start, size), size);
        }

        if (start > 0)
        {
            pending.DropFirst(start);
        }
    }

    private void Write(ReadOnlySpan<byte> bytes, int size)
    {
        if (bytes.IsEmpty)
        {
            return;
        }

        if (Has("conv=sparse") && !bytes.ContainsAnyExcept((byte)0) && output!.Seek(bytes.Length, SeekOrigin.Current) is > 0 and long end)
        {
            Check(end > output.Status.Size ? Tools.SetLength(output, end) : Errno.None, "extend", Label("of"));
        }
        else
        {
            output!.Write(bytes, Cancellation);
        }

        written.Add(bytes.Length, size);
    }

    private void Report(double seconds)
    {
        if (Has("status=none"))
        {
            return;
        }

        WriteError($"{read.Whole}+{read.Partial} records in\n{written.Whole}+{written.Partial} records out\n");
        if (!Has("status=noxfer"))
        {
            long bytes = written.Bytes;
            string amount = bytes switch
            {
                1 => "1 byte",
                < 1000 => $"{bytes} bytes",
                < 1024 => $"{bytes} bytes ({Scaled(bytes, 1000)})",
                _ => $"{bytes} bytes ({Scaled(bytes, 1000)}, {Scaled(bytes, 1024)})",
            };
            string rate = Scaled(bytes / Math.Max(seconds, 1e-9), 1000);
            WriteError($"{amount} copied, {NumberFormat.Float(seconds, new FormatSpec('g'))} s, {rate}/s\n");
        }
    }

    private sealed class Records
    {
        public long Whole { get; private set; }

        public long Partial { get; private set; }

        public long Bytes { get; private set; }

        public void Add(int length, int blockSize)
        {
            Bytes += length;
            if (length == blockSize)
            {
                Whole++;
            }
            else
            {
                Partial++;
            }
        }
    }
}
