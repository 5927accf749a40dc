using System.Collections;
using System.Text;
using BashSemantics.Engine.Hosting;
using BashSemantics.Engine.Hosting.Values;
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

    BashPathStyle PathStyle { get; }

    IDictionary? Limit { get; }
}

internal static class SetupParameters
{
    public static ShellSettings ToSettings<T>(T cmdlet)
        where T : PSCmdlet, ISetupParameters
    {
        Dictionary<string, object> given = cmdlet.MyInvocation.BoundParameters;
        var settings = new ShellSettings
        {
            HasNewEnvironment = cmdlet.UseNewEnvironment,
            Directory = cmdlet.WorkingDirectory is { } path
                ? HostPath.ToShell(Path.TrimEndingDirectorySeparator(ScriptPaths.Absolute(cmdlet.SessionState, path)))
                : null,
            Encoding = cmdlet.Encoding,
            IsStrictText = given.ContainsKey(nameof(cmdlet.StrictText)) ? cmdlet.StrictText.IsPresent : null,
            Utilities = given.ContainsKey(nameof(cmdlet.Utilities)) ? (UtilityChoice)cmdlet.Utilities : null,
            HasPosixPaths = given.ContainsKey(nameof(cmdlet.PathStyle)) ? cmdlet.PathStyle == BashPathStyle.Posix : null,
        };
        if (cmdlet.Limit is { } limits)
        {
            SettingsParser.AddLimits(limits, settings);
        }

        for (IDictionaryEnumerator? entries = cmdlet.Environment?.GetEnumerator(); entries?.MoveNext() == true;)
        {
            settings.Bindings.Add(ToExport(entries.Key, entries.Value));
        }

        settings.HostPath = settings.Bindings.Find(binding => binding.Name == "PATH")?.Value.Text;
        for (IDictionaryEnumerator? entries = cmdlet.Variable?.GetEnumerator(); entries?.MoveNext() == true;)
        {
            string name = HostVariables.ValidName(ValueConverter.ToText("A variable's name", entries.Key));
            if (ValueConverter.Unwrap(entries.Value) is PSReference reference)
            {
                settings.References.Bind(name, new HostReference(reference, name));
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
        if (name.Length == 0 || name.Contains('=', StringComparison.Ordinal))
        {
            throw Errors.Invalid($"'{shown}' is not a valid name for an environment variable.");
        }

        if (name == "PATH" && converted.Text is { } list)
        {
            converted = new ShellValue(HostPath.ToShellList(list));
        }

        return converted.Shape is ValueShape.List or ValueShape.Map
            ? throw Errors.Invalid($"The environment variable '{shown}' cannot hold a collection.")
            : new Binding(name, converted, IsExported: true);
    }
}
