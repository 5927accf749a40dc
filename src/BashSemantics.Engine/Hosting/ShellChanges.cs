using BashSemantics.Engine.Builtins;
using BashSemantics.Engine.Execution;
using BashSemantics.Engine.Hosting.Values;
using BashSemantics.Engine.State;

namespace BashSemantics.Engine.Hosting;

/// <summary>A moment in a shell's life. Taking one costs the same whatever the shell holds.</summary>
internal sealed class ShellSnapshot(Shell shell)
{
    private readonly NameTable<Variable> variables = shell.Variables.Snapshot();
    private readonly NameTable<ShellFunction> functions = shell.Functions.Snapshot();
    private readonly string directory = shell.WorkingDirectory;
    private readonly SetOptions options = shell.Options;
    private readonly object? completions = shell.Completions;
    private readonly AssociativeArray? aliases = shell.Aliases;

    /// <summary>The commands that have been given a completion rule since. The empty name stands for the default rule.</summary>
    public List<string> NewCompletions => shell.Completions == completions
        ? []
        : CompletionTable.Of(shell).ChangedSince(completions as CompletionTable);

    /// <summary>The aliases that have been defined since.</summary>
    public List<string> NewAliases => [.. shell.Aliases?.Keys().Where(name => !ReferenceEquals(shell.Aliases[name], aliases?[name])) ?? []];

    public Variable? this[Name name] => variables[name];

    public ShellChanges Changes()
    {
        // From here on the shell copies before it writes, so the result stays as it is.
        shell.Ownership.Share();
        return new ShellChanges(
            shell.Variables.ChangesSince(variables), shell.Functions.ChangesSince(functions),
            shell.WorkingDirectory == directory ? null : shell.WorkingDirectory)
        {
            OptionsSwitched = shell.Options ^ options,
            Options = shell.Options,
        };
    }
}

/// <param name="Directory">Null if it is the same.</param>
internal sealed record ShellChanges(
    List<(Variable? Before, Variable? After)> Variables, List<(ShellFunction? Before, ShellFunction? After)> Functions, string? Directory)
{
    public SetOptions OptionsSwitched { get; init; }

    public SetOptions Options { get; init; }

    public List<FunctionChange> DescribeFunctions(Shell shell)
    {
        if (Functions.Count == 0)
        {
            return [];
        }

        var sources = new SourceFiles(shell);
        return Functions.ConvertAll(change => change.After is { } after
            ? new FunctionChange(after.Name.Text, new FunctionView(after, sources), after.Body != change.Before?.Body)
            : new FunctionChange(change.Before!.Name.Text, Now: null, IsNewDefinition: false));
    }

    /// <summary>Repeats the changes in another shell.</summary>
    public void ApplyTo(Shell shell)
    {
        foreach ((Variable? before, Variable? after) in Variables)
        {
            Variable changed = (after ?? before)!;
            if (changed.Scope <= shell.Variables.Scope)
            {
                HostVariables.Adopt(shell, changed.Scope, changed.Name, after);
            }
        }

        foreach ((ShellFunction? before, ShellFunction? after) in Functions)
        {
            shell.Functions[(after ?? before)!.Name] = after;
        }

        foreach (string name in OptionsSwitched == SetOptions.None ? [] : OptionNames.Set)
        {
            if (OptionNames.FindSet(name) is var option && OptionsSwitched.HasFlag(option))
            {
                shell.Change(option, Options.HasFlag(option));
            }
        }

        if (Directory is not null)
        {
            HostDirectory.TryEnter(shell, Directory);
        }
    }
}
