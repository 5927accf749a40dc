using BashSemantics.Utilities.FileSystem;
using BashSemantics.Utilities.Machine;
using BashSemantics.Utilities.Time;

namespace BashSemantics.Utilities.Archives;

/// <summary>Walks the files that <c>tar</c> is to store, and makes members of them.</summary>
internal sealed class TarPacker
{
    private readonly Utility tar;
    private readonly Options options;
    private readonly TarNames names;
    private readonly TarListing listing;
    private readonly Accounts accounts;
    private readonly (string Name, uint Id)? user, group;
    private readonly long? fixedTime, newerThan;
    private readonly Dictionary<(ulong Device, ulong Inode), string> firstNames = [];
    private readonly List<FileStatus> ancestors = [];
    private readonly List<(string Path, bool IsDirectory)> stored = [];
    private TarWriter writer = null!;
    private FileStatus archive;
    private bool recursive;

    public TarPacker(Utility tar, TarNames names)
    {
        this.tar = tar;
        this.names = names;
        options = tar.Options;
        listing = new TarListing(tar, toError: TarFile.NameOf(tar) == "-");
        accounts = new Accounts(tar.Files.Platform);
        user = ParseAccount("owner", accounts.UserId, accounts.UserName);
        group = ParseAccount("group", accounts.GroupId, accounts.GroupName);
        fixedTime = ParseTime("mtime");
        newerThan = ParseTime("newer-mtime");
    }

    /// <summary>For <c>-u</c>: the times of the members that are there already.</summary>
    public Dictionary<string, long> KnownTimes { get; } = [];

    public void Pack(TarWriter target, FileStatus archiveStatus)
    {
        writer = target;
        archive = archiveStatus;
        foreach (TarNames.Operand operand in names.Operands)
        {
            recursive = operand.IsRecursive;
            string name = Paths.TrimSlashes(operand.Name);
            Add(operand.Folder == "." || tar.Disk.RootLength(name) > 0 ? name : Paths.Join(operand.Folder, name), name);
        }
    }

    public void RemoveStoredFiles()
    {
        foreach ((string path, bool isDirectory) in stored.Where(file => Paths.BaseName(file.Path) != "."))
        {
            string resolved = tar.Files.Resolve(path);
            tar.Check(isDirectory ? tar.Disk.RemoveDirectory(resolved) : tar.Disk.RemoveFile(resolved), "remove", path);
        }
    }

    /// <summary><c>NAME</c>, <c>ID</c> or <c>NAME:ID</c>.</summary>
    private (string Name, uint Id)? ParseAccount(string flag, Func<string, uint?> idOf, Func<uint, string?> nameOf)
    {
        if (options.Value(flag)?.Split(':', 2) is not { } parts)
        {
            return null;
        }

        if (uint.TryParse(parts[^1], CultureInfo.InvariantCulture, out uint id))
        {
            return (parts is [not "" and var name, _] ? name : nameOf(id) ?? "", id);
        }

        return (parts[0], idOf(parts[0]) ?? 0);
    }

    private long? ParseTime(string flag) => options.Value(flag) switch
    {
        null => null,
        ['.' or '/', ..] path => tar.StatusOf(path, followLink: true)?.Modified
            ?? throw new UtilityException($"{path}: Date sample file not found"),
        var text => DateParser.Parse(text, Moment.Now, tar.Zone)?.FileTime
            ?? throw new UtilityException($"Unknown date format {tar.Quote(text)}"),
    };

    private void ReportUnread(string name, string action, Errno error)
    {
        if (options.Has("ignore-failed-read"))
        {
            tar.Warn($"{name}: Warning: Cannot {action}: {error.Message()}");
        }
        else
        {
            tar.Fail($"{name}: Cannot {action}", error);
        }
    }

    private void Add(string path, string name)
    {
        LimitException.ProbeStack();
        tar.Cancellation.ThrowIfCancellationRequested();
        if (names.IsExcluded(name))
        {
            return;
        }

        if (tar.Files.Stat(path, options.Has("h"), out FileStatus status) is not Errno.None and var error)
        {
            ReportUnread(name, "stat", error);
        }
        else if (status.IsSameFile(archive) && status.Kind == FileKind.Regular)
        {
            tar.Warn($"{name}: file is the archive; not dumped");
        }
        else if (status.Kind == FileKind.Socket)
        {
            tar.Warn($"{name}: socket ignored");
        }
        else if (status.Kind == FileKind.Directory)
        {
            AddDirectory(path, name, status);
        }
        else if (!(status.Modified <= newerThan))
        {
            AddFile(path, name, status);
        }
    }

