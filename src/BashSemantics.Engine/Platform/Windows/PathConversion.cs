namespace BashSemantics.Engine.Platform.Windows;

/// <summary>
/// What a Windows program gets for a word that holds POSIX paths. Only paths on an existing drive, those under <c>/tmp</c> and
/// <c>/dev/null</c> count, so a switch such as <c>/PID</c> and a container's <c>/app</c> stay as they are.
/// </summary>
/// <param name="hasDrive">Is given a drive's letter, in either case.</param>
internal sealed class PathConversion(WindowsPaths paths, Func<char, bool> hasDrive)
{
    private const string OffSwitch = "MSYS_NO_PATHCONV";

    /// <summary>The arguments after the program's name, as the variables in its environment allow.</summary>
    public IEnumerable<string> OfArguments(IEnumerable<string> arguments, IReadOnlyList<string> environment)
    {
        Predicate<string> isExcluded = Exclusions("MSYS2_ARG_CONV_EXCL", environment);
        return arguments.Select(argument => isExcluded(argument) ? argument : OfArgument(argument));
    }

    /// <summary>Tells the <c>name=value</c> entries that are to stay as they are.</summary>
    public Predicate<string> ExcludedVariables(IReadOnlyList<string> environment) => Exclusions("MSYS2_ENV_CONV_EXCL", environment);

    /// <summary>A path, or a list of them.</summary>
    public string OfValue(string value)
    {
        if (paths.Style != PathStyle.Posix || !value.Contains('/', StringComparison.Ordinal))
        {
            return value;
        }

        string[] entries = WindowsEnvironment.SplitList(value);
        if (IsList(entries))
        {
            return string.Join(';', entries.Select(paths.ToNative));
        }

        if (value == "/dev/null")
        {
            return paths.ToNative(value);
        }

        if (!IsPath(value))
        {
            return value;
        }

        // Only the start changes: the rest may be a pattern or a script, whose backslashes must stay.
        int rootEnd = value.IndexOf('/', 1);
        return rootEnd < 0 ? paths.ToMixed(value) : paths.ToMixed(value[..rootEnd]).TrimEnd('/') + value[rootEnd..];
    }

    /// <summary>A drive's path, or a relative one that no one would take for a host, a port or a line number.</summary>
    private static bool LooksLikeEntry(string entry) => WindowsPaths.HasDrive(entry) || entry is ['.', ..]
        || (entry is [not ('/' or '-'), ..] && entry.Contains('/', StringComparison.Ordinal));

    private static bool IsFileName(string entry) => entry[0] != '/' && Path.HasExtension(entry);

    private string OfArgument(string argument)
    {
        if (argument is ['/', '/', _, ..] && argument.IndexOfAny(['/', '\\'], 2) < 0)
        {
            return argument[1..];
        }

        // Alone, /c is far more often cmd's switch than the root of a drive.
        if (argument is ['/', _])
        {
            return argument;
        }

        int start = argument switch
        {
            ['@', '/', ..] => 1,
            ['-', char flag, '/', ..] when char.IsAsciiLetter(flag) => 2,
            _ when IsPath(argument) => 0,
            _ => argument.IndexOf('=', StringComparison.Ordinal) + 1,
        };
        return argument[..start] + OfValue(argument[start..]);
    }

    private bool IsPath(string text) => WindowsPaths.IsInTemporary(text) || (WindowsPaths.HasPosixDrive(text) && hasDrive(text[1]));

    private bool IsList(string[] entries) => entries.Length > 1 && Array.Exists(entries, IsPath)
        && (entries[0].Length == 0 || IsPath(entries[0]) || LooksLikeEntry(entries[0]))
        && entries.Skip(1).All(entry => entry.Length == 0 || IsPath(entry) || LooksLikeEntry(entry) || IsFileName(entry));

    /// <summary>The variable holds <c>*</c>, or prefixes with semicolons between them.</summary>
    private Predicate<string> Exclusions(string name, IReadOnlyList<string> environment)
    {
        if (paths.Style != PathStyle.Posix || WindowsEnvironment.Find(environment, OffSwitch) is { Length: > 0 })
        {
            return _ => true;
        }

        string[] prefixes = WindowsEnvironment.Find(environment, name)?.Split(';', StringSplitOptions.RemoveEmptyEntries) ?? [];
        return word => Array.Exists(prefixes, prefix => prefix == "*" || word.StartsWith(prefix, StringComparison.Ordinal));
    }
}
