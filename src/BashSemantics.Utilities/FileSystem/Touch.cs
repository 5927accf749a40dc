using BashSemantics.Utilities.Time;

namespace BashSemantics.Utilities.FileSystem;

/// <summary><c>touch</c>: sets the times of files, and makes those that are missing.</summary>
internal sealed class Touch() : Utility("a m c|no-create d|date= f h|no-dereference r|reference= t=")
{
    protected override void Run()
    {
        if (Operands.Count == 0)
        {
            throw UtilityException.Usage("missing file operand");
        }

        bool follows = !Options.Has("h");
        bool both = Options.Has("a") == Options.Has("m");
        FileStatus model = default;
        if (Options.Value("r") is { } reference)
        {
            UtilityException.ThrowIfFailed(
                Files.Stat(reference, follows, out model), $"failed to get attributes of {reference.Quoted()}");
        }

        long now = Clock.Now;
        long? accessed = both || Options.Has("a") ? Wanted(Options.Has("r") ? model.Accessed : now) : null;
        long? modified = both || Options.Has("m") ? Wanted(Options.Has("r") ? model.Modified : now) : null;
        foreach (string path in Operands)
        {
            bool creates = follows && !Options.Has("c") && Files.CheckAccess(path, Access.Exists) != Errno.None;
            OpenFile? file = null;
            Errno error = creates ? Files.Open(path, OpenMode.Write | OpenMode.Create, Cancellation, out file) : Errno.None;
            file?.Release();
            if (error == Errno.None && !(creates && Options.Given.Count == 0))
            {
                error = Disk.SetTimes(Files.Resolve(path), accessed, modified, follows);

                // `touch /dev/null` succeeds for anyone.
                bool device = Files.Stat(path, follows, out FileStatus status) == Errno.None && status.Kind == FileKind.CharacterDevice;
                if (device && Options.Given.Count == 0)
                {
                    error = Errno.None;
                }
            }

            Check(error == Errno.NoSuchFile && Options.Has("c") ? Errno.None : error, "touch", path);
        }
    }

    private long Wanted(long start)
    {
        string? given = Options.Value("t") ?? Options.Value("d");
        string? text = Options.Has("t") ? SpellOut(given!) : given;
        return text is null
            ? start
            : DateParser.Parse(text, Moment.FromFileTime(start), Zone)?.FileTime
            ?? throw new UtilityException($"invalid date format {Quote(given!)}");
    }

    /// <summary>Rewrites <c>[[CC]YY]MMDDhhmm[.ss]</c> in a form that the parser knows.</summary>
    private static string SpellOut(string stamp) =>
        (stamp.Contains('.') ? stamp : stamp + ".00").Split('.') is [{ Length: 8 or 10 or 12 } d, { Length: 2 } seconds]
        ? $"{d[^8..^6]}/{d[^6..^4]}{(d.Length > 8 ? "/" : "")}{d[..^8]} {d[^4..^2]}:{d[^2..]}:{seconds}"
        : "?";
}
