namespace BashSemantics.Utilities.FileSystem;

/// <summary><c>cp</c>: copies files and trees.</summary>
internal sealed class Cp() : Transfer(
    "a|archive d H L|dereference P|no-dereference l|link s|symbolic-link no-clobber|n p preserve=? parents r|R|recursive u|update "
    + "f|force i|interactive remove-destination")
{
    private Copier? copier;

    protected override string TargetIn(string directory, string source)
    {
        if (!Options.Has("parents"))
        {
            return base.TargetIn(directory, source);
        }

        for (int slash = source.IndexOf('/', Math.Min(1, source.Length));
            slash > 0 && slash < source.Length - 1;
            slash = source.IndexOf('/', slash + 1))
        {
            if (Files.Stat(source[..slash], followLink: true, out FileStatus parent) == Errno.None)
            {
                Disk.CreateDirectory(Files.Resolve(Paths.Join(directory, source[..slash])), (parent.Mode & ~Files.Umask) | FileModes.Owner);
            }
        }

        return Paths.Join(directory, source.TrimStart('/'));
    }

    protected override bool Send(string source, string target)
    {
        bool recursive = Options.Last("a", "r") is not null;
        string links = Options.Last("a", "d", "P", "H", "L") ?? (recursive && !Options.Has("l") ? "P" : "L");
        copier ??= new Copier(this, Preserved()) { Recursive = recursive, FollowsLinks = links == "L" };
        bool follows = links is "H" or "L";
        return recursive && Files.Stat(source, follows, out FileStatus status) == Errno.None && status.Kind == FileKind.Directory
            && IsInsideItself(source, target)
            ? Fail($"cannot copy a directory, {PathQuoting.Always(source)}, into itself, {PathQuoting.Always(target)}")
            : copier.Copy(source, target, follows);
    }

    private Attributes Preserved()
    {
        const Attributes Usual = Attributes.Mode | Attributes.Ownership | Attributes.Timestamps;
        Attributes preserved = Options.Has("a")
            ? Attributes.All
            : (Options.Has("d") ? Attributes.Links : 0) | (Options.Has("p") ? Usual : 0);
        foreach (string name in Options.Has("preserve") ? (Options.Value("preserve") ?? "mode,ownership,timestamps").Split(',') : [])
        {
            if (!Enum.TryParse(name, ignoreCase: true, out Attributes one))
            {
                throw UtilityException.Usage($"invalid argument {Quote(name)} for '--preserve'");
            }

            preserved |= one;
        }

        return preserved;
    }
}
