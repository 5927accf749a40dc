using BashSemantics.Utilities.Machine;
using BashSemantics.Utilities.Programs;

namespace BashSemantics.Utilities.FileSystem;

/// <summary><c>install</c>: copies files into place with a given mode and owner, or makes directories.</summary>
internal sealed class Install()
    : Transfer("c C|compare d|directory D g|group= m|mode= o|owner= p|preserve-timestamps s|strip strip-program=")
{
    private const UnixFileMode Usual = (UnixFileMode)0b111_101_101;

    private UnixFileMode mode = Usual;
    private uint user = Accounts.Unchanged, group = Accounts.Unchanged;

    protected override void Run()
    {
        ReadAttributes();
        if (Options.Has("d"))
        {
            if (Operands.Count == 0)
            {
                throw UtilityException.Usage("missing file operand");
            }

            foreach (string path in Operands)
            {
                if (MakeDirectory(path))
                {
                    SetAttributes(Files.Resolve(path), path);
                }
            }

            return;
        }

        if (Options.Has("D") && Operands.Count > 0)
        {
            string? directory = Options.Value("t");
            if (directory is null && Operands.Count == 2 && StatusOf(Operands[0], followLink: true) is not null)
            {
                directory = Paths.DirectoryName(Operands[1]);
            }

            if (directory is not null && !MakeDirectory(directory))
            {
                return;
            }
        }

        base.Run();
    }

    protected override bool Send(string source, string target)
    {
        if (!Check(Files.Stat(source, followLink: true, out FileStatus status), "stat", source))
        {
            return false;
        }

        if (status.Kind == FileKind.Directory)
        {
            return Fail($"omitting directory {source.Quoted()}");
        }

        FileStatus? existing = StatusOf(target, followLink: false);
        if (existing is not null)
        {
            if (Options.Has("C") && IsUpToDate(source, status, target, existing.Value))
            {
                return true;
            }

            if (LeadsTo(source, target))
            {
                return RefuseSameFile(source, target);
            }

            if (!KindsAgree(source, status, target, existing.Value))
            {
                return false;
            }
        }

        Errno error = TemporaryFile.TryCreate(this, Paths.DirectoryName(target), out TemporaryFile? created);
        using TemporaryFile? copy = created;
        if (!Check(error, "create regular file", target) || !Prepare(source, status, copy!, target))
        {
            return false;
        }

        return WithBackup(source, target, backup =>
        {
            if (Verbose && existing is not null && backup is null)
            {
                Out.WriteLine($"removed {target.Quoted()}");
            }

            Announce(source, target, backup);
            return Check(copy!.Replace(target, mode), "create regular file", target);
        });
    }

    private void ReadAttributes()
    {
        if (Options.Value("m") is { } change)
        {
            mode = FileModes.Apply(change, 0, Options.Has("d"), 0) ?? throw new UtilityException($"invalid mode {Quote(change)}");
        }

        var accounts = new Accounts(Files.Platform);
        if (Options.Value("o") is { } userName)
        {
            user = accounts.UserId(userName) ?? throw new UtilityException($"invalid user {Quote(userName)}");
        }

        if (Options.Value("g") is { } groupName)
        {
            group = accounts.GroupId(groupName) ?? throw new UtilityException($"invalid group {Quote(groupName)}");
        }

        if (Options.Has("C") && Options.Last("p", "s") is { } other)
        {
            throw UtilityException.Usage(
                $"options --compare (-C) and {(other == "p" ? "--preserve-timestamps" : "--strip")} are mutually exclusive");
        }
    }

    /// <summary>Makes the copy all that the target is to be.</summary>
    private bool Prepare(string source, in FileStatus status, TemporaryFile copy, string target)
    {
        Errno error = TryOpenInput(source == "-" ? "./-" : source, out Input? opened);
        using Input? input = opened;
        if (input is null)
        {
            return Fail($"cannot open {source.Quoted()} for reading", error);
        }

        input.CopyTo(copy.Output);
        copy.Close();
        if (Options.Has("s"))
        {
            string staged = Paths.Join(Paths.DirectoryName(target), Paths.BaseName(copy.Path));
            string program = Options.Value("strip-program") ?? "strip";
            if (Launch.Start(this, [program, staged], $"cannot run {program.Quoted()}").Wait(Cancellation)
                .Status != 0)
            {
                return Fail("strip process terminated abnormally");
            }
        }

        return !input.Failed && SetAttributes(copy.Path, target)
            && (!Options.Has("p")
            || Check(Disk.SetTimes(copy.Path, status.Accessed, status.Modified, followLink: true), "set timestamps for", target));
    }

    private bool SetAttributes(string path,
        string name) => (!Options.HasAny("o", "g") || Check(Disk.SetOwner(path, user, group), "change ownership of", name))
        && Check(Disk.SetMode(path, mode), "change permissions of", name);

    private bool IsUpToDate(string source, in FileStatus status, string target, in FileStatus existing)
    {
        uint wantedUser = user == Accounts.Unchanged ? Machine.UserId : user;
        uint wantedGroup = group == Accounts.Unchanged ? Machine.EffectiveGroupId : group;
        if (status.Kind != FileKind.Regular || existing.Kind != FileKind.Regular || existing.Size != status.Size || existing.Mode != mode
            || existing.User != wantedUser || existing.Group != wantedGroup)
        {
            return false;
        }

        using Input? left = OpenInput(source), right = OpenInput(target);
        return left is not null && right is not null && left.HasSameRest(right);
    }

    private bool MakeDirectory(string path)
    {
        foreach (string directory in Paths.Ancestors(path).Append(path))
        {
            if (Files.IsDirectory(directory))
            {
                continue;
            }

            Errno error = Disk.CreateDirectory(Files.Resolve(directory), Usual);
            if (error != Errno.None && !Files.IsDirectory(directory))
            {
                return Fail(
                    $"cannot create directory {Quote(directory)}", error == Errno.Exists && directory != path ? Errno.NotDirectory : error);
            }

            if (Verbose)
            {
                Out.WriteLine($"{Name}: creating directory {directory.Quoted()}");
            }
        }

        return true;
    }
}
