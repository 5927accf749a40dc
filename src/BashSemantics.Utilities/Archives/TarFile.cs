using BashSemantics.Engine.State;
using BashSemantics.Utilities.Programs;

namespace BashSemantics.Utilities.Archives;

/// <summary>The archive that <c>tar</c> reads or writes. gzip is built in, and other compressors are programs on <c>PATH</c>.</summary>
internal static class TarFile
{
    private static readonly (string Program, string Magic, string[] Suffixes)[] Compressors =
    [
        ("gzip", "\x1F\x8B", [".gz", ".tgz"]), ("bzip2", "BZh", [".bz2", ".tbz", ".tbz2"]), ("xz", "\u00FD7zXZ\0", [".xz", ".txz"]),
        ("zstd", "\x28\xB5\x2F\xFD", [".zst", ".tzst"]),
    ];

    public static string NameOf(Utility tar) => tar.Options.Value("f") ?? tar.NonEmptyVariable("TAPE") ?? "-";

    /// <summary>The compressor's command, if a flag asks for one.</summary>
    public static string? Compressor(Utility tar) => tar.Options.Last("z", "j", "J", "zstd", "I") switch
    {
        "z" => "gzip",
        "j" => "bzip2",
        "J" => "xz",
        "zstd" => "zstd",
        "I" => tar.Options.Value("I"),
        _ => null,
    };

    /// <summary>The compressor whose mark the input starts with. A first member's name may start the same way.</summary>
    public static string? Recognize(Input input)
    {
        Span<byte> start = input.Peek(TarHeader.BlockSize);
        string text = ByteString.FromBytes(start);
        bool isPlain = start.Length == TarHeader.BlockSize && TarHeader.ReadNumber(start[TarHeader.Checksum]) == TarHeader.Sum(start);
        return isPlain ? null : Array.Find(Compressors, known => text.StartsWith(known.Magic, StringComparison.Ordinal)).Program;
    }

    public static Input OpenInput(Utility tar)
    {
        string name = NameOf(tar);
        if (name == "-" && tar.Files.Descriptors[0] is { IsTerminal: true })
        {
            throw new UtilityException("Refusing to read archive contents from terminal (missing -f option?)");
        }

        ThrowIfUnopened(tar, tar.TryOpenInput(name, out Input? input));
        return input!;
    }

    public static void ThrowIfUnopened(Utility tar, Errno error)
    {
        if (error != Errno.None)
        {
            throw new InvalidDataException($"{NameOf(tar)}: Cannot open: {error.Message()}");
        }
    }

    /// <summary>Reads on to the end afterwards, where a compressed file has its check.</summary>
    public static void Read(Utility tar, Action<Stream> read)
    {
        using Input input = OpenInput(tar);
        string? program = Compressor(tar) ?? Recognize(input);
        if (program is null or "gzip")
        {
            using Stream stream = program is null ? new InputStream(input) : new GzipReader(input);
            read(stream);
            stream.CopyTo(Stream.Null);
            return;
        }

        (OpenFile packedReader, OpenFile packedWriter) = MemoryPipe.Create(tar.Files.Platform);
        (OpenFile reader, OpenFile writer) = MemoryPipe.Create(tar.Files.Platform);
        using var unpacked = new Input(reader, program, tar);
        byte[] start = input.Take(input.Buffered.Length).ToArray();
        Feed(start, input.File.Retain(), packedWriter, tar.Cancellation);
        IChildProcess child = Start(tar, $"{program} -d", packedReader, writer);
        using var unpackedStream = new InputStream(unpacked);
        read(unpackedStream);
        unpackedStream.CopyTo(Stream.Null);
        Await(tar, child);
    }

    /// <summary><paramref name="write"/> also gets the archive's own status, so as to leave it out.</summary>
    public static void Write(Utility tar, Action<Stream, FileStatus> write)
    {
        string name = NameOf(tar);
        string? program = Compressor(tar);
        if (tar.Options.Has("a"))
        {
            program ??= Array.Find(Compressors, known => known.Suffixes.Contains(Path.GetExtension(name))).Program;
        }

        if (name == "-" && tar.OutputIsTerminal)
        {
            throw new UtilityException("Refusing to write archive contents to terminal (missing -f option?)");
        }

        // Not the utility's own stdout, which is flushed before every read.
        Output? opened = null;
        ThrowIfUnopened(tar, name == "-" ? Errno.None : tar.TryOpenOutput(name, append: false, out opened));
        using Output output = opened ?? new Output(tar.Files.Descriptors[1]?.Retain(), tar.Cancellation);
        OpenFile file = output.File ?? throw new SystemCallException(Errno.BadDescriptor);
        if (program is null or "gzip")
        {
            using Stream stream = program is null ? new OutputStream(output) : new GzipWriter(output);
            write(stream, file.Status);
            (stream as GzipWriter)?.Finish();
            output.Flush();
            return;
        }

        (OpenFile reader, OpenFile writer) = MemoryPipe.Create(tar.Files.Platform);
        IChildProcess child;
        using (var plain = new Output(writer, tar.Cancellation))
        {
            child = Start(tar, program, reader, file.Retain());
            using var stream = new OutputStream(plain);
            write(stream, file.Status);
            plain.Flush();
        }

        Await(tar, child);
    }

    /// <summary>Copies on another thread, and releases both files. A failure shows as the compressor's.</summary>
    private static void Feed(byte[] start, OpenFile source, OpenFile target, CancellationToken cancellation) => Task.Factory.StartNew(() =>
    {
        try
        {
            target.Write(start, cancellation);
            byte[] block = new byte[1 << 16];
            for (int count; (count = source.Read(block, cancellation)) > 0;)
            {
                target.Write(block.AsSpan(0, count), cancellation);
            }
        }
        catch (Exception failure) when (failure is SystemCallException or OperationCanceledException)
        {
        }
        finally
        {
            source.Release();
            target.Release();
        }
    }, CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default);

    /// <summary>Takes over both files.</summary>
    private static IChildProcess Start(Utility tar, string command, OpenFile input, OpenFile output)
    {
        FileContext files = tar.Files.Copy();
        try
        {
            files.Descriptors.Set(0, input);
            files.Descriptors.Set(1, output);
            List<string> words = [];
            for (int at = 0; QuotedWords.Take(command, ref at, splitsAtBlanks: true) is { } word;)
            {
                words.Add(word);
            }

            IChildProcess? child = null;
            Errno error = words.Count == 0 ? Errno.NoSuchFile : tar.Call.Programs.Start(words, tar.Call.Environment, files, out child);
            return child ?? throw new InvalidDataException($"{words.FirstOrDefault()}: Cannot exec: {error.Message()}");
        }
        finally
        {
            files.Descriptors.CloseAll();
        }
    }

    private static void Await(Utility tar, IChildProcess child)
    {
        if (child.Wait(tar.Cancellation).Status is not 0 and int status)
        {
            throw new InvalidDataException($"Child returned status {status}");
        }
    }
}
