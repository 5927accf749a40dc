namespace BashSemantics.Utilities.FileSystem;

/// <summary>What <c>-b</c>, <c>--backup</c> and <c>--suffix</c> ask for: the name under which a file is kept when it is replaced.</summary>
internal sealed class Backups(Utility owner, Backups.Naming naming, string suffix)
{
    public enum Naming { Simple, Numbered, AsExisting }

    public bool AreNumbered => naming == Naming.Numbered;

    /// <summary>Null if no backups are wanted.</summary>
    public static Backups? From(Utility owner)
    {
        if (!owner.Options.HasAny("b", "backup", "S"))
        {
            return null;
        }

        return Named(owner, owner.Options.Value("backup"), owner.Options.Value("S"));
    }

    public static Backups? Named(Utility owner, string? method, string? suffix)
    {
        string subject = string.IsNullOrEmpty(method) ? "$VERSION_CONTROL" : "backup type";
        if (string.IsNullOrEmpty(method))
        {
            method = owner.NonEmptyVariable("VERSION_CONTROL") ?? "existing";
        }

        suffix ??= owner.Variable("SIMPLE_BACKUP_SUFFIX");
        if (string.IsNullOrEmpty(suffix) || suffix.Contains('/'))
        {
            suffix = "~";
        }

        return owner.Options.Choose(method, subject, "none", "off", "simple", "never", "existing", "nil", "numbered", "t") switch
        {
            "none" or "off" => null,
            "simple" or "never" => new Backups(owner, Naming.Simple, suffix),
            "existing" or "nil" => new Backups(owner, Naming.AsExisting, suffix),
            _ => new Backups(owner, Naming.Numbered, suffix),
        };
    }

    public string NameFor(string path)
    {
        path = Paths.TrimSlashes(path);
        long highest = naming == Naming.Simple ? 0 : HighestNumber(path);
        return highest > 0 || AreNumbered ? $"{path}.~{highest + 1}~" : path + suffix;
    }

    private long HighestNumber(string path)
    {
        string start = Paths.BaseName(path) + ".~";
        owner.Disk.List(owner.Files.Resolve(Paths.DirectoryName(path)), out List<DirectoryEntry> entries);
        long highest = 0;
        foreach ((string name, _) in entries)
        {
            if (name.StartsWith(start, StringComparison.Ordinal) && name[start.Length..] is [>= '1' and <= '9', .., '~'] rest
                && Numbers.TryParse(rest.AsSpan(..^1), out long number))
            {
                highest = Math.Max(highest, number);
            }
        }

        return highest;
    }
}
