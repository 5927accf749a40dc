namespace BashSemantics.Utilities.FileSystem;

/// <summary><c>mv</c>: renames files, or moves them to another file system.</summary>
internal sealed class Mv() : Transfer("f|force i|interactive no-clobber|n u|update strip-trailing-slashes")
{
    protected override bool Send(string source, string target)
    {
        if (!Check(Files.Stat(source, followLink: false, out FileStatus status), "stat", source))
        {
            return false;
        }

        if (StatusOf(target, followLink: false) is not { } existing || IsChangeOfCase(source, status, target, existing))
        {
            return Move(source, status, target, backup: null);
        }

        string? overwriting = Options.Last("f", "i", "no-clobber");
        if (overwriting == "no-clobber")
        {
            return true;
        }

        if (WouldLoseSource(source, status, target, existing))
        {
            return RefuseSameFile(source, target);
        }

        if (Options.Has("u") && status.Kind != FileKind.Directory && status.Modified <= existing.Modified)
        {
            return true;
        }

        if (overwriting == "i" && !Confirm($"overwrite {target.Quoted()}?"))
        {
            return true;
        }

        if (Backups is null && !KindsAgree(source, status, target, existing))
        {
            return false;
        }

        return WithBackup(source, target, backup => Move(source, status, target, backup));
    }

    /// <summary>Where names ignore case, <c>mv a A</c> names one file twice, and is a real rename.</summary>
    private bool IsChangeOfCase(string source, in FileStatus status, string target, in FileStatus existing)
    {
        if (!status.IsSameFile(existing))
        {
            return false;
        }

        string from = Locate(source);
        string to = Locate(target);
        if (from == to || !ByteString.ToUnicode(from).Equals(ByteString.ToUnicode(to), StringComparison.OrdinalIgnoreCase))
        {
            return false;
        }

        Disk.List(Paths.DirectoryName(to), out List<DirectoryEntry> entries);
        return !entries.Exists(entry => entry.Name == Paths.BaseName(to));
    }

    private bool WouldLoseSource(string source, in FileStatus status, string target, in FileStatus existing)
    {
        if (Locate(source) == Locate(target))
        {
            return true;
        }

        return Backups is null && (status.IsSameFile(existing) || LeadsTo(source, target));
    }

    private bool Move(string source, in FileStatus status, string target, string? backup)
    {
        if (status.Kind == FileKind.Directory && Paths.BaseName(source) is not ("." or "..")
            && Paths.IsWithin(Paths.DirectoryName(Locate(target)), Canonical.Resolve(Files, source)))
        {
            return Fail($"cannot move {source.Quoted()} to a subdirectory of itself, {target.Quoted()}");
        }

        Errno error = Disk.Rename(Files.Resolve(source), Files.Resolve(target));
        if (error == Errno.CrossDevice)
        {
            if (!CopyAcross(source, target))
            {
                return false;
            }

            // The copy is whole, so it stays even if some of the source cannot be removed.
            new Remover(this) { Recursive = true }.Remove(source);
        }
        else if (!Check(error, $"move {source.Quoted()} to", target))
        {
            return false;
        }

        Announce(source, target, backup, "renamed ");
        return true;
    }

    /// <summary>The copy gets its name only when it is whole.</summary>
    private bool CopyAcross(string source, string target)
    {
        string staged = TemporaryFile.NameIn(this, Paths.DirectoryName(target));
        var copier = new Copier(this, new CopyPlan { Preserved = Attributes.All, Recursive = true });
        if (copier.Copy(source, staged) && Check(Disk.Rename(staged, Files.Resolve(target)), $"move {source.Quoted()} to", target))
        {
            return true;
        }

        new Remover(this) { Recursive = true, IgnoresMissing = true }.Remove(staged);
        return false;
    }
}