    private Member Describe(string name, FileStatus status)
    {
        bool isDirectory = status.Kind == FileKind.Directory, numeric = options.Has("numeric-owner");
        name = names.Transform(names.MakeRelative(name, dropsParents: true), 'r');
        UnixFileMode mode = status.Mode;
        if (options.Value("mode") is { } change)
        {
            mode = FileModes.Apply(change, mode, isDirectory, tar.Files.Umask)
                ?? throw new UtilityException("Invalid mode given on option");
        }

        return new Member(isDirectory ? Paths.Join(name, "") : name, status.Kind, mode)
        {
            Modified = fixedTime is long time && (!options.Has("clamp-mtime") || time < status.Modified) ? time : status.Modified,
            User = user?.Id ?? status.User,
            Group = group?.Id ?? status.Group,
            UserName = numeric ? "" : user?.Name ?? accounts.UserName(status.User) ?? "",
            GroupName = numeric ? "" : group?.Name ?? accounts.GroupName(status.Group) ?? "",
        };
    }

    /// <summary>The listing has the name as it was given.</summary>
    private bool Start(Member member, string name)
    {
        if (KnownTimes.TryGetValue(member.Name, out long known)
            && Moment.FromFileTime(member.Modified).Seconds <= Moment.FromFileTime(known).Seconds)
        {
            return false;
        }

        if (!writer.Start(member))
        {
            return tar.Fail($"{name}: file name is too long for the format; not dumped");
        }

        listing.Show(options.Has("show-transformed-names") ? member : member with { Name = name });
        return true;
    }

    private void AddDirectory(string path, string name, FileStatus status)
    {
        if (ancestors.Exists(ancestor => ancestor.IsSameFile(status)))
        {
            ReportUnread(name, "stat", Errno.LinkLoop);
            return;
        }

        Start(Describe(name, status), Paths.Join(name, ""));
        if (!recursive || (options.Has("one-file-system") && ancestors.Count > 0 && ancestors[0].Device != status.Device))
        {
            return;
        }

        if (tar.Disk.List(tar.Files.Resolve(path), out List<DirectoryEntry> entries) is not Errno.None and var error)
        {
            ReportUnread(name, "open", error);
            return;
        }

        if (options.Choice("sort", "none", "name", "inode") == "name")
        {
            entries.Sort((x, y) => string.CompareOrdinal(x.Name, y.Name));
        }

        ancestors.Add(status);
        entries.ForEach(entry => Add(Paths.Join(path, entry.Name), Paths.Join(name, entry.Name)));
        ancestors.RemoveAt(ancestors.Count - 1);
        stored.Add((path, true));
    }

    private void AddFile(string path, string name, FileStatus status)
    {
        Member member = Describe(name, status);
        bool mayBeShared = status.Links > 1 && status.Inode != 0 && !options.Has("hard-dereference");
        bool whole;
        if (mayBeShared && firstNames.TryGetValue((status.Device, status.Inode), out string? first))
        {
            whole = Start(member with { IsHardLink = true, Link = names.Transform(first, 'h') }, name);
        }
        else
        {
            whole = status.Kind switch
            {
                FileKind.Regular => AddContent(path, name, member with { Size = status.Size }),
                FileKind.SymbolicLink => Start(member with { Link = names.Transform(tar.LinkText(path) ?? "", 's') }, name),
                _ => Start(member with { Device = FileTimes.Details(tar, path, status).SpecialDevice }, name),
            };
        }

        if (whole)
        {
            stored.Add((path, false));
        }

        if (whole && mayBeShared)
        {
            firstNames.TryAdd((status.Device, status.Inode), names.MakeRelative(name, dropsParents: true));
        }
    }

    /// <summary>Returns whether the archive now has all that the file holds.</summary>
    private bool AddContent(string path, string name, Member member)
    {
        if (tar.TryOpenInput(path == "-" ? "./-" : path, out Input? opened) is not Errno.None and var error)
        {
            ReportUnread(name, "open", error);
            return false;
        }

        using Input input = opened!;
        if (!Start(member, name))
        {
            return false;
        }

        input.Allowance = member.Size;
        while (input.TryReadBlock(out Span<byte> block))
        {
            writer.Write(block);
        }

        writer.WriteZeros(input.Allowance);
        if (input.Allowance == 0 && input.File.Status.Size == member.Size)
        {
            return true;
        }

        tar.Warn($"{name}: file changed as we read it");
        tar.Status = Math.Max(tar.Status, 1);
        return false;
    }
}
