using BashSemantics.Engine.Text;

namespace BashSemantics.Engine.Platform.Windows;

/// <summary>
/// The spellings of a path: mixed (<c>C:/a/b</c>), POSIX (<c>/c/a/b</c>) and native (<c>C:\a\b</c>). All are accepted, with UNC paths
/// and <c>/tmp</c>, and the style says which is the shell's own. <c>/</c> lies above the drives. Nothing here touches the system.
/// </summary>
/// <param name="temporary">What <c>/tmp</c> stands for, in the mixed spelling and with no final slash.</param>
/// <param name="systemDrive">Where other paths that start with a slash lie, such as <c>C:</c>.</param>
internal sealed class WindowsPaths(string temporary, string systemDrive, PathStyle style = PathStyle.Windows)
{
    private const string Verbatim = @"\\?\", PipeFolder = "//./pipe/";

    /// <summary>A character that Windows forbids in names is stored as this plus its code, as Git Bash stores it.</summary>
    private const char ForbiddenBase = '\uF000';

    public PathStyle Style => style;

    public static bool HasDrive(string path) => path is [_, ':'] or [_, ':', '/' or '\\', ..] && char.IsAsciiLetter(path[0]);

    public static bool IsDriveRoot(string path) => HasDrive(path) && path.AsSpan(2).IndexOfAnyExcept('/', '\\') < 0;

    public static bool IsInTemporary(string path) => path is "/tmp" || path.StartsWith("/tmp/", StringComparison.Ordinal);

    /// <summary>Whether the path is spelled as <c>/c</c> or <c>/c/a</c>.</summary>
    public static bool HasPosixDrive(string path) => path is ['/', _] or ['/', _, '/', ..] && char.IsAsciiLetter(path[1]);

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
            if (path[end] is '/' or '\\')
            {
                slashes++;
            }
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
        string mixed = ToMixed(path);
        if (style == PathStyle.Windows)
        {
            return mixed;
        }

        return WithoutColon(IsDriveRoot(mixed) ? mixed[..2] : mixed);
    }

    public string ToLogical(string path) => style == PathStyle.Posix && IsInTemporary(path) ? path.Replace('\\', '/') : ToShell(path);

    public string ToMixed(string path)
    {
        path = path.Replace('\\', '/');
        if (path.StartsWith("//?/UNC/", StringComparison.OrdinalIgnoreCase))
        {
            return "/" + path[7..];
        }

        if (path.StartsWith("//?/", StringComparison.Ordinal) && HasDrive(path[4..]))
        {
            path = path[4..];
        }

        return path switch
        {
            _ when HasDrive(path) => OnDrive(path[0], path[2..]),
            _ when HasPosixDrive(path) => OnDrive(path[1], path[2..]),
            _ when IsInTemporary(path) => temporary + path["/tmp".Length..],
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

        path = ToMixed(path);
        return (RootLength(path) == 1 ? systemDrive + path : path).Replace('/', '\\');
    }

    /// <summary>Whether an absolute path leads to <c>/</c>, which Windows does not have. Its calls get the system drive for it.</summary>
    public bool IsTop(string path) => path is [.., '/' or '\\' or '.'] && RootLength(path) > 0 && Walk(path) is ("/", []);

    /// <summary>
    /// The Unicode form of an absolute path for Windows' file calls. It is verbatim, so it may be long and Windows rewrites
    /// nothing in it; <c>.</c> and <c>..</c> are therefore resolved here.
    /// </summary>
    public string ToApi(string path)
    {
        if (path == "/dev/null" || RootLength(path) == 0 || ToMixed(path) is ['/', '/', '.' or '?', '/', ..])
        {
            return ByteString.ToUnicode(ToNative(path));
        }

        (string root, List<string> names) = Walk(path);
        root = root == "/" ? systemDrive : ByteString.ToUnicode(root).TrimEnd('/').Replace('/', '\\');
        string rest = ByteString.ToUnicode(string.Join('\\', names));
        return $"{Verbatim}{(HasDrive(root) ? root : "UNC" + root[1..])}\\{string.Create(rest.Length, rest, HideForbidden)}";
    }

    /// <summary>As <see cref="ToApi"/> but not verbatim, which many programs cannot handle.</summary>
    public string ToProgram(string path) => ToApi(path) switch
    {
        var api when api.StartsWith(Verbatim + @"UNC\", StringComparison.Ordinal) => @"\" + api[7..],
        var api when api.StartsWith(Verbatim, StringComparison.Ordinal) => api[Verbatim.Length..],
        var api => api,
    };

    private static string OnDrive(char letter, string rest) => $"{char.ToUpperInvariant(letter)}:{(rest.Length == 0 ? "/" : rest)}";

    private static bool IsForbidden(char c) => c is (> '\0' and < ' ') or '"' or '*' or ':' or '<' or '>' or '?' or '|';

    private static void HideForbidden(Span<char> result, string name)
    {
        for (int i = 0; i < result.Length; i++)
        {
            result[i] = IsForbidden(name[i]) ? (char)(ForbiddenBase + name[i]) : name[i];
        }
    }

    /// <summary>The root at which an absolute path ends up, and the names below it, with no dots among them.</summary>
    private (string Root, List<string> Names) Walk(string path)
    {
        path = ToMixed(path);
        string root = path[..RootLength(path)];
        List<string> names = [];
        foreach (string name in path[root.Length..].Split('/', StringSplitOptions.RemoveEmptyEntries))
        {
            if (name == "..")
            {
                if (names.Count > 0)
                {
                    names.RemoveAt(names.Count - 1);
                }
                else if (HasDrive(root))
                {
                    root = "/";
                }
            }
            else if (root == "/" && names.Count == 0 && (HasPosixDrive("/" + name) || IsInTemporary("/" + name)))
            {
                (root, names) = Walk("/" + name);
            }
            else if (name != ".")
            {
                names.Add(name);
            }
        }

        return (root, names);
    }
}
