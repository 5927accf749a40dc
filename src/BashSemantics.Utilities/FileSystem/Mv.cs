namespace BashSemantics.Utilities.FileSystem;

/// <summary><c>mv</c>: renames files, or moves them to another file system.</summary>
internal sealed class Mv() : Transfer("f|force i|interactive no-clobber|n u|update")
{
    protected override bool Send(string source, string target)
    {
        if (!Check(Files.Stat(source, followLink: false, out FileStatus status), "stat", source))
        {
            return false;
        }

        if (Files.Stat(target, followLink: false, out FileStatus existing) == Errno.None)
        {
            if (!MayOverwrite(status, target, existing))
            {
                return true;
            }

            if (IsSameFile(source, status, target, existing))
            {
                return RefuseSameFile(source, target);
            }

            if (!KindsAgree(source, status, target, existing))
            {
                return false;
            }
        }

        if (status.Kind == FileKind.Directory && IsInsideItself(source, target))
        {
            return Fail($"cannot move {PathQuoting.Always(source)} to a subdirectory of itself, {PathQuoting.Always(target)}");
        }

        Errno error = Disk.Rename(Files.Resolve(source), Files.Resolve(target));
        bool moved = error == Errno.CrossDevice
            ? MoveByCopying(source, target)
            : Check(error, $"move {PathQuoting.Always(source)} to", target);
        if (moved)
        {
            Announce(source, "->", target, "renamed ");
        }

        return moved;
    }

    /// <summary>Where names ignore case, <c>mv a A</c> names one file twice, and is a real rename.</summary>
    private bool IsSameFile(string source, in FileStatus status, string target, in FileStatus existing)
    {
        string from = Locate(source);
        string to = Locate(target);
        return from == to || (!from.Equals(to, StringComparison.OrdinalIgnoreCase)
            && (status.IsSameFile(existing)
            || (Files.Stat(source, followLink: true, out FileStatus behind) == Errno.None && behind.IsSameFile(existing))));
    }

    /// <summary>The copy gets its name only when it is whole, and the source goes only after that.</summary>
    private bool MoveByCopying(string source, string target)
    {
        var remover = new Remover(this) { Recursive = true, IgnoresMissing = true };
        string staged = TemporaryFile.NameIn(this, Paths.DirectoryName(target));
        if (new Copier(this, Attributes.All) { Recursive = true }.Copy(source, staged, followLink: false)
            && Check(Disk.Rename(staged, Files.Resolve(target)), $"move {PathQuoting.Always(source)} to", target))
        {
            return remover.Remove(source);
        }

        remover.Remove(staged);
        return false;
    }
}
