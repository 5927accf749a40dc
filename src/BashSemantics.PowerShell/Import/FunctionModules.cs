using BashSemantics.Engine.Hosting.Values;
using BashSemantics.Engine.Text;
using BashSemantics.Sessions;

namespace BashSemantics.Import;

/// <summary>
/// One runspace's modules of bash functions: one for each imported file, and one for each linked session's <c>export -f</c>,
/// whose key is the session.
/// </summary>
internal sealed class FunctionModules
{
    private const string ExportsName = "BashExports";
    private readonly Dictionary<object, FunctionModule> modules = [];

    /// <summary>A command's body calls methods, which Constrained Language Mode forbids.</summary>
    public static bool CanDefineCommands => ModuleState.Current.Global.LanguageMode == PSLanguageMode.FullLanguage;

    public HiddenFunctions Hidden { get; } = new();

    /// <summary>Whether the command stands for a bash function.</summary>
    public bool Has(CommandInfo command) =>
        command is FunctionInfo { Module: { } owner } && modules.Values.Any(module => module.Info?.SessionState == owner.SessionState);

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
    public void Follow(BashSession session, IReadOnlyList<FunctionChange> changes, CommandNames names)
    {
        HashSet<string> gone = [], unexported = [];
        List<FunctionView> exported = [];
        foreach (FunctionChange change in changes)
        {
            if (change.Now is null)
            {
                gone.Add(change.Name);
            }
            else if (!change.Now.IsExported)
            {
                unexported.Add(change.Name);
            }
            else if (session.Linked && CanDefineCommands && ByteString.ToUnicode(change.Name) is var name && !HasCommand(session, name)
                && names.Admit(name))
            {
                exported.Add(change.Now);
            }
        }

        if (gone.Count > 0)
        {
            KeysOf(session).ForEach(key => Drop(key, gone));
        }

        Drop(session, unexported);
        if (exported.Count > 0)
        {
            List<FunctionCommand> commands = Loaded(session) is { } earlier ? [.. earlier.Commands] : [];
            commands.AddRange(exported.ConvertAll(function => FunctionCommand.For(function, prefix: "")));
            Import(session, new FunctionModule(ExportsName, session, commands));
        }
    }

    /// <summary>Takes the functions' commands out of one module.</summary>
    public void Drop(object key, HashSet<string> functions)
    {
        // A scope that has been left cannot be given a new module. There the command stays, and says that its function has gone.
        if (Loaded(key) is { LocalTo: null } module && module.Commands.Exists(IsDropped))
        {
            var smaller = new FunctionModule(module.Name, module.Session, module.Commands.FindAll(command => !IsDropped(command)))
            {
                OnEnd = module.OnEnd,
            };
            module.OnEnd = null;
            Import(key, smaller);
        }

        bool IsDropped(FunctionCommand command) => !command.IsAlias && functions.Contains(command.BashName);
    }

    public FunctionModule? Loaded(object key) => modules.TryGetValue(key, out FunctionModule? module) && module.IsLoaded ? module : null;

    private List<object> KeysOf(BashSession session) => [.. modules.Keys.Where(key => modules[key].Session == session)];

    private bool HasCommand(BashSession session, string name) =>
        KeysOf(session).Exists(key => Loaded(key)?.Commands.Exists(command => command.CommandName == name) == true);
}
