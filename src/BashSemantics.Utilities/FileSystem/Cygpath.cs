using BashSemantics.Engine.Platform.Windows;

namespace BashSemantics.Utilities.FileSystem;

/// <summary><c>cygpath</c>: converts paths between the shell's spelling and the OS's. On Unix the two are the same.</summary>
internal sealed class Cygpath() : Utility("u|unix w|windows m|mixed a|absolute p|path i|ignore f|file= l|long-name")
{
    protected override void Run()
    {
        RequireOperands(!Options.HasAny("i", "f") ? 1 : 0);
        IEnumerable<string> listed = Options.Values("f")
            .SelectMany(file => ReadAllText(file).Split(['\r', '\n'], StringSplitOptions.RemoveEmptyEntries));
        string form = Options.Last("u", "w", "m") ?? "u";
        char nativeSeparator = Disk.RootLength("C:/") > 0 ? ';' : ':';
        foreach (string path in Operands.Concat(listed).Where(path => path != "" || !Options.Has("i")))
        {
            if (path == "")
            {
                Fail("can't convert empty path");
                continue;
            }

            bool isNativeList = path.Contains(nativeSeparator) || (path is [_, ':', '/' or '\\', ..] && nativeSeparator == ';');
            string[] parts = Options.Has("p") ? path.Split(isNativeList ? nativeSeparator : ':') : [path];
            Out.WriteLine(
                string.Join(form == "u" ? ':' : nativeSeparator, parts.Select(part => Convert(part, form, nativeSeparator == ';'))));
        }
    }

    private string Convert(string path, string form, bool onWindows)
    {
        if (onWindows)
        {
            path = path.Replace('\\', '/');
        }

        if (Options.Has("a"))
        {
            Canonical.Resolve(Files, path, MustExist.Nothing, followLinks: false, out path);
        }

        if (Disk.RootLength(path) != 0)
        {
            if (form == "u")
            {
                path = Disk.ToShellPath(path);
            }
            else
            {
                path = Disk.ToNativePath(path);
            }
        }

        return !onWindows ? path : form switch
        {
            "w" => path.Replace('/', '\\'),
            "m" => path.Replace('\\', '/'),
            _ => WindowsPaths.WithoutColon(path),
        };
    }
}
