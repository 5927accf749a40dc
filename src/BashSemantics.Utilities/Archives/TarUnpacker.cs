using BashSemantics.Utilities.FileSystem;
using BashSemantics.Utilities.Machine;
using BashSemantics.Utilities.Time;

namespace BashSemantics.Utilities.Archives;

/// <summary>What <c>tar -t</c>, <c>-x</c> and <c>-d</c> do with each member that they select.</summary>
internal sealed class TarUnpacker(Utility tar, TarNames names)
{
    private readonly Options options = tar.Options;
    private readonly TarListing listing = new(tar, toError: tar.Options.Has("O"));
    private readonly Accounts accounts = new(tar.Files.Platform);
    private readonly Dictionary<string, Extractor> extractors = [];
    private readonly Dictionary<(string Name, bool IsGroup), uint?> ids = [];
    private readonly int stripped = (int)Math.Min(tar.NumberOption("strip-components", 0, "Invalid number of elements"), int.MaxValue - 1);

    private readonly string? topLevel = tar.Options.Has("one-top-level") ? tar.Options.Value("one-top-level") ?? Stem(tar) : null;

    private bool IsRoot => tar.Machine.EffectiveUserId == 0;

    public void List(Member member) => listing.Show(options.Has("show-transformed-names") ? Rename(member) ?? member : member);

    public void Extract(Member stored, string folder, TarReader reader)
    {
        if (Rename(stored) is not { } member)
        {
            return;
        }

        List(stored);
        if (options.Has("O"))
        {
            reader.CopyContent(tar.Out.Write);
            return;
        }

        Extractor extractor = ExtractorFor(folder);
        if (!options.HasAny("k", "skip-old-files", "keep-newer-files") || MayReplace(member, extractor.Existing(member.Name)))
        {
            extractor.Extract(AsWanted(member), output => reader.CopyContent(output.Write));
        }
    }

    public void Compare(Member stored, string folder, TarReader reader)
    {
        if (Rename(stored) is not { } member)
        {
            return;
        }

        listing.Show(stored);
        string path = Paths.Join(folder, member.Name);
        if (tar.Files.Stat(path, followLink: false, out FileStatus status) is not Errno.None and var error)
        {
            tar.Warn($"{member.Name}: Warning: Cannot stat: {error.Message()}");
            tar.Status = Math.Max(tar.Status, 1);
            return;
        }

        foreach (string difference in Differences(member, path, status, reader))
        {
            tar.Out.WriteLine($"{member.Name}: {difference}");
            tar.Status = Math.Max(tar.Status, 1);
        }
    }

    /// <summary>Fails if the folder is missing, even when nothing is extracted.</summary>
    public Extractor ExtractorFor(string folder) => extractors.TryGetValue(folder, out Extractor? known) ? known : extractors[folder] =
        new Extractor(tar, folder)
        {
            SetsOwners = options.Last("same-owner", "o") is { } choice ? choice == "same-owner" : IsRoot,
            SetsTimes = !options.Has("m"),
            KeepsDirectoryLinks = options.HasAny("keep-directory-symlink", "h"),
            UpdatesExistingDirectories = !options.HasAny("no-overwrite-dir", "skip-old-files", "k"),
        };

    public void Finish() => extractors.Values.ToList().ForEach(extractor => extractor.Finish());

    /// <summary>The archive's name without <c>.tar.gz</c> or the like.</summary>
    private static string Stem(Utility tar)
    {
        string stem = Path.GetFileNameWithoutExtension(Paths.BaseName(TarFile.NameOf(tar)));
        return stem.EndsWith(".tar", StringComparison.Ordinal) ? stem[..^".tar".Length] : stem;
    }

    /// <summary>Null if nothing is left of the name.</summary>
    private Member? Rename(Member member)
    {
        string Strip(string name, char scope)
        {
            string[] parts = names.MakeRelative(name, dropsParents: false).Split('/', stripped + 1, StringSplitOptions.RemoveEmptyEntries);
            name = parts.Length > stripped ? names.Transform(parts[^1], scope) : "";
            return topLevel is null || name == "" || Paths.IsWithin(name, topLevel) ? name : Paths.Join(topLevel, name);
        }

        string name = Strip(member.Name, 'r');
        string link = member.IsHardLink ? Strip(member.Link, 'h') : names.Transform(member.Link, 's');
        return name == "" ? null : member with { Name = name, Link = link };
    }

    private Member AsWanted(Member member)
    {
        uint Id(string name, bool isGroup, uint stored)
        {
            if (name == "" || options.Has("numeric-owner"))
            {
                return stored;
            }

            if (!ids.TryGetValue((name, isGroup), out uint? id))
            {
                ids[(name, isGroup)] = id = isGroup ? accounts.GroupId(name) : accounts.UserId(name);
            }

            return id ?? stored;
        }

        bool exact = options.Last("p", "no-same-permissions") is { } choice ? choice == "p" : IsRoot;
        return member with
        {
            Mode = exact ? member.Mode : member.Mode & FileModes.All & ~tar.Files.Umask,
            User = Id(member.UserName, isGroup: false, member.User),
            Group = Id(member.GroupName, isGroup: true, member.Group),
        };
    }

    private bool MayReplace(Member member, FileStatus? existing)
    {
        if (existing is not { } status || (status.Kind == FileKind.Directory && member.Kind == FileKind.Directory))
        {
            return true;
        }

        if (options.Has("k"))
        {
            return tar.Fail($"{member.Name}: Cannot open", Errno.Exists);
        }

        if (options.Has("keep-newer-files") && status.Modified >= member.Modified)
        {
            tar.Warn($"Current {tar.Quote(member.Name)} is newer or same age");
            return false;
        }

        return !options.Has("skip-old-files");
    }

    private List<string> Differences(Member member, string path, FileStatus status, TarReader reader)
    {
        if (member.IsHardLink)
        {
            return status.Links > 1 ? [] : [$"Not linked to {member.Link}"];
        }

        if (status.Kind != member.Kind)
        {
            return ["File type differs"];
        }

        bool isFile = status.Kind == FileKind.Regular, isLink = status.Kind == FileKind.SymbolicLink;
        (bool Differs, string Message)[] checks =
        [
            (isLink && tar.LinkText(path) != member.Link, "Symlink differs"),
            (!isLink && status.Mode != member.Mode, "Mode differs"),
            (isFile && status.User != member.User, "Uid differs"),
            (isFile && status.Group != member.Group, "Gid differs"),
            (isFile && Moment.FromFileTime(status.Modified).Seconds != Moment.FromFileTime(member.Modified).Seconds, "Mod time differs"),
            (isFile && status.Size != member.Size, "Size differs"),
            (isFile && status.Size == member.Size && !HasContent(path, reader), "Contents differ"),
        ];
        return [.. checks.Where(check => check.Differs).Select(check => check.Message)];
    }

    private bool HasContent(string path, TarReader reader)
    {
        using Input? input = tar.OpenInput(path);
        bool same = true;
        reader.CopyContent(part => same = same && input is not null && input.Read(part.Length).SequenceEqual(part));
        return same;
    }
}
