namespace BashSemantics.Utilities.FileSystem;

/// <summary><c>ln</c>: makes hard and symbolic links.</summary>
internal sealed class Ln() : Transfer("f|force i|interactive s|symbolic n|no-dereference r|relative L|logical P|physical")
{
    protected override void Run()
    {
        if (Operands.Count == 1 && Options.Last("t", "T") is null)
        {
            Operands.Add(".");
        }

        base.Run();
    }

    protected override bool IsTargetDirectory(string path) =>
        Files.Stat(path, followLink: !Options.Has("n"), out FileStatus status) == Errno.None && status.Kind == FileKind.Directory;

    protected override bool Send(string source, string target)
    {
        bool symbolic = Options.Has("s");
        bool logical = Options.Last("L", "P") == "L";
        FileStatus status = default;
        if (!symbolic && Files.Stat(source, logical, out status) is not Errno.None and var missing)
        {
            return Fail($"failed to access {PathQuoting.Always(source)}", missing);
        }

        if (status.Kind == FileKind.Directory)
        {
            return Fail($"{PathQuoting.IfNeeded(source)}: hard link not allowed for directory");
        }

        string text = Options.Has("r") ? Paths.Relative(Canonical.Resolve(Files, source), Paths.DirectoryName(Locate(target))) : source;
        string original = logical ? Canonical.Resolve(Files, source) : Files.Resolve(source);
        Errno Link(string path) => symbolic ? Disk.CreateSymbolicLink(text, path) : Disk.CreateHardLink(original, path);
        Errno error = Link(Files.Resolve(target));
        if (error == Errno.Exists && Options.Last("f", "i") is not null)
        {
            if (Locate(source) == Locate(target))
            {
                return RefuseSameFile(source, target);
            }

            if (!MayOverwrite(status, target, default))
            {
                return true;
            }

            // Renaming over the old file keeps it if the link cannot be made. Between two links to one file, a rename leaves both.
            string staged = TemporaryFile.NameIn(this, Paths.DirectoryName(target));
            error = Link(staged) is not Errno.None and var failure ? failure : Disk.Rename(staged, Files.Resolve(target));
            Disk.RemoveFile(staged);
        }

        if (error == Errno.None)
        {
            Announce(target, symbolic ? "->" : "=>", text);
        }

        return error == Errno.None || Fail($"failed to create {(symbolic ? "symbolic" : "hard")} link {PathQuoting.Always(target)}", error);
    }
}
