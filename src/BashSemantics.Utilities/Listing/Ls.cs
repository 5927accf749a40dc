namespace BashSemantics.Utilities.Listing;

/// <summary>A file to be listed, under the name that is shown.</summary>
internal sealed record ListedFile(string Name, string Path, FileStatus Status);

/// <summary><c>ls</c>: chooses the files to list. <see cref="ListOrder"/> sorts them and <see cref="ListLayout"/> writes them.</summary>
internal sealed class Ls() : Utility(
    "1 a|all A|almost-all author b|escape B|ignore-backups block-size= c C color=? d|directory f F classify=? file-type format= full-time "
    + "g G|no-group group-directories-first h|human-readable si H|dereference-command-line dereference-command-line-symlink-to-dir hide= "
    + "hyperlink=? indicator-style= i|inode I|ignore= k|kibibytes l L|dereference m n|numeric-uid-gid N|literal o p q|hide-control-chars "
    + "show-control-chars Q|quote-name quoting-style= r|reverse R|recursive s|size S sort= t time= time-style= T|tabsize= u U v w|width= "
    + "x X zero", troubleStatus: 2)
{
    private ListLayout layout = null!;
    private ListOrder order = null!;
    private NamePatterns ignored = null!;
    private bool wroteAny;

    protected override void Run()
    {
        layout = new ListLayout(this);
        order = new ListOrder(this, layout.IsLong);
        ignored = NamePatterns.From(this, "I", options: GlobOptions.LeadingDot);
        if (Options.Has("B"))
        {
            ignored.Add("*~");
            ignored.Add(".*~");
        }

        if (!Options.HasAny("a", "A", "f"))
        {
            Options.Values("hide").ForEach(ignored.Add);
        }

        List<ListedFile> named = [];
        foreach (string path in Operands.Count > 0 ? Operands : ["."])
        {
            if (Check(Files.Stat(Files.WithImpliedSuffix(path), FollowsOperand(path), out FileStatus status), "access", path))
            {
                named.Add(new ListedFile(path, path, status));
            }
        }

        ILookup<bool, ListedFile> opened = order.Sort(named).ToLookup(file => file.Status.Kind == FileKind.Directory && !Options.Has("d"));
        layout.Write([.. opened[false]], peers: named);
        wroteAny = opened[false].Any();
        foreach (ListedFile directory in opened[true])
        {
            ListDirectory(directory, []);
        }
    }

    private bool FollowsOperand(string path) => Options.Last("L", "H", "dereference-command-line-symlink-to-dir") switch
    {
        "L" or "H" => true,
        null when layout.IsLong || Options.HasAny("d", "F") => false,
        _ => Files.IsDirectory(path),
    };

    private void ListDirectory(ListedFile directory, List<FileStatus> ancestors)
    {
        LimitException.ProbeStack();
        Cancellation.ThrowIfCancellationRequested();
        if (ancestors.Exists(ancestor => ancestor.IsSameFile(directory.Status)))
        {
            Fail($"{directory.Path.QuotedIfNeeded()}: not listing already-listed directory");
            return;
        }

        if (Disk.List(Files.Resolve(directory.Path), out List<DirectoryEntry> entries) is not Errno.None and var error)
        {
            Warn($"cannot open directory {directory.Path.Quoted()}: {error.Message()}");
            Status = Math.Max(Status, ancestors.Count == 0 ? 2 : 1);
            return;
        }

        if (Operands.Count > 1 || Options.Has("R"))
        {
            layout.WriteHeading(directory.Path, afterOthers: wroteAny);
        }

        wroteAny = true;
        string? hidden = Options.Last("a", "A", "f");
        if (hidden is "a" or "f")
        {
            entries.InsertRange(0, [new DirectoryEntry(".", FileKind.Directory), new DirectoryEntry("..", FileKind.Directory)]);
        }

        entries.RemoveAll(entry => (hidden is null && entry.Name[0] == '.') || ignored.Match(entry.Name));
        bool needsStatus = layout.NeedsStatus || order.NeedsStatus || Options.HasAny("L", "R");
        List<ListedFile> files =
            order.Sort(entries.ConvertAll(entry => Examine(entry, Paths.Join(directory.Path, entry.Name), needsStatus)));
        layout.WriteTotal(files);
        layout.Write(files, peers: files);
        if (!Options.Has("R"))
        {
            return;
        }

        foreach (ListedFile file in files)
        {
            if (file is { Status.Kind: FileKind.Directory, Name: not ("." or "..") })
            {
                ListDirectory(file, [.. ancestors, directory.Status]);
            }
        }
    }

    private ListedFile Examine(DirectoryEntry entry, string path, bool needsStatus)
    {
        var status = new FileStatus(entry.Kind ?? FileKind.Regular, 0);
        if (needsStatus && Files.Stat(path, Options.Has("L"), out status) is not Errno.None and var error)
        {
            if (layout.NeedsStatus)
            {
                Warn($"cannot access {(path.StartsWith("./", StringComparison.Ordinal) ? path[2..] : path).Quoted()}: {error.Message()}");
                Status = Math.Max(Status, 1);
            }

            Files.Stat(path, followLink: false, out status);
        }

        return new ListedFile(entry.Name, path, status);
    }
}
