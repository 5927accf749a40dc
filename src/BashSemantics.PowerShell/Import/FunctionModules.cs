using BashSemantics.Engine.Hosting;
using BashSemantics.Engine.State;
using BashSemantics.Engine.Text;

namespace BashSemantics.Import;

/// <summary>
/// One runspace's modules of bash functions: one for each imported file, and one for each linked session's <c>export -f</c>,
/// whose key is the session.
/// </summary>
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

        defined.Sort((left, right) =>
            left.Source == right.Source ? left.Line - right.Line : string.CompareOrdinal(left.Source, right.Source));
        return defined;
    }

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

    public void RemoveAll(BashSession session) => KeysOf(session).ForEach(Remove);

    /// <summary>Drops the commands of functions that have gone, and gives a linked session's exported functions theirs.</summary>
    public void Follow(BashSession session, ShellChanges changes, CommandNames names)
    {
        HashSet<string> gone = [], unexported = [];
        List<ShellFunction> exported = [];
        foreach ((ShellFunction? before, ShellFunction? after) in changes.Functions)
        {
            if (after is null)
            {
                gone.Add(before!.Name.Text);
            }
            else if (!after.Has(VariableFlags.Exported))
            {
                unexported.Add(after.Name.Text);
            }
            else if (session.Linked && ByteString.ToUnicode(after.Name.Text) is var name && !HasCommand(session, name) && names.Admit(name))
            {
                exported.Add(after);
            }
        }

        if (gone.Count > 0)
        {
            KeysOf(session).ForEach(key => Drop(key, gone));
        }

        Drop(session, unexported);
        if (exported.Count > 0)
        {
            var sources = new SourceFiles(session.Engine.Idle);
            List<FunctionCommand> commands = Loaded(session) is { } earlier ? [.. earlier.Commands] : [];
            commands.AddRange(exported.ConvertAll(function => FunctionCommand.For(function, prefix: "", sources)));
            Import(session, new FunctionModule(ExportsName, session, commands));
        }
    }

    /// <summary>Takes the functions' commands out of one module.</summary>
    public void Drop(object key, HashSet<string> functions)
    {
        if (Loaded(key) is { } module && module.Commands.Exists(command => functions.Contains(command.FunctionName)))
        {
            List<FunctionCommand> kept = module.Commands.FindAll(command => !functions.Contains(command.FunctionName));
            Import(key, new FunctionModule(module.Name, module.Session, kept));
        }
    }

    private FunctionModule? Loaded(object key) => modules.TryGetValue(key, out FunctionModule? module) && module.IsLoaded ? module : null;

    private List<object> KeysOf(BashSession session) => [.. modules.Keys.Where(key => modules[key].Session == session)];

    private bool HasCommand(BashSession session, string name) =>
        KeysOf(session).Exists(key => Loaded(key)?.Commands.Exists(command => command.CommandName == name) == true);
}
