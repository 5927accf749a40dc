using BashSemantics.Utilities.Time;

namespace BashSemantics.Utilities.Archives;

/// <summary><c>gzip</c>, <c>gunzip</c> and <c>zcat</c>. A file is removed only once its counterpart is whole.</summary>
/// <param name="implied">The flags that the name stands for.</param>
internal sealed class Gzip(params string[] implied) : Utility(
    "# fast best c|stdout|to-stdout d|decompress|uncompress f|force k|keep l|list n|no-name N|name q|quiet|silent r|recursive rsyncable "
    + "S|suffix= synchronous t|test v|verbose")
{
    private const int Warning = 2;

    private readonly byte[] block = new byte[1 << 16];
    private readonly List<(long Packed, long Size, long Overhead)> listed = [];

    private bool Unpacks => Options.HasAny("d", "t", "l");

    private string Suffix => Options.Value("S") ?? ".gz";

    protected override List<string> Arguments() => [.. implied, .. base.Arguments()];

    protected override void Run()
    {
        if (Suffix == "" || Suffix.Contains('/'))
        {
            throw new UtilityException($"invalid suffix '{Suffix}'");
        }

        foreach (string name in InputNames)
        {
            if (name == "-")
            {
                ConvertStandardInput();
            }
            else
            {
                bool lacksSuffix = Unpacks && StatusOf(name, followLink: false) is null && PlainName(name) is null;
                ConvertPath(lacksSuffix ? name + Suffix : name, named: true);
            }
        }

        if (listed.Count > 1 && !Options.Has("q"))
        {
            WriteRow(listed.Sum(file => file.Packed), listed.Sum(file => file.Size), listed[^1].Overhead, "", "(totals)");
        }
    }

    private static string Ratio(long packed, long size) =>
        string.Create(CultureInfo.InvariantCulture, $"{(size == 0 ? 0 : 100.0 * (size - packed) / size),5:0.0}%");

    private void Caution(string message)
    {
        if (!Options.Has("q"))
        {
            Warn(message);
        }

        if (Status == 0)
        {
            Status = Warning;
        }
    }

    /// <summary>The name without its suffix, or null if it has none.</summary>
    private string? PlainName(string name)
    {
        string? suffix = Array.Find([Suffix, ".gz", ".z", "-gz", "-z", "_z", ".tgz", ".taz"],
            suffix => name.EndsWith(suffix, StringComparison.OrdinalIgnoreCase) && Paths.BaseName(name).Length > suffix.Length);
        return suffix is null ? null : name[..^suffix.Length] + (suffix is ".tgz" or ".taz" ? ".tar" : "");
    }

    private void ConvertStandardInput()
    {
        if (!Options.Has("f") && Files.Descriptors[Unpacks ? 0 : 1] is { IsTerminal: true })
        {
            throw new UtilityException($"compressed data not {(Unpacks ? "read from" : "written to")} a terminal. Use -f to force it.");
        }

        using Input input = RequireInput("-");
        Convert(input, inPlace: false);
    }

    private void ConvertPath(string path, bool named)
    {
        LimitException.ProbeStack();
        bool inPlace = !Options.HasAny("c", "t", "l"), force = Options.Has("f");
        Errno error = Files.Stat(path, followLink: force || !inPlace, out FileStatus status);
        if (error != Errno.None || status.Kind == FileKind.SymbolicLink)
        {
            Fail(path, error == Errno.None ? Errno.LinkLoop : error);
        }
        else if (status.Kind == FileKind.Directory)
        {
            ConvertDirectory(path);
        }
        else if (inPlace && status.Kind != FileKind.Regular)
        {
            Caution($"{path} is not a directory or a regular file - ignored");
        }
        else if (inPlace && !force && status.Links > 1)
        {
            Caution($"{path} has {status.Links - 1} other link{(status.Links > 2 ? "s" : "")} -- file ignored");
        }
        else if ((inPlace || (!named && Unpacks)) && (PlainName(path) is null) == Unpacks && (Unpacks || !force))
        {
            if (named && Unpacks && !Options.Has("q"))
            {
                Caution($"{path}: unknown suffix -- ignored");
            }
            else if (named && !Options.Has("q"))
            {
                Warn($"{path} already has {Path.GetExtension(path)} suffix -- unchanged");
            }
        }
        else
        {
            using Input? input = OpenInput(path);
            if (input is not null)
            {
                Convert(input, inPlace);
            }
        }
    }

    private void ConvertDirectory(string path)
    {
        if (!Options.Has("r"))
        {
            Caution($"{path} is a directory -- ignored");
        }
        else if (Check(Disk.List(Files.Resolve(path), out List<DirectoryEntry> entries), "read", path))
        {
            entries.ForEach(entry => ConvertPath(Paths.Join(path, entry.Name), named: false));
        }
    }

    private void Convert(Input input, bool inPlace)
    {
        string label = input.Name == "-" ? "stdin" : input.Name;
        try
        {
            if (!Unpacks)
            {
                Deliver(input, inPlace ? input.Name + Suffix : null, input.File.Status.Modified, output => Pack(input, output!));
            }
            else if (!inPlace && Options.Has("f") && !Options.HasAny("t", "l") && !input.Peek(2).StartsWith(GzipReader.Magic))
            {
                input.CopyTo(Out);
            }
            else
            {
                Unpack(input, inPlace, label);
            }
        }
        catch (InvalidDataException damage)
        {
            WriteError("\n");
            Fail($"{label}: {damage.Message}");
        }
    }

    private string Pack(Input input, Output output)
    {
        int level = Options.Last("#", "fast", "best") switch
        {
            "fast" => 1,
            "best" => 9,
            "#" => Options.Value("#")![^1] - '0' is > 0 and int digit ? digit : throw UtilityException.Usage("invalid option -- '0'"),
            _ => GzipWriter.DefaultLevel,
        };
        bool keepsName = Options.Last("n", "N") != "n";
        long time = keepsName && input.File.Status is { Kind: FileKind.Regular } status ? Moment.FromFileTime(status.Modified).Seconds : 0;
        using var writer = new GzipWriter(output, level, keepsName && input.Name != "-" ? Paths.BaseName(input.Name) : null, time);
        while (input.TryReadBlock(out Span<byte> bytes))
        {
            writer.Write(bytes);
        }

        writer.Finish();
        return Ratio(writer.PackedSize, writer.Size);
    }

    private void Unpack(Input input, bool inPlace, string label)
    {
        using var reader = new GzipReader(input);
        reader.StartMember();
        string target = input.Name == "-" ? "stdout" : PlainName(input.Name) ?? input.Name;
        long time = input.File.Status.Modified;
        if (Options.Last("n", "N") == "N")
        {
            // Only the last part of a stored name counts, so that it cannot lead elsewhere.
            string name = reader.StoredName?.Split('/', '\\')[^1] ?? "";
            target = name is "" or "." or ".." || Disk.RootLength(name) > 0
                ? target
                : input.Name[..(input.Name.LastIndexOf('/') + 1)] + name;
            time = reader.StoredTime == 0 ? time : new Moment(reader.StoredTime).FileTime;
        }

        long size = 0;
        Deliver(input, inPlace ? target : null, time, output =>
        {
            for (int count; (count = reader.Read(block)) > 0; size += count)
            {
                output?.Write(block.AsSpan(0, count));
            }

            return output is null ? " OK" : Ratio(input.TotalRead - reader.Overhead, size);
        });
        if (Options.Has("l"))
        {
            string facts = $"defla {reader.Checksum:x8} {Moment.FromFileTime(time).Format(Moment.RecentFormat, Zone)} ";
            WriteRow(input.TotalRead, size, reader.Overhead, facts, target);
            listed.Add((input.TotalRead, size, reader.Overhead));
        }

        if (reader.HasTrailingGarbage)
        {
            Caution($"{label}: decompression OK, trailing garbage ignored");
        }
    }

    private void WriteRow(long packed, long size, long overhead, string facts, string name)
    {
        const string MoreHeadings = "method  crc     date  time  ";
        int width = Options.Has("v") ? MoreHeadings.Length : 0;
        if (listed.Count == 0 && !Options.Has("q"))
        {
            Out.WriteLine($"{MoreHeadings[..width]}{"compressed",19} {"uncompressed",19}  ratio uncompressed_name");
        }

        Out.WriteLine($"{facts.PadRight(width)[..width]}{packed,19} {size,19} {Ratio(packed - overhead, size)} {name}");
    }

    /// <param name="target">Null for stdout, or for nowhere when testing.</param>
    /// <param name="write">Returns what <c>-v</c> is to say.</param>
    private void Deliver(Input input, string? target, long time, Func<Output?, string> write)
    {
        string? note = target is null ? write(Options.HasAny("t", "l") ? null : Out) : WriteFile(input, target, time, write);
        if (note is not null && Options.Has("v") && !Options.Has("l"))
        {
            WriteError(input.Name == "-" ? $"{note}\n" : $"{input.Name}:\t{note}\n");
        }
    }

    private string? WriteFile(Input input, string target, long time, Func<Output?, string> write)
    {
        FileStatus source = input.File.Status;
        if (StatusOf(target, followLink: false) is { } existing && (!Options.Has("f") || existing.IsSameFile(source)))
        {
            Caution($"{target} already exists;\tnot overwritten");
            return null;
        }

        using var file = TemporaryFile.Create(this, Paths.DirectoryName(target));
        string note = write(file.Output);
        file.Output.Flush();
        if (input.Failed || (Options.Has("synchronous") && !Check(Tools.Synchronize(file.Output.File!), "write", target))
            || !Check(file.Replace(target, source), "create", target))
        {
            return null;
        }

        Disk.SetTimes(Files.Resolve(target), source.Accessed, time, followLink: false);
        if (Options.Has("k"))
        {
            return $"{note} -- created {target}";
        }

        Check(Disk.RemoveFile(Files.Resolve(input.Name)), "remove", input.Name);
        return $"{note} -- replaced with {target}";
    }
}
