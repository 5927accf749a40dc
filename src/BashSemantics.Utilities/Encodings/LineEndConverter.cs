namespace BashSemantics.Utilities.Encodings;

/// <summary><c>dos2unix</c> and <c>unix2dos</c>: change the line ends of files in place, or of a stream.</summary>
internal sealed class LineEndConverter(
    bool toDos) : Utility(
        "b|keep-bom f|force F|follow-symlink k|keepdate l|newline m|add-bom n|newfile o|oldfile q|quiet r|remove-bom R|replace-symlink "
        + "s|safe S|skip-symlink")
{
    private static ReadOnlySpan<byte> Mark => [0xEF, 0xBB, 0xBF];

    private string Format => toDos ? "DOS" : "Unix";

    protected override void Run()
    {
        if (Operands.Count == 0)
        {
            using Input input = RequireInput("-");
            if (!Convert(input, Out))
            {
                Tell("Skipping binary file stdin");
                Status = 1;
            }
        }
        else if (Options.Last("n", "o") == "n")
        {
            if (Operands.Count % 2 != 0)
            {
                throw new UtilityException($"target of file {Operands[^1]} not specified in new-file mode");
            }

            foreach (string[] pair in Operands.Chunk(2))
            {
                ConvertFile(pair[0], pair[1]);
            }
        }
        else
        {
            Operands.ForEach(path => ConvertFile(path, path));
        }
    }

    private void Tell(string message)
    {
        if (!Options.Has("q"))
        {
            Warn(message);
        }
    }

    private void ConvertFile(string source, string target)
    {
        Errno error = Files.Stat(source, followLink: true, out FileStatus status);
        if (error != Errno.None)
        {
            Tell($"{source}: {error.Message()}");
            Status = Options.Has("q") ? 0 : (int)error;
        }

        if (error != Errno.None || status.Kind != FileKind.Regular)
        {
            Tell($"Skipping {source}, not a regular file.");
            return;
        }

        string? linkChoice = Files.IsLink(target) ? Options.Last("F", "R", "S") ?? "S" : null;
        if (linkChoice == "S")
        {
            Tell($"Skipping symbolic link {target}.");
            return;
        }

        string path = linkChoice == "F" ? FileSystem.Canonical.Resolve(Files, target) : target;
        using var converted = TemporaryFile.Create(this, Paths.DirectoryName(path));
        using (Input input = RequireInput(source))
        {
            if (!Convert(input, converted.Output))
            {
                Tell($"Skipping binary file {source}");
                return;
            }

            if (input.Failed)
            {
                return;
            }
        }

        Tell(source == target
            ? $"converting file {source} to {Format} format..."
            : $"converting file {source} to file {target} in {Format} format...");
        error = source == target ? converted.Replace(path, status) : converted.Replace(path, status.Mode & ~Files.Umask);
        if (Check(error, "replace", target) && Options.Has("k"))
        {
            Disk.SetTimes(Files.Resolve(path), status.Accessed, status.Modified, followLink: true);
        }
    }

    /// <summary>Returns false on meeting a byte that text does not have.</summary>
    private bool Convert(Input input, Output output)
    {
        bool hadMark = TakeMark(input, out Encoding? wide);
        if (Options.Has("m") || (hadMark && (Options.Last("b", "r") is { } choice ? choice == "b" : toDos)))
        {
            output.Write(Mark);
        }

        using Input? narrowed = wide is null
            ? null
            : new Input(new InputText(Files.Platform, Encoding.UTF8.GetBytes(wide.GetString(input.ReadToEnd()))), input.Name, this);
        input = narrowed ?? input;
        bool checks = Options.Last("f", "s") != "f";
        bool doubles = Options.Has("l");
        ReadOnlySpan<byte> lineEnd = toDos ? "\r\n"u8 : "\n"u8;
        for (long number = 1; input.TryReadLine((byte)'\n', out Span<byte> line); number++)
        {
            if (checks && FirstBinary(line) is byte odd)
            {
                Tell($"Binary symbol 0x{odd:X2} found at line {number}");
                return false;
            }

            bool hadReturn = input.LineWasEnded && line is [.., (byte)'\r'];
            output.Write(hadReturn ? line[..^1] : line);
            if (input.LineWasEnded)
            {
                output.Write(lineEnd);
            }

            if (input.LineWasEnded && doubles && (toDos || hadReturn))
            {
                output.Write(lineEnd);
            }
        }

        return true;
    }

    /// <param name="wide">The encoding, if the mark is one of UTF-16.</param>
    private static bool TakeMark(Input input, out Encoding? wide)
    {
        while (input.Buffered.Length < Mark.Length && input.Fill())
        {
        }

        wide = input.Buffered switch { [0xFF, 0xFE, ..] => Encoding.Unicode, [0xFE, 0xFF, ..] => Encoding.BigEndianUnicode, _ => null };
        ReadOnlySpan<byte> mark = wide is null ? Mark : wide.Preamble;
        if (!input.Buffered.StartsWith(mark))
        {
            return false;
        }

        input.Take(mark.Length);
        return true;
    }

    private static byte? FirstBinary(ReadOnlySpan<byte> line)
    {
        while (line.IndexOfAnyInRange((byte)0, (byte)31) is >= 0 and int at)
        {
            if (line[at] is not ((byte)'\t' or (byte)'\r' or (byte)'\f'))
            {
                return line[at];
            }

            line = line[(at + 1)..];
        }

        return null;
    }
}
