namespace BashSemantics.Utilities.FileSystem;

/// <summary><c>mktemp</c>: makes a file or directory with a new name.</summary>
internal sealed class Mktemp() : Utility("d|directory u|dry-run q|quiet p= tmpdir=? suffix= t")
{
    protected override void Run()
    {
        string template = Operands switch
        {
            [] => "tmp.XXXXXXXXXX",
            [var only] => only,
            _ => throw UtilityException.Usage("too many templates"),
        };
        int end = template.LastIndexOf('X') + 1;
        int count = end - template[..end].TrimEnd('X').Length;
        if (count < 3)
        {
            throw new UtilityException($"too few X's in template {Quote(template)}");
        }

        string prefix = template[..(end - count)];
        string suffix = template[end..] + Options.Value("suffix");
        if (Operands.Count == 0 || Options.HasAny("p", "tmpdir", "t"))
        {
            string? given = (Options.Value("p") ?? Options.Value("tmpdir")) is { Length: > 0 } value ? value : null;
            string? usual = NonEmptyVariable("TMPDIR");
            if (Options.Has("t") ? template.Contains('/') : template.StartsWith('/'))
            {
                throw new UtilityException($"invalid template, {Quote(template)}, contains directory separator");
            }
            else
            {
                prefix = Paths.Join((Options.Has("t") ? usual ?? given : given ?? usual) ?? "/tmp", prefix);
            }
        }

        Errno error = Errno.Exists;
        for (int attempt = 0; error == Errno.Exists && attempt < 10_000; attempt++)
        {
            string path = prefix + TemporaryFile.RandomLetters(count) + suffix;
            error = Create(Files.Resolve(path));
            if (error == Errno.None)
            {
                Out.Write(path + "\n");
            }
        }

        if (error != Errno.None)
        {
            string what = $"{(Options.Has("d") ? "directory" : "file")} via template {Quote(prefix + new string('X', count) + suffix)}";
            throw new UtilityException(Options.Has("q") ? null : $"failed to create {what}: {error.Message()}");
        }
    }

    private Errno Create(string path)
    {
        OpenFile? file = null;
        Errno error;
        if (Options.Has("u"))
        {
            if (Disk.Stat(path, followLink: false, out _) == Errno.None)
            {
                error = Errno.Exists;
            }
            else
            {
                error = Errno.None;
            }
        }
        else if (Options.Has("d"))
        {
            error = Disk.CreateDirectory(path, FileModes.Owner & ~Files.Umask);
        }
        else
        {
            error = Disk.Open(
                    path, OpenMode.Write | OpenMode.Create | OpenMode.Exclusive, TemporaryFile.Private & ~Files.Umask, Cancellation,
                        out file);
        }

        file?.Release();
        return error;
    }
}
