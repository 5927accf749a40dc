using System.Text;
using BashSemantics.Engine.Execution;
using BashSemantics.Engine.Hosting.Calls;
using BashSemantics.Engine.Hosting.Values;
using BashSemantics.Engine.Platform;
using BashSemantics.Engine.State;

namespace BashSemantics.Engine.Hosting;

internal enum UtilityChoice { Auto, Bundled, System }

/// <summary>The limits that the host may change. <see cref="ShellLimits"/> says what each bounds.</summary>
internal enum LimitKey { NestingDepth, StringBytes, ArrayElements, BraceWords, CapturedBytes, LiveJobs }

/// <summary>A variable that the host gives. An exported one may have any name that an environment can hold.</summary>
internal sealed record Binding(string Name, ShellValue Value, bool IsExported = false);

/// <summary>What the host may set for one call or for a session's whole life. Null keeps what there is.</summary>
internal sealed class ShellSettings
{
    public List<Binding> Bindings { get; } = [];

    public References References => field ??= new References(Bindings);

    public bool HasNewEnvironment { get; init; }

    public string? Directory { get; set; }

    /// <summary>The <c>PATH</c> among the exported bindings. The bundled utilities count as being on it.</summary>
    public string? HostPath { get; set; }

    public UtilityChoice? Utilities { get; init; }

    public bool? HasPosixPaths { get; init; }

    public Encoding? Encoding { get; init; }

    public bool? IsStrictText { get; init; }

    public List<(LimitKey Key, int Most)>? Limits { get; set; }

    /// <summary>For a session: is given the name or path of each real program, on any thread. Null allows all.</summary>
    public Func<string, bool>? AllowsProgram { get; set; }

    /// <summary>How long clean-up may take after a stop.</summary>
    public TimeSpan? Grace { get; set; }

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
                if (binding.Value.IsSet)
                {
                    environment.Add($"{binding.Name}={binding.Value.Text}");
                }
            }
        }

        Bindings.RemoveAll(binding => binding.IsExported);
        return environment;
    }

    /// <summary>If this throws, the shell may have taken some of the settings.</summary>
    public void ApplyTo(Shell shell)
    {
        Runtime runtime = shell.Runtime;
        Limits?.ForEach(limit => shell.Limits = Change(shell.Limits, limit.Key, limit.Most));
        shell.Runtime = runtime with
        {
            Limits = shell.Limits,
            HostPath = HostPath ?? runtime.HostPath,
            Utilities = (UtilityPreference?)Utilities ?? runtime.Utilities,
            Scripts = runtime.Scripts with
            {
                Encoding = Encoding ?? runtime.Scripts.Encoding,
                IsStrict = IsStrictText ?? runtime.Scripts.IsStrict,
            },
        };
        if (HasPosixPaths is bool isPosix)
        {
            PathStyles.Apply(shell, isPosix ? PathStyle.Posix : PathStyle.Windows);
        }

        if (Directory is not null)
        {
            HostDirectory.Enter(shell, Directory);
        }

        foreach (Binding binding in Bindings)
        {
            Bind(shell, binding);
        }
    }

    private static ShellLimits Change(ShellLimits limits, LimitKey key, int most) => key switch
    {
        LimitKey.NestingDepth => limits with { NestingDepth = most },
        LimitKey.StringBytes => limits with { StringBytes = most },
        LimitKey.ArrayElements => limits with { ArrayElements = most },
        LimitKey.BraceWords => limits with { BraceWords = most },
        LimitKey.CapturedBytes => limits with { CapturedBytes = most },
        _ => limits with { LiveJobs = most },
    };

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
