using System.Reflection;
using BashSemantics.Engine.Hosting;
using BashSemantics.Engine.State;
using BashSemantics.Engine.Text;

namespace BashSemantics.Import;

/// <summary>One runspace's modules of bash functions: one for each imported file, and one for each linked session's <c>export -f</c>.</summary>
internal sealed class FunctionModules
{
    private const string ExportsName = "BashExports";
    private readonly Dictionary<object, FunctionModule> modules = [];

    /// <summary>The functions that were defined, in the order of their definitions.</summary>
    public static List<ShellFunction> Defined(ShellChanges changes)
    {
        List<ShellFunction> defined = [];
        foreach ((ShellFunction? before, ShellFunction? after) in changes.Functions)
        {
            if (after is not null && after.Body != before?.Body)
            {
                defined.Add(after);
            }
        }

        defined.Sort((left, right) => left.Source == right.Source ? left.Line - right.Line : string.CompareOrdinal(left.Source, right.Source));
        return defined;
    }

    /// <summary>The command that a function of that name would hide, or be hidden by.</summary>
    public static CommandInfo? FindRival(SessionState state, string name)
    {
        const CommandTypes Kinds = CommandTypes.Alias | CommandTypes.Function | CommandTypes.Filter | CommandTypes.Cmdlet | CommandTypes.Application;
        foreach (CommandInfo command in state.InvokeCommand.GetCommands(name, Kinds, nameIsPattern: false))
        {
            return command;
        }

        // Only this finds the commands of modules that have yet to load, and it is slow.
        return StartsWithVerb(name) ? state.InvokeCommand.GetCommand(name, Kinds) : null;
    }

    public FunctionModule? Find(object key) => modules.GetValueOrDefault(key);

    public void Remove(object key)
    {
        if (modules.Remove(key, out FunctionModule? module))
        {
            module.Remove();
        }
    }

    public void Import(object key, FunctionModule module)
    {
        Remove(key);
        module.Import();
        modules[key] = module;
    }

    public void RemoveAll(BashSession session)
    {
        foreach ((object key, _) in modules.Where(entry => entry.Value.Session == session).ToList())
        {
            Remove(key);
        }
    }

    /// <summary>Drops the commands of functions that have gone, and gives a linked session's exported functions theirs.</summary>
    /// <param name="declined">Functions that are to get no command.</param>
    public void Follow(BashSession session, ShellChanges changes, List<string>? declined = null)
    {
        List<ShellFunction> exported = [];
        foreach ((ShellFunction? before, ShellFunction? after) in changes.Functions)
        {
            if (after is null || (before?.Has(VariableFlags.Exported) == true && !after.Has(VariableFlags.Exported)))
            {
                Drop(session, (after ?? before)!.Name.Text, onlyExports: after is not null);
            }
            else if (session.Linked && after.Has(VariableFlags.Exported) && declined?.Contains(after.Name.Text) != true && !HasCommand(session, after))
            {
                exported.Add(after);
            }
        }

        if (exported.Count > 0)
        {
            var sources = new SourceFiles(session.Engine.Idle);
            List<FunctionCommand> commands = Find(session) is { IsLoaded: true } earlier ? [.. earlier.Commands] : [];
            commands.AddRange(exported.ConvertAll(
                function => new FunctionCommand(ByteString.ToUnicode(function.Name.Text), function.Name.Text, sources.CommentAbove(function))));
            Import(session, new FunctionModule(ExportsName, session, commands));
        }
    }

    /// <summary>Takes a function's commands away.</summary>
    public void Drop(BashSession session, string function, bool onlyExports)
    {
        foreach ((object key, FunctionModule module) in modules.ToList())
        {
            if (module.Session == session && module.IsLoaded && (!onlyExports || key == session)
                && module.Commands.FindAll(command => command.FunctionName != function) is var kept && kept.Count < module.Commands.Count)
            {
                Import(key, new FunctionModule(module.Name, session, kept));
            }
        }
    }

    private static bool StartsWithVerb(string name) => name.IndexOf('-', StringComparison.Ordinal) is > 0 and int dash && Array.Exists(
        [typeof(VerbsCommon), typeof(VerbsCommunications), typeof(VerbsData), typeof(VerbsDiagnostic), typeof(VerbsLifecycle), typeof(VerbsSecurity)],
        verbs => verbs.GetField(name[..dash], BindingFlags.Public | BindingFlags.Static | BindingFlags.IgnoreCase) is not null);

    private bool HasCommand(BashSession session, ShellFunction function) => modules.Values.Any(module => module.Session == session && module.IsLoaded
        && module.Commands.Exists(command => command.CommandName == ByteString.ToUnicode(function.Name.Text)));
}
