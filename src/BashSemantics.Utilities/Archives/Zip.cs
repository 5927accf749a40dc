using System.IO.Compression;

namespace BashSemantics.Utilities.Archives;

/// <summary><c>zip</c>: writes a new archive beside the old one, with that one's other entries, and renames it into place.</summary>
internal sealed class Zip() : Utility(
    "# r|recurse-paths q|quiet v|verbose j|junk-paths y|symlinks D|no-dir-entries X|no-extra x|exclude= i|include= m|move d|delete "
    + "u|update f|freshen g|grow filesync @|names-stdin T|test",
    troubleStatus: 16)
{
    private const int BadArchive = 3, NothingToDo = 12, CannotCreate = 15, Unreadable = 18;

    /// <summary>A file up to this size is stored if packing would not shrink it.</summary>
    private const int LargestTried = 1 << 16;

    private readonly Dictionary<string, (string Path, FileStatus Status)> wanted = [];
    private readonly List<(string Path, FileStatus Status)> added = [];
    private NamePatterns excluded = null!, included = null!;
    private string archiveName = "";
    private FileStatus? archiveStatus;

    public override void ReportUnreadable(string name, Errno error, bool opening) =>
        throw new UtilityException($"could not read {name}: {error.Message()}", Unreadable);

    /// <summary><c>-x</c> and <c>-i</c> take all the words up to the next flag.</summary>
    protected override List<string> Arguments()
    {
        List<string> arguments = [];
        string? list = null;
        foreach (string word in base.Arguments())
        {
            if (word is ['-', _, ..] or "@")
            {
                list = word is "-x" or "-i" or "--exclude" or "--include" ? word : null;
                arguments.AddRange(word switch
                {
                    "-FS" => ["--filesync"],
                    "-FSr" or "-rFS" => ["--filesync", "-r"],
                    _ when list is null && word != "@" => [word],
                    _ => [],
                });
            }
            else
            {
                arguments.AddRange(list is null ? [word] : [list, word]);
            }
        }

        return arguments;
    }

    protected override void Run()
    {
        RequireOperands(1);
        archiveName = Operands[0] == "-" || Paths.BaseName(Operands[0]).Contains('.') ? Operands[0] : Operands[0] + ".zip";
        archiveStatus = archiveName == "-" ? null : StatusOf(archiveName, followLink: true);
        excluded = Patterns(Options.Values("x"));
        included = Patterns(Options.Values("i"));
        List<string> names = [.. Operands.Skip(1), .. Options.Has("@") ? ReadLines("-") : []];
        try
        {
            using Input? input = archiveStatus is null ? null : RequireInput(archiveName);
            using ZipArchive? old = input is null ? null : ZipEntries.Open(input, Cancellation);
            List<(ZipArchiveEntry Entry, Member Member)> entries =
                [.. old?.Entries.Select(entry => (entry, ZipEntries.Describe(entry, this))) ?? []];
            if (!(Options.Has("d") ? PlanDeletion(entries, Patterns(names)) : PlanAddition(entries, names)))
            {
                Tell(Options.HasAny("u", "f", "filesync") ? "" : $"\nzip error: Nothing to do! ({archiveName})\n", always: true);
                Status = Options.Has("filesync") ? 0 : NothingToDo;
                return;
            }

            Deliver(stream =>
            {
                Write(stream, entries);

                // Windows does not replace a file that is open.
                input?.Dispose();
            });
        }
        catch (InvalidDataException damage)
        {
            throw new UtilityException($"Zip file structure invalid ({archiveName}): {damage.Message}", BadArchive);
        }

        foreach ((string path, FileStatus status) in Options.Has("m") ? added.OrderByDescending(file => file.Path.Length).ToList() : [])
        {
            _ = status.Kind == FileKind.Directory ? Disk.RemoveDirectory(Files.Resolve(path)) : Disk.RemoveFile(Files.Resolve(path));
        }
    }

    private static bool Shrinks(ReadOnlySpan<byte> content, int level)
    {
        using var packed = new MemoryStream();
        using (var deflater = new DeflateStream(packed, GzipWriter.LevelOf(level), leaveOpen: true))
        {
            deflater.Write(content);
        }

        return packed.Length < content.Length;
    }

    private void Tell(string text, bool always = false)
    {
        if (!always && Options.Has("q"))
        {
            return;
        }

        if (archiveName == "-")
        {
            WriteError(text);
        }
        else
        {
            Out.Write(text);
        }
    }

    private string MemberName(string path)
    {
        path = path[Disk.RootLength(path)..].TrimStart('/');
        while (path.StartsWith("./", StringComparison.Ordinal))
        {
            path = path[2..].TrimStart('/');
        }

        return path;
    }

    private NamePatterns Patterns(List<string> words)
    {
        var patterns = new NamePatterns(this);
        foreach (string pattern in words.SelectMany(word => word.StartsWith('@') ? ReadLines(word[1..]) : [word]))
        {
            patterns.Add(MemberName(pattern));
        }

        return patterns;
    }

    private bool PlanDeletion(List<(ZipArchiveEntry Entry, Member Member)> entries, NamePatterns doomed)
    {
        bool IsDoomed((ZipArchiveEntry Entry, Member Member) item) => doomed.Match(item.Member.Name) && !excluded.Match(item.Member.Name);
        entries.FindAll(IsDoomed).ForEach(item => Tell($"deleting: {item.Member.Name}\n"));
        return entries.RemoveAll(IsDoomed) > 0;
    }

    private bool PlanAddition(List<(ZipArchiveEntry Entry, Member Member)> entries, List<string> names)
    {
        if (names.Count == 0 && Options.HasAny("u", "f"))
        {
            names = [.. entries.Select(item => item.Member.Name).Where(name => StatusOf(name, followLink: true) is not null)];
        }

        names.ForEach(name => Gather(name, []));
        int dropped = Options.Has("filesync") ? entries.RemoveAll(item => !wanted.ContainsKey(item.Member.Name)) : 0;
        foreach (string name in Options.Has("f") ? wanted.Keys.Except(entries.Select(item => item.Member.Name)).ToList() : [])
        {
            wanted.Remove(name);
        }

        foreach ((_, Member member) in Options.HasAny("u", "f") ? entries : [])
        {
            if (wanted.TryGetValue(member.Name, out (string Path, FileStatus Status) file)
                && file.Status.Modified / Clock.NanosecondsPerSecond <= member.Modified / Clock.NanosecondsPerSecond)
            {
                wanted.Remove(member.Name);
            }
        }

        return wanted.Count + dropped > 0;
    }

    private void Gather(string path, List<FileStatus> ancestors)
    {
        LimitException.ProbeStack();
        Cancellation.ThrowIfCancellationRequested();
        FileStatus? found = path == "-" ? new FileStatus(FileKind.Regular, TemporaryFile.Private) : StatusOf(path, !Options.Has("y"));
        if (found is not { Kind: FileKind.Regular or FileKind.Directory or FileKind.SymbolicLink } status
            || ancestors.Exists(ancestor => ancestor.IsSameFile(status)))
        {
            Tell($"\tzip warning: name not matched: {path}\n");
            return;
        }

        bool isDirectory = status.Kind == FileKind.Directory;
        string name = MemberName(isDirectory ? Paths.Join(path, "") : path);
        if (name != "" && !(isDirectory && Options.HasAny("j", "D")) && !excluded.Match(name) && (included.IsEmpty || included.Match(name))
            && archiveStatus?.IsSameFile(status) != true)
        {
            Want(Options.Has("j") ? Paths.BaseName(name) : name, path, status);
        }

        if (isDirectory && Options.Has("r"))
        {
            if (Disk.List(Files.Resolve(path), out List<DirectoryEntry> entries) is not Errno.None and var error)
            {
                ReportUnreadable(path, error, opening: true);
            }

            entries.ForEach(entry => Gather(Paths.Join(path, entry.Name), [.. ancestors, status]));
        }
    }

    private void Want(string name, string path, FileStatus status)
    {
        if (!System.Text.Unicode.Utf8.IsValid(ByteString.ToBytes(name)))
        {
            throw new UtilityException($"a name that is not UTF-8 is not supported: {name.Quoted()}");
        }

        if (!wanted.TryAdd(name, (path, status)) && !wanted[name].Status.IsSameFile(status))
        {
            throw new UtilityException($"cannot repeat names in zip file: {name}");
        }
    }

    private void Deliver(Action<Stream> write)
    {
        if (archiveName == "-")
        {
            write(new OutputStream(Out));
            return;
        }

        string path = archiveStatus is null ? archiveName : FileSystem.Canonical.Resolve(Files, archiveName);
        using var file = TemporaryFile.Create(this, Paths.DirectoryName(path), CannotCreate);
        var stream = new BufferedStream(new SeekingStream(file.Output.File!, Cancellation), 1 << 16);
        write(stream);
        stream.Flush();
        if (Options.Has("T"))
        {
            using Input input = RequireInput(file.Path);
            using ZipArchive written = ZipEntries.Open(input, Cancellation);
            written.Entries.ToList().ForEach(entry => ZipEntries.Copy(entry, null));
            Tell($"test of {archiveName} OK\n");
        }

        UtilityException.ThrowIfFailed(
            file.Replace(path, archiveStatus?.Mode ?? FileSystem.FileModes.ReadWrite & ~Files.Umask), $"could not create {archiveName}",
            CannotCreate);
    }

    private void Write(Stream stream, List<(ZipArchiveEntry Entry, Member Member)> entries)
    {
        using var archive = new ZipArchive(stream, ZipArchiveMode.Create, leaveOpen: true);
        foreach ((ZipArchiveEntry entry, Member member) in entries)
        {
            if (wanted.Remove(member.Name, out (string Path, FileStatus Status) file))
            {
                Tell($"{(Options.Has("f") ? "freshening" : "updating")}: {member.Name} ({Add(archive, stream, member.Name, file)})\n");
                continue;
            }

            ZipArchiveEntry copy =
                archive.CreateEntry(entry.FullName, GzipWriter.LevelOf(ZipEntries.IsStored(entry) ? 0 : GzipWriter.DefaultLevel));
            copy.ExternalAttributes = entry.ExternalAttributes;
            copy.LastWriteTime = entry.LastWriteTime;
            copy.Comment = entry.Comment;
            using Stream content = copy.Open();
            ZipEntries.Copy(entry, content.Write);
        }

        foreach ((string name, (string Path, FileStatus Status) file) in wanted)
        {
            Tell($"  adding: {name} ({Add(archive, stream, name, file)})\n");
        }
    }

    /// <summary>Returns how it was packed.</summary>
    private string Add(ZipArchive archive, Stream stream, string name, (string Path, FileStatus Status) file)
    {
        const int LocalHeaderSize = 30;
        long Position() => (stream as OutputStream)?.Count ?? stream.Position;
        using Input? input = file.Status.Kind == FileKind.Regular ? RequireInput(file.Path) : null;
        int level = Options.Value("#") is { } digits ? digits[^1] - '0' : GzipWriter.DefaultLevel;
        if (input is null || (input.Peek(LargestTried).Length < LargestTried && !Shrinks(input.Buffered, level)))
        {
            level = 0;
        }

        long start = Position() + LocalHeaderSize + name.Length;
        var member =
            new Member(name, file.Status.Kind, file.Status.Mode) { Modified = file.Path == "-" ? Clock.Now : file.Status.Modified };
        using (Stream content = ZipEntries.Create(archive, member, level, Zone).Open())
        {
            content.Write(ByteString.ToBytes(member.Kind == FileKind.SymbolicLink ? LinkText(file.Path) ?? "" : ""));
            while (input is not null && input.TryReadBlock(out Span<byte> block))
            {
                content.Write(block);
            }
        }

        added.Add(file);
        return level == 0 ? "stored 0%" : $"deflated {ZipEntries.PercentSaved(input!.TotalRead, Position() - start)}%";
    }
}
