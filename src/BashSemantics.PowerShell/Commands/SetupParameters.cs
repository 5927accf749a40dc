using System.Collections;
using System.Text;
using BashSemantics.Engine.Execution;
using BashSemantics.Engine.Hosting;
using BashSemantics.Engine.Text;
using BashSemantics.Sessions;
using BashSemantics.Values;

namespace BashSemantics.Commands;

/// <summary>The parameters that set a shell up, for one call or for a new session.</summary>
internal interface ISetupParameters
{
    IDictionary? Variable { get; }

    IDictionary? Environment { get; }

    SwitchParameter UseNewEnvironment { get; }

    string? WorkingDirectory { get; }

    Encoding? Encoding { get; }

    SwitchParameter StrictText { get; }

    BashUtilities Utilities { get; }

    IDictionary? Limit { get; }
}

internal static class SetupParameters
{
    /// <param name="references">Takes the <c>[ref]</c> values of <c>-Variable</c>.</param>
    public static ShellSettings ToSettings<T>(T cmdlet, List<ReferenceBinding> references)
        where T : PSCmdlet, ISetupParameters
    {
        Dictionary<string, object> given = cmdlet.MyInvocation.BoundParameters;
        var settings = new ShellSettings
        {
            HasNewEnvironment = cmdlet.UseNewEnvironment,
            Directory = cmdlet.WorkingDirectory is { } path
                ? HostPaths.ToShell(Path.TrimEndingDirectorySeparator(HostPaths.Absolute(cmdlet.SessionState, path)))
                : null,
            Encoding = cmdlet.Encoding,
            IsStrictText = given.ContainsKey(nameof(cmdlet.StrictText)) ? cmdlet.StrictText.IsPresent : null,
            Utilities = given.ContainsKey(nameof(cmdlet.Utilities)) ? (UtilityPreference)cmdlet.Utilities : null,
            Limits = cmdlet.Limit is { } table ? limits => SettingsParser.Apply(table, limits) : null,
        };
        for (IDictionaryEnumerator? entries = cmdlet.Environment?.GetEnumerator(); entries?.MoveNext() == true;)
        {
            settings.Bindings.Add(ToExport(entries.Key, entries.Value));
        }

        settings.HostPath = settings.Bindings.Find(binding => binding.Name == "PATH")?.Value.Text;
        for (IDictionaryEnumerator? entries = cmdlet.Variable?.GetEnumerator(); entries?.MoveNext() == true;)
        {
            string name = HostVariables.CheckName(ValueConverter.ToText("A variable's name", entries.Key)).Text;
            if (ValueConverter.Unwrap(entries.Value) is PSReference reference)
            {
                references.Add(new ReferenceBinding(reference, name, name));
                settings.Bindings.Add(references[^1].Binding);
            }
            else
            {
                settings.Bindings.Add(new Binding(name, ValueConverter.ToShell(name, entries.Value)));
            }
        }

        return settings;
    }

    private static Binding ToExport(object key, object? value)
    {
        string name = ValueConverter.ToText("A variable's name", key), shown = ByteString.ToUnicode(name);
        ShellValue converted = ValueConverter.ToShell(shown, value);
        return name.Length == 0 || name.Contains('=', StringComparison.Ordinal)
            ? throw Errors.Invalid($"'{shown}' is not a valid name for an environment variable.")
            : converted.Array is not null ? throw Errors.Invalid($"The environment variable '{shown}' cannot hold a collection.")
            : new Binding(name, converted, IsExported: true);
    }
}
