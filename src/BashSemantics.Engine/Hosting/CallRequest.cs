using System.Text;
using BashSemantics.Engine.Execution;
using BashSemantics.Engine.State;

namespace BashSemantics.Engine.Hosting;

/// <summary>Where a call runs.</summary>
internal enum CallPlace
{
    /// <summary>As <c>( code )</c>.</summary>
    Subshell,

    /// <summary>As <c>bash file</c>.</summary>
    NewShell,

    Session,
}

/// <summary>A variable that the host gives. An exported one may have any name that an environment can hold.</summary>
internal sealed record Binding(string Name, ShellValue Value, bool IsExported = false);

/// <summary>What the host may set for one call or for a session's whole life. Null keeps what there is.</summary>
internal sealed class ShellSettings
{
    public List<Binding> Bindings { get; } = [];

    public bool HasNewEnvironment { get; init; }

    public string? Directory { get; init; }

    /// <summary>The <c>PATH</c> among the exported bindings. The bundled utilities count as being on it.</summary>
    public string? HostPath { get; set; }

    public UtilityPreference? Utilities { get; init; }

    public Encoding? Encoding { get; init; }

    public bool? IsStrictText { get; init; }

    public Func<ShellLimits, ShellLimits>? Limits { get; init; }

    /// <summary>
    /// A new shell's environment. The exported bindings move into it, since a starting shell acts on some, such as
    /// <c>SHELLOPTS</c>.
    /// </summary>
    public List<string> TakeEnvironment(IReadOnlyList<string> inherited)
    {
        List<string> environment = HasNewEnvironment ? [] : [.. inherited];
        foreach (Binding binding in Bindings)
        {
            if (binding.IsExported)
            {
                environment.RemoveAll(entry => entry.StartsWith($"{binding.Name}=", StringComparison.Ordinal));
                environment.AddRange(binding.Value.IsSet ? [$"{binding.Name}={binding.Value.Text}"] : []);
            }
        }

        Bindings.RemoveAll(binding => binding.IsExported);
        return environment;
    }

    /// <summary>If this throws, the shell may have taken some of the settings.</summary>
    public void ApplyTo(Shell shell)
    {
        Runtime runtime = shell.Runtime;
        shell.Limits = Limits?.Invoke(shell.Limits) ?? shell.Limits;
        shell.Runtime = runtime with
        {
            Limits = shell.Limits,
            HostPath = HostPath ?? runtime.HostPath,
            Utilities = Utilities ?? runtime.Utilities,
            Scripts = runtime.Scripts with
            {
                Encoding = Encoding ?? runtime.Scripts.Encoding,
                IsStrict = IsStrictText ?? runtime.Scripts.IsStrict,
            },
        };
        if (Directory is not null)
        {
            HostDirectory.Enter(shell, Directory);
        }

        foreach (Binding binding in Bindings)
        {
            Bind(shell, binding);
        }
    }

    private static void Bind(Shell shell, Binding binding)
    {
        if (binding.IsExported && !Name.Of(binding.Name).IsIdentifier)
        {
            ShellFactory.Import(shell, binding.Value.IsSet ? $"{binding.Name}={binding.Value.Text}" : "");
            return;
        }

        // The binding replaces the variable, so that neither a nameref nor an attribute of the session's acts on the value.
        Name name = HostVariables.CheckName(binding.Name);
        Variable? hidden = HostVariables.CheckWritable(shell, name);
        if (hidden?.Has(VariableFlags.Dynamic) == false)
        {
            shell.Variables.Remove(hidden);
        }

        bool isExported = binding.IsExported || hidden?.Has(VariableFlags.Exported) == true;
        HostVariables.Write(shell, name, binding.Value, isExported ? VariableFlags.Exported : VariableFlags.None);
    }
}

/// <summary>One call from the host. All text is byte strings.</summary>
internal sealed class CallRequest(CallBody body, CallPlace place, ShellSettings settings)
{
    public CallBody Body { get; } = body;

    public CallPlace Place { get; } = place;

    public ShellSettings Settings { get; } = settings;

    /// <summary>Whether the host feeds standard input; otherwise the script gets the process's.</summary>
    public bool HasInput { get; init; }

    /// <summary>Whether the script writes to the process's own output.</summary>
    public bool IsInteractive { get; init; }

    public TimeSpan? Timeout { get; init; }
}
