namespace BashSemantics.Utilities.FileSystem;

/// <summary><c>ln</c>: makes hard and symbolic links.</summary>
internal sealed class Ln() : Transfer("d|F|directory f|force i|interactive s|symbolic n|no-dereference r|relative L|logical P|physical")
{
    private bool IsSymbolic => Options.Has("s");

    private bool FollowsSource => Options.Last("L", "P") == "L";

    protected override void Run()
    {
        if (Options.Has("r") && !IsSymbolic)
        {
            throw new UtilityException("cannot do --relative without --symbolic");
        }

        if (Operands.Count == 1 && !Options.HasAny("t", "T"))
        {
            Operands.Add(".");
        }

        base.Run();
    }

    protected override bool IsTargetDirectory(string path) => StatusOf(path, followLink: !Options.Has("n")) is { Kind: FileKind.Directory };

    protected override string TargetIn(string directory, string source) => Paths.Join(directory, Paths.BaseName(source));

    protected override bool Send(string source, string target)
    {
        if (!IsSymbolic && !MayLinkTo(source))
        {
            return false;
        }

        if (Options.Has("r"))
        {
            source = RelativeSource(source, target);
        }

        if (StatusOf(target, followLink: false) is not { } existing || !(Options.HasAny("f", "i") || Backups is not null))
        {
            return Link(source, target, replaces: false, backup: null);
        }

        if (existing.Kind == FileKind.Directory)
        {
            return Fail($"{target.QuotedIfNeeded()}: cannot overwrite directory");
        }

        if (WouldLoseSource(source, target, existing))
        {
            return RefuseSameFile(source, target);
        }

        if (Options.Last("f", "i") == "i" && !Confirm($"replace {target.Quoted()}?"))
        {
            return true;
        }

        return WithBackup(source, target, backup => Link(source, target, replaces: true, backup));
    }

    private bool MayLinkTo(string source)
    {
        if (Files.Stat(source, FollowsSource, out FileStatus status) is not Errno.None and var error)
        {
            return Fail($"failed to access {source.Quoted()}", error);
        }

        return status.Kind != FileKind.Directory || Options.Has("d")
            || Fail($"{source.QuotedIfNeeded()}: hard link not allowed for directory");
    }

    private string RelativeSource(string source, string target) =>
        Paths.Relative(Canonical.Resolve(Files, source), Paths.DirectoryName(Locate(target)));

    private bool WouldLoseSource(string source, string target, in FileStatus existing)
    {
        if (!IsSymbolic)
        {
            return Locate(source) == Locate(target) || ((FollowsSource || Backups is null) && LeadsTo(source, target));
        }

        if (Backups is not null || existing.Kind == FileKind.SymbolicLink)
        {
            return false;
        }

        // With -r the text is already as the link will read it, from its own directory.
        return LeadsTo(Options.Has("r") ? Paths.Join(Paths.DirectoryName(target), source) : source, target);
    }

    private bool Link(string source, string target, bool replaces, string? backup)
    {
        string original = FollowsSource ? Canonical.Resolve(Files, source) : Files.Resolve(source);
        Errno Create(string path) => IsSymbolic ? Disk.CreateSymbolicLink(source, path) : Disk.CreateHardLink(original, path);
        Errno error = replaces ? TemporaryFile.CreateOver(this, target, Create) : Create(Files.Resolve(target));
        string pair = $"{target.Quoted()} {(IsSymbolic ? "->" : "=>")} {source.Quoted()}";
        if (error != Errno.None)
        {
            bool blamesTarget = IsSymbolic ? source != "" : error is Errno.Exists or Errno.NoSpace or Errno.ReadOnlyFileSystem;
            return Fail($"failed to create {(IsSymbolic ? "symbolic" : "hard")} link {(blamesTarget ? target.Quoted() : pair)}", error);
        }

        if (Verbose)
        {
            Out.WriteLine(backup is null ? pair : $"{backup.Quoted()} ~ {pair}");
        }

        return true;
    }
}
