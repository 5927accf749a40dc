namespace BashSemantics.Utilities.FileSystem;

/// <summary><c>chmod</c>: changes permissions.</summary>
internal sealed class Chmod() : Utility("c|changes f|silent|quiet v|verbose R|recursive reference= mode=")
{
    private string change = "";

    /// <summary>A mode such as <c>-x</c> looks like a flag.</summary>
    protected override List<string> Arguments()
    {
        List<string> arguments = base.Arguments();
        for (int i = 0; i < arguments.Count && arguments[i] != "--"; i++)
        {
            if (arguments[i] is ['-', var letter, ..] && "rwxXstugoa01234567".Contains(letter))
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
        change = modeIsOperand ? Operands[0] : string.Join(',', Options.Values("mode"));
        if (Options.Value("reference") is { } reference)
        {
            UtilityException.ThrowIfFailed(Files.Stat(reference, followLink: true, out FileStatus model),
                $"failed to get attributes of {reference.Quoted()}");
            change = model.Mode.ToOctal().PadLeft(5, '0');
        }

        if (FileModes.Apply(change, 0, false, 0) is null)
        {
            throw UtilityException.Usage($"invalid mode: {Quote(change)}");
        }

        foreach (string path in Operands[(modeIsOperand ? 1 : 0)..])
        {
            Change(path, followLink: true);
        }
    }

    private void Change(string path, bool followLink)
    {
        LimitException.ProbeStack();
        Cancellation.ThrowIfCancellationRequested();
        if (!Succeeded(Files.Stat(path, followLink, out FileStatus status), "cannot access", path) || status.Kind == FileKind.SymbolicLink)
        {
            return;
        }

        UnixFileMode mode = FileModes.Apply(change, status.Mode, status.Kind == FileKind.Directory, Files.Umask)!.Value;
        if (Succeeded(Disk.SetMode(Files.Resolve(path), mode), "changing permissions of", path)
            && (Options.Has("v") || (Options.Has("c") && mode != status.Mode)))
        {
            string outcome = mode == status.Mode ? "retained as" : $"changed from {Show(status.Mode)} to";
            Out.WriteLine($"mode of {path.Quoted()} {outcome} {Show(mode)}");
        }

        if (status.Kind == FileKind.Directory && Options.Has("R")
            && Succeeded(Disk.List(Files.Resolve(path), out List<DirectoryEntry> entries), "cannot read directory", path))
        {
            entries.ForEach(entry => Change(Paths.Join(path, entry.Name), followLink: false));
        }
    }

    private static string Show(UnixFileMode mode) => $"{mode.ToOctal().PadLeft(4, '0')} ({FileModes.Show(FileKind.Regular, mode)[1..]})";

    private bool Succeeded(Errno error, string what, string path)
    {
        if (error != Errno.None)
        {
            Status = 1;
        }

        return error == Errno.None || (!Options.Has("f") && Fail($"{what} {path.Quoted()}", error));
    }
}
