using BashSemantics.Completion;
using BashSemantics.Engine.Hosting.Calls;
using BashSemantics.Engine.Hosting.Values;
using BashSemantics.Engine.Text;

namespace BashSemantics.Import;

/// <summary>A script that has been sourced, on its way to becoming a module.</summary>
/// <param name="key">The same for each import that replaces the one before.</param>
internal sealed class Library(string name, object key, BashSession session, CallResult result)
{
    public string Prefix { get; init; } = "";

    public required CommandNames Names { get; init; }

    /// <inheritdoc cref="FunctionModule.LocalTo"/>
    public PSCmdlet? LocalTo { get; init; }

    /// <inheritdoc cref="FunctionModule.OnEnd"/>
    public Action? OnEnd { get; init; }

    public FunctionModule Import(List<FunctionView> functions, IEnumerable<string> aliases)
    {
        FunctionModules modules = session.Owner.Modules;
        modules.Remove(key);
        if (Prefix.Length == 0 && LocalTo is null)
        {
            modules.Drop(session, [.. functions.ConvertAll(function => function.Name)]);
        }

        // As in bash, an alias comes before a function of its name.
        List<FunctionCommand> commands =
        [
            .. aliases.Select(alias => FunctionCommand.ForAlias(alias, Prefix)),
            .. functions.Select(function => FunctionCommand.For(function, Prefix)),
        ];
        var module = new FunctionModule(name, session, commands.FindAll(command => Names.Admit(command.CommandName)))
        {
            LocalTo = LocalTo,
            OnEnd = OnEnd,
        };
        modules.Import(key, module);
        modules.Follow(session, result.Functions, Names);
        if (result.Completions.Count > 0)
        {
            RegisterCompletions(modules, module);
        }

        return module;
    }

    private void RegisterCompletions(FunctionModules modules, FunctionModule module)
    {
        List<string> plain = [];
        foreach (string command in result.Completions)
        {
            if (command.Length == 0)
            {
                new TabCompleter(command: null, FindSession).Register([]);
            }
            else if (Prefix.Length > 0 && module.Commands.Find(imported => imported.BashName == command) is { } renamed)
            {
                new TabCompleter(ByteString.ToUnicode(command), FindSession).Register([renamed.CommandName]);
            }
            else
            {
                plain.Add(ByteString.ToUnicode(command));
            }
        }

        if (plain.Count > 0)
        {
            new TabCompleter(command: null, FindSession).Register([.. plain]);
        }

        BashSession? FindSession() => modules.Loaded(key)?.Session;
    }
}
