using System.Collections;
using BashSemantics.Engine.Execution;
using BashSemantics.Engine.Hosting.Values;
using BashSemantics.Engine.Platform;
using BashSemantics.Engine.State;
using BashSemantics.Engine.Syntax;
using BashSemantics.Engine.Text;

namespace BashSemantics.Engine.Hosting;

/// <summary>The process's environment as a session last saw it, so that only what changes passes between them.</summary>
internal sealed class HostEnvironment
{
    private IDictionary seen = Environment.GetEnvironmentVariables();
    private Dictionary<string, string>? given;

    /// <summary><c>name=value</c> entries in the shell's form.</summary>
    public IReadOnlyList<string> Entries => ToEntries(seen);

    public static bool IsShellsOwn(string name) => name is "_" or "PWD" or "OLDPWD" or "SHLVL" or "IFS";

    /// <summary>The names and values, in Unicode and in the host's form, that a shell's changes mean. A null value is a removal.</summary>
    public static List<(string Name, string? Value)> Exports(Shell shell, ShellChanges changes)
    {
        List<(string Name, string? Value)> exports = [];
        foreach ((Variable? before, Variable? after) in changes.Variables)
        {
            string name = (after ?? before)!.Name.Text;
            string? value = ExportedEnvironment.ValueOf(shell, after);
            if (value != ExportedEnvironment.ValueOf(shell, before) && !IsShellsOwn(name))
            {
                Add(name, value is null ? null : shell.Platform.EnvironmentForm.Export(name, value));
            }
        }

        foreach ((ShellFunction? before, ShellFunction? after) in changes.Functions)
        {
            bool isExported = after?.Has(VariableFlags.Exported) == true;
            if (isExported || before?.Has(VariableFlags.Exported) == true)
            {
                Add($"{ExportedEnvironment.FunctionPrefix}{(after ?? before)!.Name}{ExportedEnvironment.FunctionSuffix}",
                    isExported ? CommandPrinter.PrintExported(after!.Body.Syntax) : null);
            }
        }

        return exports;

        void Add(string name, string? value) =>
            exports.Add((ByteString.ToUnicode(name), value is null ? null : ByteString.ToUnicode(value)));
    }

    public bool HasGiven(string name, string? value) => given?.GetValueOrDefault(name) == $"{name}={value}";

    /// <summary>Gives the shell what has changed in the process's environment.</summary>
    public void Refresh(Shell shell)
    {
        IDictionary now = Environment.GetEnvironmentVariables();
        if (IsSame(now))
        {
            return;
        }

        HashSet<string> before = [.. Entries];
        seen = now;
        HashSet<string> after = [.. Entries];
        foreach (string entry in before.Except(after))
        {
            Replace(shell, entry, isRemoved: true);
        }

        foreach (string entry in after.Except(before))
        {
            Replace(shell, entry, isRemoved: false);
            (given ??= [])[NameOf(entry)] = entry;
        }

        if (PathStyles.Of(shell) == PathStyle.Posix)
        {
            PathStyles.Respell(shell);
        }
    }

    /// <summary>What has changed in the process's environment and the shell lacks, for one call.</summary>
    public List<Binding> PendingBindings(Shell shell)
    {
        IReadOnlyList<string> before = Entries, now = ToEntries(Environment.GetEnvironmentVariables());
        List<Binding> bindings = [];
        foreach (string name in now.Except(before).Concat(before.Except(now)).Select(NameOf).Distinct())
        {
            string? value = ExportedEnvironment.Find(now, name);
            Variable? variable = Name.Find(name) is { } known ? shell.Variables[known] : null;
            bool isFixed = IsShellsOwn(name) || variable?.Has(VariableFlags.ReadOnly | VariableFlags.Dynamic) == true;
            if (Identifiers.IsValid(name) && !isFixed && value != ExportedEnvironment.ValueOf(shell, variable))
            {
                bindings.Add(new Binding(name, new ShellValue(value), IsExported: true));
            }
        }

        return bindings;
    }

    /// <summary>Notes a change that came from the shell, so that it does not come back.</summary>
    public void Acknowledge(string name)
    {
        if (Environment.GetEnvironmentVariable(name) is { } value)
        {
            seen[name] = value;
        }
        else
        {
            seen.Remove(name);
        }
    }

    private static string NameOf(string entry) => entry[..entry.IndexOf('=', StringComparison.Ordinal)];

    private static IReadOnlyList<string> ToEntries(IDictionary variables)
    {
        List<string> entries = [];
        foreach (DictionaryEntry variable in variables)
        {
            entries.Add(ByteString.FromUnicode(variable.Key + "=" + variable.Value));
        }

        return HostPlatform.Current.EnvironmentForm.Import(entries);
    }

    private static void Replace(Shell shell, string entry, bool isRemoved)
    {
        const string Prefix = ExportedEnvironment.FunctionPrefix, Suffix = ExportedEnvironment.FunctionSuffix;
        string name = NameOf(entry);
        if (name.StartsWith(Prefix, StringComparison.Ordinal) && name.EndsWith(Suffix, StringComparison.Ordinal))
        {
            var function = Name.Of(name[Prefix.Length..^Suffix.Length]);
            if (shell.Functions[function]?.Has(VariableFlags.ReadOnly) == true)
            {
                return;
            }

            shell.Functions[function] = null;
        }
        else if (Name.Find(name) is { } known && shell.Variables.FindIn(0, known) is { } variable)
        {
            if (IsShellsOwn(name) || variable.Has(VariableFlags.ReadOnly | VariableFlags.Dynamic))
            {
                return;
            }

            shell.Variables.Remove(variable);
        }

        shell.ForeignEnvironment =
            Array.FindAll(shell.ForeignEnvironment, other => !other.StartsWith($"{name}=", StringComparison.Ordinal));
        if (name == PathStyles.Variable)
        {
            PathStyles.Apply(shell, PathStyles.Parse(isRemoved ? null : entry[(name.Length + 1)..]));
        }

        if (isRemoved)
        {
            return;
        }

        if (name == "PATH")
        {
            shell.Runtime = shell.Runtime with { HostPath = entry["PATH=".Length..] };
        }

        ShellFactory.Import(shell, entry);
    }

    private bool IsSame(IDictionary now)
    {
        if (now.Count != seen.Count)
        {
            return false;
        }

        // Two copies of one environment list it in the same order, which spares looking each name up.
        IDictionaryEnumerator known = seen.GetEnumerator();
        for (IDictionaryEnumerator entries = now.GetEnumerator(); entries.MoveNext() && known.MoveNext();)
        {
            object? value = (string)known.Key == (string)entries.Key ? known.Value : seen[entries.Key];
            if ((string?)value != (string?)entries.Value)
            {
                return false;
            }
        }

        return true;
    }
}
