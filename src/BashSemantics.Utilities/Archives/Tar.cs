namespace BashSemantics.Utilities.Archives;

/// <summary><c>tar</c>: chooses the operation, and runs it over the archive.</summary>
internal sealed class Tar() : Utility(
    "c|create x|extract|get t|list r|append u|update d|diff|compare delete f|file= C|directory= v|verbose z|gzip|gunzip j|bzip2 J|xz zstd "
    + "I|use-compress-program= a|auto-compress O|to-stdout T|files-from= null verbatim-files-from exclude= X|exclude-from= exclude-vcs "
    + "exclude-backups wildcards no-wildcards anchored no-anchored ignore-case no-ignore-case wildcards-match-slash "
    + "no-wildcards-match-slash strip-components= transform|xform= show-transformed-names P|absolute-names h|dereference hard-dereference "
    + "no-recursion recursion one-file-system remove-files ignore-failed-read newer-mtime= sort= mtime= clamp-mtime owner= group= mode= "
    + "numeric-owner H|format= posix b|blocking-factor= i|ignore-zeros k|keep-old-files skip-old-files keep-newer-files overwrite "
    + "U|unlink-first no-overwrite-dir keep-directory-symlink m|touch p|preserve-permissions|same-permissions no-same-permissions "
    + "same-owner o|no-same-owner full-time utc force-local no-xattrs no-acls no-selinux delay-directory-restore warning= "
    + "B|read-full-records S|sparse pax-option= one-top-level=?",
    troubleStatus: 2)
{
    private TarNames names = null!;

    private long RecordSize => TarHeader.BlockSize * Math.Min(NumberOption("b", 20, "Invalid blocking factor", minimum: 1), 1 << 20);

    private TarFormat Format => Options.Choice("H", "gnu", "oldgnu", "ustar", "pax", "posix") switch
    {
        "ustar" => TarFormat.Ustar,
        "pax" or "posix" => TarFormat.Pax,
        _ => Options.Has("posix") ? TarFormat.Pax : TarFormat.Gnu,
    };

    /// <summary>In <c>tar cfz out.tgz</c>, the first word's letters are flags, whose values follow in turn.</summary>
    protected override List<string> Arguments()
    {
        var words = new Queue<string>(base.Arguments());
        List<string> arguments = [.. Variable("TAR_OPTIONS")?.Split(' ', StringSplitOptions.RemoveEmptyEntries) ?? []];
        foreach (char letter in words.TryPeek(out string? first) && !first.StartsWith('-') ? words.Dequeue() : "")
        {
            arguments.Add($"-{letter}");
            if ("bCfHITX".Contains(letter))
            {
                arguments.Add(words.TryDequeue(out string? value)
                    ? value
                    : throw UtilityException.Usage($"Old option '{letter}' requires an argument."));
            }
        }

        return [.. arguments, .. words];
    }

    protected override void Run()
    {
        string operation = Array.FindAll(["c", "x", "t", "r", "u", "d", "delete"], Options.Has) switch
        {
            [] => throw UtilityException.Usage("You must specify one of the '-cdtrux' or '--delete' options"),
            [var only] => only,
            _ => throw UtilityException.Usage("You may not specify more than one '-cdtrux' or '--delete' option"),
        };

        // What builds use to make pax archives reproducible holds already: no times are written in extended headers.
        if (Options.Values("pax-option").SelectMany(list => list.Split(',')).FirstOrDefault(option =>
            option is not ("delete=atime" or "delete=ctime") && !option.StartsWith("exthdr.name=", StringComparison.Ordinal)) is { } other)
        {
            throw new UtilityException($"--pax-option={other} is not supported");
        }

        names = new TarNames(this);
        try
        {
            Action<string> run = operation switch { "c" or "r" or "u" => Store, "delete" => _ => Delete(), _ => Read };
            run(operation);
        }
        catch (InvalidDataException damage)
        {
            Warn(damage.Message);
            throw new UtilityException("Error is not recoverable: exiting now");
        }

        if (Status > 1)
        {
            Warn("Exiting with failure status due to previous errors");
        }
    }

    private void Store(string operation)
    {
        if (operation == "c" && names.Operands.Count == 0 && !Options.Has("T"))
        {
            throw UtilityException.Usage("Cowardly refusing to create an empty archive");
        }

        var packer = new TarPacker(this, names);
        if (operation == "c")
        {
            TarFile.Write(this, (stream, archive) => Pack(packer, new TarWriter(stream, Format), archive));
        }
        else
        {
            Append(packer, onlyNewer: operation == "u");
        }

        if (Options.Has("remove-files") && Status == 0)
        {
            packer.RemoveStoredFiles();
        }
    }

    private void Pack(TarPacker packer, TarWriter writer, FileStatus archive)
    {
        packer.Pack(writer, archive);
        writer.Finish(RecordSize);
    }

    private Input OpenForChange(OpenMode mode)
    {
        string name = TarFile.NameOf(this);
        if (name == "-")
        {
            throw UtilityException.Usage("Options '-ru' and '--delete' are incompatible with '-f -'");
        }

        TarFile.ThrowIfUnopened(this, Files.Open(name, OpenMode.Read | OpenMode.Write | mode, Cancellation, out OpenFile? file));
        var input = new Input(file!, name, this);
        if ((TarFile.Compressor(this) ?? TarFile.Recognize(input)) is null)
        {
            return input;
        }

        input.Dispose();
        throw new InvalidDataException("Cannot update compressed archives");
    }

    private void Append(TarPacker packer, bool onlyNewer)
    {
        using Input input = OpenForChange(OpenMode.Create);
        var reader = new TarReader(new InputStream(input), ignoresZeros: false);
        for (bool more = !input.AtEnd; more && reader.Next() is { } member;)
        {
            if (onlyNewer)
            {
                packer.KnownTimes[member.Name] = member.Modified;
            }
        }

        input.File.Seek(reader.EndOfMembers, SeekOrigin.Begin);
        using var output = new Output(input.File.Retain(), Cancellation);
        Pack(packer, new TarWriter(new OutputStream(output), Format, reader.EndOfMembers), input.File.Status);
        output.Flush();
    }

    private void Delete()
    {
        using Input input = OpenForChange(0);
        string path = FileSystem.Canonical.Resolve(Files, input.Name);
        using var rest = TemporaryFile.Create(this, Paths.DirectoryName(path));
        var reader = new TarReader(new InputStream(input), ignoresZeros: false);
        var writer = new TarWriter(new OutputStream(rest.Output), TarFormat.Gnu);
        while (reader.Next() is { } member)
        {
            if (names.Operands.Count == 0 || Select(member) is null)
            {
                writer.Start(member);
                reader.CopyContent(writer.Write);
            }
        }

        writer.Finish(RecordSize);
        FileStatus status = input.File.Status;
        input.Dispose();
        UtilityException.ThrowIfFailed(rest.Replace(path, status), $"{input.Name}: Cannot write");
        ReportMissing();
    }

    private void Read(string operation)
    {
        var unpacker = new TarUnpacker(this, names);
        if (operation == "x" && Options.Has("P"))
        {
            throw new UtilityException("--absolute-names is not supported with -x: nothing is extracted outside the folder");
        }

        try
        {
            TarFile.Read(this, stream => ReadMembers(new TarReader(stream, Options.Has("i")), unpacker, operation));
        }
        finally
        {
            unpacker.Finish();
        }

        ReportMissing();
    }

    private void ReadMembers(TarReader reader, TarUnpacker unpacker, string operation)
    {
        if (operation == "x")
        {
            unpacker.ExtractorFor(names.Folder);
        }

        while (reader.Next() is { } member)
        {
            switch (Select(member), operation)
            {
                case ({ } folder, "x"):
                    unpacker.Extract(member, folder, reader);
                    break;
                case ({ } folder, "d"):
                    unpacker.Compare(member, folder, reader);
                    break;
                case (not null, _):
                    unpacker.List(member);
                    break;
            }
        }
    }

    /// <summary>The folder in which the member is wanted, or null if it is not.</summary>
    private string? Select(Member member)
    {
        List<TarNames.Operand> matching = names.Operands.FindAll(operand => operand.Matches(member.Name));
        matching.ForEach(operand => operand.WasFound = true);
        if (names.IsExcluded(member.Name))
        {
            return null;
        }

        return names.Operands.Count == 0 ? names.Folder : matching.FirstOrDefault()?.Folder;
    }

    private void ReportMissing()
    {
        foreach (TarNames.Operand operand in names.Operands.Where(operand => !operand.WasFound))
        {
            Fail($"{operand.Name}: Not found in archive");
        }
    }
}
