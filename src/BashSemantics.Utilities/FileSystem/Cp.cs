namespace BashSemantics.Utilities.FileSystem;

/// <summary><c>cp</c>: copies files and trees.</summary>
internal sealed class Cp() : Transfer(
    "a|archive attributes-only copy-contents d H L|dereference P|no-dereference l|link s|symbolic-link no-clobber|n p preserve=? "
    + "no-preserve= parents r|R|recursive reflink=? sparse= u|update f|force i|interactive remove-destination strip-trailing-slashes "
    + "x|one-file-system")
{
    private const Attributes Usual = Attributes.Mode | Attributes.Ownership | Attributes.Timestamps;

    private Copier Copier => field ??= new Copier(this, ReadPlan());

    protected override string TargetIn(string directory, string source) =>
        Options.Has("parents") ? Paths.Join(directory, source.TrimStart('/')) : base.TargetIn(directory, source);

    protected override void SendAlone(string source, string target)
    {
        if (Options.Has("parents"))
        {
            throw UtilityException.Usage("with --parents, the destination must be a directory");
        }

        // `cp -bf file file` is the way to make a backup and nothing else.
        if (source == target && Options.Has("f") && Backups is not null && StatusOf(source, followLink: true) is { Kind: FileKind.Regular })
        {
            target = Backups.NameFor(target);
            Backups = null;
        }

        Send(source, target);
    }

    protected override bool Send(string source, string target)
    {
        if (Options.Has("reflink") && Options.Choice("reflink", "auto", "always", "never") is null or "always")
        {
            return Fail($"failed to clone {target.Quoted()} from {source.Quoted()}", Errno.NotSupported);
        }

        return Options.Has("parents") ? SendWithParents(source, target) : Copier.Copy(source, target);
    }

    private bool SendWithParents(string source, string target)
    {
        string directory = target[..^source.TrimStart('/').Length];
        List<(FileStatus Status, string Copy)> parents = [];
        foreach (string parent in Paths.Ancestors(source))
        {
            if (Files.Stat(parent, followLink: true, out FileStatus status) is not Errno.None and var error)
            {
                return Fail($"failed to get attributes of {parent.Quoted()}", error);
            }

            string copy = directory + parent.TrimStart('/');
            if (!Files.IsDirectory(copy))
            {
                if (!Check(Disk.CreateDirectory(Files.Resolve(copy), (status.Mode & ~Files.Umask) | FileModes.Owner), "make directory",
                    copy))
                {
                    return false;
                }

                if (Verbose)
                {
                    Out.WriteLine($"{parent} -> {copy}");
                }
            }

            parents.Add((status, copy));
        }

        return Copier.Copy(source, target) && parents.TrueForAll(parent => Copier.Preserve(parent.Status, parent.Copy));
    }

    private CopyPlan ReadPlan()
    {
        if (Options.Has("l") && Options.Has("s"))
        {
            throw UtilityException.Usage("cannot make both hard and symbolic links");
        }

        bool recursive = Options.HasAny("a", "r");
        Attributes preserved = ReadAttributes(out Attributes refused);
        return new CopyPlan
        {
            Preserved = preserved,
            Links = Options.Last("a", "d", "P", "H", "L") switch
            {
                "H" => LinkPolicy.Operands,
                "L" => LinkPolicy.Always,
                null when !recursive || Options.Has("l") => LinkPolicy.Always,
                _ => LinkPolicy.Never,
            },
            Product = (Options.Last("l", "s") ?? Options.Last("attributes-only")) switch
            {
                "l" => CopyProduct.HardLink,
                "s" => CopyProduct.SymbolicLink,
                null => CopyProduct.Content,
                _ => CopyProduct.EmptyFile,
            },
            Overwriting = Options.Last("i", "no-clobber") switch
            {
                null => Overwriting.Always,
                "i" => Overwriting.IfConfirmed,
                _ => Overwriting.Never
            },
            Holes = Options.Choice("sparse", "never", "auto", "always") switch
            {
                "always" => Holes.Always,
                "never" => Holes.Never,
                _ => Holes.AsInSource
            },
            Recursive = recursive,
            ReadsSpecialFiles = !recursive || Options.Has("copy-contents"),
            OnlyNewer = Options.Has("u"),
            Forces = Options.Has("f"),
            ReplacesTarget = Options.Has("remove-destination"),
            UsesDefaultMode = (refused & ~preserved).HasFlag(Attributes.Mode),
            StaysOnDevice = Options.Has("x"),
            Announces = Verbose,
        };
    }

    private Attributes ReadAttributes(out Attributes refused)
    {
        Attributes preserved = Attributes.None;
        refused = Attributes.None;
        foreach ((string flag, string? list) in Options.Given)
        {
            Attributes named = flag switch
            {
                "a" => Attributes.All,
                "d" => Attributes.Links,
                "p" => Usual,
                "preserve" or "no-preserve" => list is null ? Usual : ParseAttributes(flag, list),
                _ => Attributes.None,
            };
            if (flag == "no-preserve")
            {
                preserved &= ~named;
                refused |= named;
            }
            else
            {
                preserved |= named;
            }
        }

        return preserved;
    }

    private Attributes ParseAttributes(string flag, string list)
    {
        Attributes named = Attributes.None;
        foreach (string word in list.Split(','))
        {
            named |= Options.Choose(word, $"--{flag}", "mode", "timestamps", "ownership", "links", "context", "xattr", "all") switch
            {
                "mode" => Attributes.Mode,
                "timestamps" => Attributes.Timestamps,
                "ownership" => Attributes.Ownership,
                "links" => Attributes.Links,
                "all" => Attributes.All,
                _ when flag == "no-preserve" => Attributes.None,
                var other => throw new UtilityException($"--preserve={other} is not supported"),
            };
        }

        return named;
    }
}
