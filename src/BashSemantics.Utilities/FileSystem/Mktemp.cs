namespace BashSemantics.Utilities.FileSystem;

/// <summary><c>mktemp</c>: makes a file or directory with a new name.</summary>
internal sealed class Mktemp() : Utility("d|directory u|dry-run q|quiet p= tmpdir=? suffix= t")
{
    private const int MostAttempts = 10_000;

    protected override void Run()
    {
        if (Operands.Count > 1)
        {
            throw UtilityException.Usage("too many templates");
        }

        string template = Operands.FirstOrDefault("tmp.XXXXXXXXXX");
        if (Options.Has("suffix") && !template.EndsWith('X'))
        {
            throw new UtilityException($"with --suffix, template {Quote(template)} must end in X");
        }

        int end = template.LastIndexOf('X') + 1;
        string prefix = template[..end].TrimEnd('X');
        string suffix = template[end..] + Options.Value("suffix");
        int count = end - prefix.Length;
        if (count < 3)
        {
            throw new UtilityException($"too few X's in template {Quote(template)}");
        }

        if (suffix.Contains('/'))
        {
            throw new UtilityException($"invalid suffix {Quote(suffix)}, contains directory separator");
        }

        if (Operands.Count == 0 || Options.HasAny("p", "tmpdir", "t"))
        {
            prefix = Paths.Join(DirectoryFor(template), prefix);
        }

        Errno error = Errno.Exists;
        for (int attempt = 0; error == Errno.Exists && attempt < MostAttempts; attempt++)
        {
            string path = prefix + TemporaryFile.RandomLetters(count) + suffix;
            error = Create(Files.Resolve(path));
            if (error == Errno.None)
            {
                Out.WriteLine(path);
                return;
            }
        }

        string what = $"{(Options.Has("d") ? "directory" : "file")} via template {Quote(prefix + new string('X', count) + suffix)}";
        throw new UtilityException(Options.Has("q") ? null : $"failed to create {what}: {error.Message()}");
    }

    private string DirectoryFor(string template)
    {
        string? given = Options.LastValue("p", "tmpdir") is { Length: > 0 } value ? value : null;
        if (Options.Has("t"))
        {
            if (template.Contains('/'))
            {
                throw new UtilityException($"invalid template, {Quote(template)}, contains directory separator");
            }

            return NonEmptyVariable("TMPDIR") ?? given ?? "/tmp";
        }

        if (template.StartsWith('/'))
        {
            throw new UtilityException($"invalid template, {Quote(template)}; with --tmpdir, it may not be absolute");
        }

        return given ?? NonEmptyVariable("TMPDIR") ?? "/tmp";
    }

    private Errno Create(string path)
    {
        if (Options.Has("u"))
        {
            return Disk.Stat(path, followLink: false, out _) == Errno.None ? Errno.Exists : Errno.None;
        }

        if (Options.Has("d"))
        {
            return Disk.CreateDirectory(path, FileModes.Owner & ~Files.Umask);
        }

        Errno error = Disk.Open(path, OpenMode.Write | OpenMode.Create | OpenMode.Exclusive, TemporaryFile.Private & ~Files.Umask,
            Cancellation, out OpenFile? file);
        file?.Release();
        return error;
    }
}
