using System.Text;
using BashSemantics.Engine.Text;

namespace BashSemantics.Engine.Platform.Windows;

/// <summary>The environment in the shell's form and in Windows'. Nothing here touches the system.</summary>
internal sealed class WindowsEnvironment(WindowsPaths paths, PathConversion conversion) : IEnvironmentForm
{
    /// <summary>Windows' own variables, which scripts that know Git Bash ask for in capitals.</summary>
    private static readonly string[] Capitalized =
    [
        "ALLUSERSPROFILE", "APPDATA", "COMMONPROGRAMFILES", "COMMONPROGRAMW6432", "COMPUTERNAME", "COMSPEC", "HOMEDRIVE", "HOMEPATH",
        "LOCALAPPDATA", "OS", "PATHEXT", "PROGRAMDATA", "PROGRAMFILES", "PROGRAMW6432", "SYSTEMDRIVE", "SYSTEMROOT", "TEMP", "TMP",
        "USERNAME", "USERPROFILE", "WINDIR",
    ];

    /// <summary>The value among <c>name=value</c> entries.</summary>
    public static string? Find(IReadOnlyList<string> entries, string name) =>
        entries.FirstOrDefault(entry => entry.StartsWith($"{name}=", StringComparison.Ordinal))?[(name.Length + 1)..];

    /// <summary>After <c>PATH=$PWD/bin:$PATH</c> the list holds <c>C:/a/bin</c>, whose colon separates nothing.</summary>
    public static string[] SplitList(string list)
    {
        List<string> directories = [];
        for (int i = 0, start = 0; i <= list.Length; i++)
        {
            if (i == list.Length || (list[i] == ':' && !(i == start + 1 && IsDriveColon(list, i))))
            {
                directories.Add(list[start..i]);
                start = i + 1;
            }
        }

        return [.. directories];
    }

    public IReadOnlyList<string> Import(IReadOnlyList<string> entries)
    {
        SortedList<string, string> variables = ByName(entries);
        Replace("PATH", variables.TryGetValue("PATH", out string? path) ? ImportSearchPath(path) : null);
        Replace("HOME", Either("HOME", "USERPROFILE") is { } home ? paths.ToShell(home) : null);
        Replace("USER", Either("USER", "USERNAME"));

        // So that mktemp makes paths which Windows programs can open.
        Replace("TMPDIR", paths.ToShell(variables.GetValueOrDefault("TMPDIR", "/tmp")));
        List<string> imported = [.. variables.Select(variable => $"{variable.Key}={variable.Value}")];
        foreach (string name in Capitalized)
        {
            if (variables.IndexOfKey(name) is >= 0 and int place && variables.Keys[place] != name)
            {
                imported.Add($"{name}={variables.Values[place]}");
            }
        }

        return imported;

        string? Either(string first, string second) => variables.GetValueOrDefault(first) ?? variables.GetValueOrDefault(second);

        void Replace(string name, string? value)
        {
            if (value is not null)
            {
                variables.Remove(name);
                variables.Add(name, value);
            }
        }
    }

    public string Export(string name, string value) => conversion.OfValue(ExportAlways(name, value));

    public string[] SplitSearchPath(string list) => SplitList(list);

    /// <summary>The block for <c>CreateProcessW</c>: sorted, in Unicode, and with one entry for names that differ only in case.</summary>
    public string ToBlock(IReadOnlyList<string> entries, string systemRoot)
    {
        SortedList<string, string> variables = ByName(entries);

        // Sockets and cryptography fail to start without it, even under `env -i`.
        variables.TryAdd("SystemRoot", systemRoot);
        Predicate<string> isExcluded = conversion.ExcludedVariables(entries);
        var block = new StringBuilder();
        foreach ((string name, string value) in variables)
        {
            string exported = isExcluded($"{name}={value}") ? ExportAlways(name, value) : Export(name, value);
            block.Append(name).Append('=').Append(exported).Append('\0');
        }

        return ByteString.ToUnicode(block.Append('\0').ToString());
    }

    private static bool IsDriveColon(string list, int at) => char.IsAsciiLetter(list[at - 1]) && list.AsSpan(at + 1) is ['/' or '\\', ..];

    /// <summary>Of names that differ only in case, the one in capitals wins. Hidden entries such as <c>=C:</c> are dropped.</summary>
    private static SortedList<string, string> ByName(IReadOnlyList<string> entries)
    {
        var variables = new SortedList<string, string>(StringComparer.OrdinalIgnoreCase);
        foreach (string entry in entries)
        {
            if (entry.Split('=', 2) is [{ Length: > 0 } name, string value])
            {
                if (!name.AsSpan().ContainsAnyInRange('a', 'z'))
                {
                    variables.Remove(name);
                }

                variables.TryAdd(name, value);
            }
        }

        return variables;
    }

    /// <summary>Undoes what <see cref="Import"/> did, which no style or switch turns off.</summary>
    private string ExportAlways(string name, string value) => name switch
    {
        "PATH" => string.Join(';', Array.ConvertAll(SplitList(value), ExportDirectory)),
        "HOME" or "TMPDIR" when value.StartsWith('/') => paths.ToNative(value),
        _ => value,
    };

    private string ExportDirectory(string directory) =>
        directory.Length == 0 ? "." : directory.Contains(';') ? $"\"{paths.ToNative(directory)}\"" : paths.ToNative(directory);

    /// <summary>Empty entries go: Windows ignores them, and to a shell they would mean the current directory.</summary>
    private string ImportSearchPath(string list)
    {
        List<string> directories = [];
        bool quoted = false;
        for (int i = 0, start = 0; i <= list.Length; i++)
        {
            quoted ^= i < list.Length && list[i] == '"';
            if (i == list.Length || (list[i] == ';' && !quoted))
            {
                if (list[start..i].Replace("\"", "", StringComparison.Ordinal) is { Length: > 0 } directory)
                {
                    directories.Add(WindowsPaths.WithoutColon(paths.ToShell(directory)));
                }

                start = i + 1;
            }
        }

        return string.Join(':', directories);
    }
}
