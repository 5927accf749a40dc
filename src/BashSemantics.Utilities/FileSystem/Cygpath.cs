using BashSemantics.Engine.Platform.Windows;

namespace BashSemantics.Utilities.FileSystem;

/// <summary><c>cygpath</c>: converts paths between the shell's spelling and the OS's. On Unix the two are the same.</summary>
internal sealed class Cygpath() : Utility("u|unix w|windows m|mixed a|absolute p|path i|ignore f|file= l|long-name")
{
    private enum Form { Unix, Windows, Mixed }

    private Form Wanted => Options.Last("u", "w", "m") switch { "w" => Form.Windows, "m" => Form.Mixed, _ => Form.Unix };

    private bool OnWindows => Disk.RootLength("C:/") > 0;

    protected override void Run()
    {
        RequireOperands(Options.HasAny("i", "f") ? 0 : 1);
        IEnumerable<string> listed =
            Options.Values("f").SelectMany(file => ReadAllText(file).Split(['\r', '\n'], StringSplitOptions.RemoveEmptyEntries));
        foreach (string path in Operands.Concat(listed))
        {
            if (path != "")
            {
                Out.WriteLine(Options.Has("p") ? ConvertList(path) : Convert(path));
            }
            else if (!Options.Has("i"))
            {
                Fail("can't convert empty path");
            }
        }
    }

    private string ConvertList(string list)
    {
        bool isWindowsList = OnWindows && (list.Contains(';') || list is [_, ':', '/' or '\\', ..]);
        char separator = OnWindows && Wanted != Form.Unix ? ';' : ':';
        return string.Join(separator, list.Split(isWindowsList ? ';' : ':').Select(Convert));
    }

    private string Convert(string path)
    {
        if (OnWindows)
        {
            path = path.Replace('\\', '/');
        }

        if (Options.Has("a"))
        {
            Canonical.Resolve(Files, path, MustExist.Nothing, followLinks: false, out path);
        }

        if (Disk.RootLength(path) > 0)
        {
            path = Wanted == Form.Unix ? Disk.ToShellPath(path) : Disk.ToNativePath(path);
        }

        if (!OnWindows)
        {
            return path;
        }

        return Wanted switch
        {
            Form.Windows => path.Replace('/', '\\'),
            Form.Mixed => path.Replace('\\', '/'),
            _ => WindowsPaths.WithoutColon(path)
        };
    }
}
