using BashSemantics.Engine.State;

namespace BashSemantics.Utilities.FileSystem;

internal enum MustExist { Nothing, AllButLast, All }

/// <summary>Makes a path absolute and free of links, dots and doubled slashes, even where parts of it do not exist.</summary>
internal static class Canonical
{
    private const int MostLinks = 40;

    public static string Resolve(FileContext files, string path)
    {
        Resolve(files, path, MustExist.Nothing, followLinks: true, out string resolved);
        return resolved;
    }

    public static Errno Resolve(FileContext files, string path, MustExist required, bool followLinks, out string resolved)
    {
        IFileSystem disk = files.Platform.Files;
        Stack<string> pending = [];
        resolved = Push(disk, pending, files.FullPath(path), "");
        int links = 0;
        while (pending.TryPop(out string? name))
        {
            if (name is "" or ".")
            {
                continue;
            }

            if (name == "..")
            {
                resolved = Parent(disk, resolved);
                continue;
            }

            // On Windows a name in the root may be a drive.
            string next = resolved == "/" ? disk.ToShellPath($"/{name}") : Paths.Join(resolved, name);
            Errno error = disk.Stat(next, !followLinks, out FileStatus status);
            if (error == Errno.None && status.Kind == FileKind.SymbolicLink)
            {
                error = ++links > MostLinks ? Errno.LinkLoop : Errno.None;
                if (error == Errno.None && disk.ReadLink(next, out string target) == Errno.None)
                {
                    resolved = Push(disk, pending, target, resolved);
                    continue;
                }
            }

            if (error == Errno.None && status.Kind != FileKind.Directory && pending.Count > 0)
            {
                error = Errno.NotDirectory;
            }

            bool mayBeMissing =
                required == MustExist.AllButLast && error == Errno.NoSuchFile && (!followLinks || pending.All(rest => rest == ""));
            if (error != Errno.None && required != MustExist.Nothing && !mayBeMissing)
            {
                return error;
            }

            resolved = next;
        }

        return path == "" ? Errno.NoSuchFile : Errno.None;
    }

    /// <summary>Puts a path's names on the stack, and returns the directory from which they count.</summary>
    private static string Push(IFileSystem disk, Stack<string> pending, string path, string current)
    {
        if (disk.RootLength(path) > 0)
        {
            path = disk.ToShellPath(path);
        }

        int root = disk.RootLength(path);
        string[] names = path[root..].Split(PathText.Separators.ToArray());
        for (int i = names.Length - 1; i >= 0; i--)
        {
            pending.Push(names[i]);
        }

        return root > 0 ? path[..root] : current;
    }

    private static string Parent(IFileSystem disk, string path)
    {
        int root = disk.RootLength(path);
        string parent = Paths.DirectoryName(path);
        return parent.Length > root || parent == "/" ? parent : path[..root];
    }
}
