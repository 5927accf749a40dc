using BashSemantics.Utilities.FileSystem;

namespace BashSemantics.Utilities.Patch;

/// <summary>The files that <c>patch</c> changes: which ones a patch may name, and how they are backed up and replaced.</summary>
internal sealed class PatchFiles(Utility patch)
{
    private readonly Options options = patch.Options;
    private readonly HashSet<string> backedUp = [];
    private readonly long strip = patch.NumberOption("p", -1, "**** strip count is not a number");

    public static List<string> ReadLines(Utility patch, string name)
    {
        using Input input = patch.RequireInput(name);
        List<string> lines = [];
        while (input.ReadLine() is { } line)
        {
            lines.Add(input.LineWasEnded ? line + "\n" : line);
        }

        return input.Failed ? throw new UtilityException(null) : lines;
    }

    /// <summary>The name after <c>-p</c>. Null if nothing is left, or if it leads out of the directory.</summary>
    public string? Locate(string? name)
    {
        string[] parts = name?.Split('/') ?? [];
        parts = [.. parts.Where((part, i) => i == 0 || part != "")];
        if (parts.Length <= Math.Max(0, strip))
        {
            return null;
        }

        string path = string.Join('/', strip < 0 ? parts[^1..] : parts[(int)strip..]);
        string folder = Canonical.Resolve(patch.Files, Paths.DirectoryName(path.Replace('\\', '/')));
        return path != "" && patch.Disk.RootLength(path) == 0 && !path.Split('/', '\\').Contains("..")
            && Paths.IsWithin(folder, Canonical.Resolve(patch.Files, ".")) ? path : null;
    }

    /// <summary>Only the state before the first change is kept.</summary>
    public void BackUp(string path, List<string> lines, FileStatus? status)
    {
        string? method = options.Value("V") ?? patch.NonEmptyVariable("PATCH_VERSION_CONTROL") ?? patch.NonEmptyVariable("VERSION_CONTROL");
        string suffix = options.Value("z") ?? patch.NonEmptyVariable("SIMPLE_BACKUP_SUFFIX") ?? ".orig";
        string name = options.HasAny("B", "z")
            ? options.Value("B") + path + options.Value("z")
            : Backups.Named(patch, method ?? "existing", suffix)?.NameFor(path) ?? path + suffix;
        if (backedUp.Add(path))
        {
            Write(name, string.Concat(lines), status, null);
        }
    }

    public void Write(string path, string text, FileStatus? like, UnixFileMode? mode)
    {
        foreach (string folder in Paths.Ancestors(path))
        {
            patch.Disk.CreateDirectory(patch.Files.Resolve(folder), FileModes.All & ~patch.Files.Umask);
        }

        using var file = TemporaryFile.Create(patch, Paths.DirectoryName(path));
        file.Output.Write(text);
        Errno error = like is { } status
            ? file.Replace(path, status with { Mode = mode ?? status.Mode })
            : file.Replace(path, mode ?? FileModes.ReadWrite & ~patch.Files.Umask);
        UtilityException.ThrowIfFailed(error, $"**** Can't write file {path.QuotedIfNeeded()}");
    }

    /// <summary>The directories that this leaves empty go too.</summary>
    public void Remove(string path)
    {
        UtilityException.ThrowIfFailed(patch.Disk.RemoveFile(patch.Files.Resolve(path)), $"**** Can't remove file {path.QuotedIfNeeded()}");
        foreach (string folder in patch.Disk.RootLength(path) > 0 ? [] : Paths.Ancestors(path).Reverse())
        {
            patch.Disk.RemoveDirectory(patch.Files.Resolve(folder));
        }
    }
}
