using BashSemantics.Utilities.Time;

namespace BashSemantics.Utilities.FileSystem;

/// <summary><c>touch</c>: sets the times of files, and makes those that are missing.</summary>
internal sealed class Touch() : Utility("a m c|no-create d|date= f h|no-dereference r|reference= t= time=")
{
    private bool FollowsLinks => !Options.Has("h");

    private bool WantsNow => !Options.HasAny("d", "r", "t");

    protected override void Run()
    {
        if (Options.Has("t") && Options.HasAny("d", "r"))
        {
            throw UtilityException.Usage("cannot specify times from more than one source");
        }

        long now = Clock.Now;
        FileStatus model = new() { Accessed = now, Modified = now };
        if (Options.Value("r") is { } reference)
        {
            UtilityException.ThrowIfFailed(
                Files.Stat(reference, FollowsLinks, out model), $"failed to get attributes of {reference.Quoted()}");
        }

        string? word = Options.Choice("time", "atime", "access", "use", "mtime", "modify");
        bool namesAccess = Options.Has("a") || word is "atime" or "access" or "use";
        bool namesModification = Options.Has("m") || word is "mtime" or "modify";
        long? accessed = namesAccess || !namesModification ? Wanted(model.Accessed) : null;
        long? modified = namesModification || !namesAccess ? Wanted(model.Modified) : null;
        if (Operands.Count == 0)
        {
            throw UtilityException.Usage("missing file operand");
        }

        foreach (string path in Operands)
        {
            Update(path, accessed, modified);
        }
    }

    private void Update(string path, long? accessed, long? modified)
    {
        Errno error;
        if (path == "-")
        {
            error = Out.File is { } output ? Tools.SetTimes(output, accessed, modified) : Errno.BadDescriptor;
        }
        else
        {
            if (FollowsLinks && !Options.Has("c") && Files.CheckAccess(path, Access.Exists) != Errno.None && !path.EndsWith('/'))
            {
                error = Files.Open(path, OpenMode.Write | OpenMode.Create, Cancellation, out OpenFile? file);
                file?.Release();
                if (!Check(error, "touch", path) || WantsNow)
                {
                    return;
                }
            }

            error = Disk.SetTimes(Files.Resolve(path), accessed, modified, FollowsLinks);
        }

        // `touch /dev/null` succeeds for anyone.
        bool excused = (error == Errno.NoSuchFile && Options.Has("c"))
            || (error != Errno.None && WantsNow && StatusOf(path, FollowsLinks) is { Kind: FileKind.CharacterDevice });
        if (error != Errno.None && !excused)
        {
            Fail($"setting times of {path.Quoted()}", error);
        }
    }

    private long Wanted(long start)
    {
        if (Options.LastValue("t", "d") is not { } given)
        {
            return start;
        }

        string? text = Options.Has("t") ? SpellOut(given) : given;
        Moment? moment = text is null ? null : DateParser.Parse(text, Moment.FromFileTime(start), Zone);
        return moment?.FileTime ?? throw new UtilityException($"invalid date format {Quote(given)}");
    }

    /// <summary>Rewrites <c>[[CC]YY]MMDDhhmm[.ss]</c> in a form that the parser knows.</summary>
    private static string? SpellOut(string stamp)
    {
        if (!stamp.Contains('.'))
        {
            stamp += ".00";
        }

        if (stamp.Split('.') is not [{ Length: 8 or 10 or 12 } digits, { Length: 2 } seconds] || !(digits + seconds).All(char.IsAsciiDigit))
        {
            return null;
        }

        string year = digits.Length > 8 ? "/" + digits[..^8] : "";
        string minute = $"{digits[^8..^6]}/{digits[^6..^4]}{year} {digits[^4..^2]}:{digits[^2..]}";
        return seconds == "60" ? $"{minute}:59 1 second" : $"{minute}:{seconds}";
    }
}
