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
        string Push(string text, string from)
        {
            if (disk.RootLength(text) > 0)
            {
                text = disk.ToShellPath(text);
            }

            int root = disk.RootLength(text);
            Array.ForEach([.. text[root..].Split('/').AsEnumerable().Reverse()], pending.Push);
            return root > 0 ? text[..root] : from;
        }

        resolved = Push(files.Resolve(path), "");
        for (int links = 0; pending.TryPop(out string? name);)
        {
            if (name is "" or "." or "..")
            {
                string parent = Paths.DirectoryName(resolved);
                if (name == "..")
                {
                    if (parent.Length > disk.RootLength(resolved))
                    {
                        resolved = parent;
                    }
                    else
                    {
                        resolved = resolved[..disk.RootLength(resolved)];
                    }
                }

                continue;
            }

            string next = Paths.Join(resolved, name);
            Errno error = disk.Stat(next, !followLinks, out FileStatus status);
            if (error == Errno.None && status.Kind == FileKind.SymbolicLink)
            {
                error = ++links > MostLinks ? Errno.LinkLoop : Errno.None;
                if (error == Errno.None && disk.ReadLink(next, out string target) == Errno.None)
                {
                    resolved = Push(target, resolved);
                    continue;
                }
            }

            if (error == Errno.None && status.Kind != FileKind.Directory && pending.Count > 0)
            {
                error = Errno.NotDirectory;
            }

            bool mayBeMissing = required == MustExist.AllButLast && error == Errno.NoSuchFile
                && (!followLinks || pending.All(rest => rest == ""));
            if (error != Errno.None && required != MustExist.Nothing && !mayBeMissing)
            {
                return error;
            }

            resolved = next;
        }

        return path == "" ? Errno.NoSuchFile : Errno.None;
    }
}
