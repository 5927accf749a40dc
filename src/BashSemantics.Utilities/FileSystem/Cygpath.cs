using BashSemantics.Engine.Platform.Windows;
using Folder = System.Environment.SpecialFolder;

namespace BashSemantics.Utilities.FileSystem;

/// <summary><c>cygpath</c>: converts paths between the shell's spelling and the OS's. On Unix the two are the same.</summary>
internal sealed class Cygpath() : Utility(
    "u|unix w|windows m|mixed d|dos t|type= a|absolute p|path i|ignore f|file= l|long-name s|short-name r|root-local U|proc-cygdrive "
    + "C|codepage= M|mode A|allusers D|desktop H|homeroot O|mydocs P|smprograms S|sysdir W|windir F|folder=")
{
    private Form form;

    private enum Form { Unix, Windows, Mixed, Dos }

    private bool OnWindows => Disk.RootLength("C:/") > 0;

    private bool Shortens => form == Form.Dos || Options.Has("s");

    protected override void Run()
    {
        form = ChooseForm();
        if (form == Form.Unix && Options.HasAny("s", "l"))
        {
            throw UtilityException.Usage("short and long names need one of -d, -m and -w");
        }

        if (Options.Value("C") is { } page && page.ToUpperInvariant() is not ("UTF8" or "UTF-8" or "65001"))
        {
            throw new UtilityException($"code page {page.Quoted()} is not supported: the shell's text is UTF-8");
        }

        if (Options.Last("D", "H", "O", "P", "S", "W", "F") is { } flag)
        {
            RequireOperands(0, 0);
            Out.WriteLine(Convert(SystemFolder(flag)));
            return;
        }

        RequireOperands(Options.HasAny("i", "f") ? 0 : 1);
        IEnumerable<string> listed =
            Options.Values("f").SelectMany(file => ReadAllText(file).Split(['\r', '\n'], StringSplitOptions.RemoveEmptyEntries));
        foreach (string path in Operands.Concat(listed))
        {
            Print(path);
        }
    }

    private void Print(string path)
    {
        if (path == "")
        {
            if (!Options.Has("i"))
            {
                Fail("can't convert empty path");
            }
        }
        else if (Options.Has("M"))
        {
            Out.WriteLine($"{path}: binary");
        }
        else
        {
            Out.WriteLine(Options.Has("p") ? ConvertList(path) : Convert(path));
        }
    }

    private Form ChooseForm() => Options.Last("u", "w", "m", "d", "t") switch
    {
        "w" => Form.Windows,
        "m" => Form.Mixed,
        "d" => Form.Dos,
        "t" => Options.Choose(Options.Value("t")!, "--type", "unix", "windows", "mixed", "dos") switch
        {
            "windows" => Form.Windows,
            "mixed" => Form.Mixed,
            "dos" => Form.Dos,
            _ => Form.Unix,
        },
        _ => Form.Unix,
    };

    private string SystemFolder(string flag)
    {
        bool forAll = Options.Has("A");
        Folder folder = flag switch
        {
            "D" => forAll ? Folder.CommonDesktopDirectory : Folder.DesktopDirectory,
            "O" => forAll ? Folder.CommonDocuments : Folder.MyDocuments,
            "P" => forAll ? Folder.CommonPrograms : Folder.Programs,
            "H" => Folder.UserProfile,
            "S" => Folder.System,
            "W" => Folder.Windows,
            _ => (Folder)Math.Min(NumberOption("F", 0, "invalid folder number"), int.MaxValue),
        };
        string path = Enum.IsDefined(folder) ? Environment.GetFolderPath(folder, Environment.SpecialFolderOption.DoNotVerify) : "";
        if (path == "")
        {
            throw new UtilityException("this system has no such folder");
        }

        return ByteString.FromUnicode(flag == "H" ? Path.GetDirectoryName(path) ?? path : path);
    }

    /// <summary>A list with no semicolon is the shell's, in which a drive's colon separates nothing.</summary>
    private string ConvertList(string list)
    {
        if (!OnWindows)
        {
            return string.Join(':', list.Split(':').Select(Convert));
        }

        string[] entries = list.Contains(';') ? list.Split(';', StringSplitOptions.RemoveEmptyEntries) : WindowsEnvironment.SplitList(list);
        return string.Join(form == Form.Unix ? ':' : ';', entries.Select(Convert));
    }

    private string Convert(string path)
    {
        if (OnWindows)
        {
            path = path.Replace('\\', '/');
        }

        if (Options.Has("a") || (Shortens && OnWindows))
        {
            Canonical.Resolve(Files, path, MustExist.Nothing, followLinks: false, out path);
        }

        if (!OnWindows)
        {
            return path;
        }

        if (form == Form.Unix)
        {
            return Disk.RootLength(path) > 0 ? WindowsPaths.WithoutColon(Disk.ToShellPath(path)) : path;
        }

        string native = ToNative(path);
        return form == Form.Mixed ? native.Replace('\\', '/') : native;
    }

    private string ToNative(string path)
    {
        string native = Disk.RootLength(path) > 0 ? Disk.ToNativePath(path) : path.Replace('/', '\\');
        if (Shortens)
        {
            return ShortNames.Shorten(native) ?? throw new UtilityException($"cannot create short name of {native}");
        }

        if (!WindowsPaths.HasDrive(native))
        {
            return native;
        }

        if (Options.Has("l") && OperatingSystem.IsWindows())
        {
            native = ShortNames.Lengthen(native) ?? native;
        }

        return Options.Has("r") ? $@"\\?\{native}" : native;
    }
}
