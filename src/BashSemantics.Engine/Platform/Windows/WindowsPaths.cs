using BashSemantics.Engine.Text;

namespace BashSemantics.Engine.Platform.Windows;

/// <summary>
/// The spellings of a path. The shell's own is <c>C:/a/b</c>, which survives <c>dirname</c> and which Windows programs understand.
/// It also accepts <c>C:\a</c>, <c>/c/a</c>, UNC paths and <c>/tmp</c>. Nothing here touches the system.
/// </summary>
/// <param name="temporary">What <c>/tmp</c> stands for, in the shell's spelling and with no final slash.</param>
/// <param name="systemDrive">Where other paths that start with a slash lie, such as <c>C:</c>.</param>
internal sealed class WindowsPaths(string temporary, string systemDrive)
{
    private const string Verbatim = @"\\?\", PipeFolder = "//./pipe/";

    /// <summary>A character that Windows forbids in names is stored as this plus its code, as Git Bash stores it.</summary>
    private const char ForbiddenBase = '\uF000';

    public static bool IsNamedPipe(string path) => path.Replace('\\', '/').StartsWith(PipeFolder, StringComparison.OrdinalIgnoreCase);

    public static string NewPipePath() => $"{PipeFolder}bashsem-{Guid.NewGuid():N}";

    public static int RootLength(string path)
    {
        if (HasDrive(path))
        {
            return Math.Min(path.Length, 3);
        }

        if (path is not ['/' or '\\', '/' or '\\', not ('/' or '\\'), ..])
        {
            return path is ['/' or '\\', ..] ? 1 : 0;
        }

        // The root of a UNC path takes in the server and the share.
        int end = 2;
        for (int slashes = 0; end < path.Length && slashes < 2; end++)
        {
            slashes += path[end] is '/' or '\\' ? 1 : 0;
        }

        return end;
    }

    /// <summary><c>/c/a</c> for <c>C:/a</c>: the spelling for a list that is split at colons.</summary>
    public static string WithoutColon(string shellPath) =>
        HasDrive(shellPath) ? $"/{char.ToLowerInvariant(shellPath[0])}{shellPath[2..]}" : shellPath;

    /// <summary>The byte string for a name or path that a Windows call returned.</summary>
    public static string FromApiText(string text) => ByteString.FromUnicode(string.Create(text.Length, text, static (result, source) =>
    {
        for (int i = 0; i < result.Length; i++)
        {
            result[i] = source[i] > ForbiddenBase && IsForbidden((char)(source[i] - ForbiddenBase))
                ? (char)(source[i] - ForbiddenBase)
                : source[i];
        }
    }));

    public string ToShell(string path)
    {
        path = path.Replace('\\', '/');
        if (path.StartsWith("//?/", StringComparison.Ordinal))
        {
            path = path.StartsWith("//?/UNC/", StringComparison.OrdinalIgnoreCase) ? "/" + path[7..] : HasDrive(path[4..])
                ? path[4..]
                : path;
        }

        return path switch
        {
            _ when HasDrive(path) => OnDrive(path[0], path[2..]),
            ['/', _] or ['/', _, '/', ..] when char.IsAsciiLetter(path[1]) => OnDrive(path[1], path[2..]),
            _ when IsUnder("/tmp", path) => temporary + path["/tmp".Length..],
            _ => path,
        };
    }

    /// <summary>With backslashes and a drive, as people and programs write paths. A relative path stays relative.</summary>
    public string ToNative(string path)
    {
        if (path == "/dev/null")
        {
            return "NUL";
        }

        path = ToShell(path);
        return (RootLength(path) == 1 ? systemDrive + path : path).Replace('/', '\\');
    }

    /// <summary>
    /// The Unicode form of an absolute path for Windows' file calls. It is verbatim, so it may be long and Windows rewrites
    /// nothing in it; <c>.</c> and <c>..</c> are therefore resolved here.
    /// </summary>
    public string ToApi(string path)
    {
        path = ByteString.ToUnicode(ToNative(path));
        int rootLength = RootLength(path);
        if (rootLength == 0 || path is ['\\', '\\', '.' or '?', '\\', ..])
        {
            return path;
        }

        List<string> names = [];
        foreach (string name in path[rootLength..].Split('\\', StringSplitOptions.RemoveEmptyEntries))
        {
            if (name is not ("." or ".."))
            {
                names.Add(string.Create(name.Length, name, HideForbidden));
            }
            else if (name == ".." && names.Count > 0)
            {
                names.RemoveAt(names.Count - 1);
            }
        }

        string root = path[..rootLength].TrimEnd('\\');
        return $"{Verbatim}{(HasDrive(root) ? root : "UNC" + root[1..])}\\{string.Join('\\', names)}";
    }

    /// <summary>As <see cref="ToApi"/> but not verbatim, which many programs cannot handle.</summary>
    public string ToProgram(string path) => ToApi(path) switch
    {
        var api when api.StartsWith(Verbatim + @"UNC\", StringComparison.Ordinal) => @"\" + api[7..],
        var api when api.StartsWith(Verbatim, StringComparison.Ordinal) => api[Verbatim.Length..],
        var api => api,
    };

    private static bool HasDrive(string path) => path is [_, ':'] or [_, ':', '/' or '\\', ..] && char.IsAsciiLetter(path[0]);

    private static string OnDrive(char letter, string rest) => $"{char.ToUpperInvariant(letter)}:{(rest.Length == 0 ? "/" : rest)}";

    private static bool IsUnder(string folder, string path) =>
        path.StartsWith(folder, StringComparison.Ordinal) && (path.Length == folder.Length || path[folder.Length] == '/');

    private static bool IsForbidden(char c) => c is (> '\0' and < ' ') or '"' or '*' or ':' or '<' or '>' or '?' or '|';

    private static void HideForbidden(Span<char> result, string name)
    {
        for (int i = 0; i < result.Length; i++)
        {
            result[i] = IsForbidden(name[i]) ? (char)(ForbiddenBase + name[i]) : name[i];
        }
    }
}
