namespace BashSemantics.Utilities.FileSystem;

/// <summary><c>chmod</c>: changes permissions.</summary>
internal sealed class Chmod() : TreeChange("mode=")
{
    private string change = "";

    /// <summary>A mode such as <c>-x</c> looks like a flag.</summary>
    protected override List<string> Arguments()
    {
        List<string> arguments = base.Arguments();
        for (int i = 0; i < arguments.Count && arguments[i] != "--"; i++)
        {
            if (arguments[i] is ['-', var letter, ..] && "rwxXstugoa01234567,+=".Contains(letter))
            {
                arguments[i] = "--mode=" + arguments[i];
            }
        }

        return arguments;
    }

    protected override void Run()
    {
        bool modeIsOperand = !Options.HasAny("mode", "reference");
        RequireOperands(modeIsOperand ? 2 : 1);
        change = Reference()?.Mode.ToOctal().PadLeft(5, '0') ?? (modeIsOperand ? Operands[0] : string.Join(',', Options.Values("mode")));
        if (FileModes.Apply(change, 0, false, 0) is null)
        {
            throw UtilityException.Usage($"invalid mode: {Quote(change)}");
        }

        foreach (string path in Operands.Skip(modeIsOperand ? 1 : 0))
        {
            Walk(Files.WithImpliedSuffix(path), LinkPolicy.Operands);
        }
    }

    protected override void ReportMissing(string path, Errno error)
    {
        if (Files.IsLink(path) && error == Errno.NoSuchFile && !Options.Has("f"))
        {
            Fail($"cannot operate on dangling symlink {path.Quoted()}");
        }
        else
        {
            Succeeded(error, "cannot access", path);
        }

        if (Tells(changed: false))
        {
            Out.WriteLine($"{path.Quoted()} could not be accessed");
        }
    }

    protected override void Change(string path, in FileStatus status)
    {
        if (status.Kind == FileKind.SymbolicLink)
        {
            if (Tells(changed: false))
            {
                Out.WriteLine($"neither symbolic link {path.Quoted()} nor referent has been changed");
            }

            return;
        }

        bool isDirectory = status.Kind == FileKind.Directory;
        UnixFileMode mode = FileModes.Apply(change, status.Mode, isDirectory, Files.Umask)!.Value;
        if (!Succeeded(Disk.SetMode(Files.Resolve(path), mode), "changing permissions of", path))
        {
            return;
        }

        if (Tells(mode != status.Mode))
        {
            string outcome = mode == status.Mode ? "retained as" : $"changed from {Show(status.Mode)} to";
            Out.WriteLine($"mode of {path.Quoted()} {outcome} {Show(mode)}");
        }

        // `chmod -w` spares what the umask covers, which may come as a surprise.
        UnixFileMode expected = FileModes.Apply(change, status.Mode, isDirectory, 0)!.Value;
        if (Options.Has("mode") && (mode & ~expected) != 0)
        {
            Fail($"{path.QuotedIfNeeded()}: new permissions are {Letters(mode)}, not {Letters(expected)}");
        }
    }

    private static string Letters(UnixFileMode mode) => FileModes.Show(FileKind.Regular, mode)[1..];

    private static string Show(UnixFileMode mode) => $"{mode.ToOctal().PadLeft(4, '0')} ({Letters(mode)})";
}
