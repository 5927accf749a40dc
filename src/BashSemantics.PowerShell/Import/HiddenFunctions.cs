using BashSemantics.Engine.Hosting;
using BashSemantics.Engine.Hosting.Values;
using BashSemantics.Sessions;

namespace BashSemantics.Import;

/// <summary>
/// PowerShell keeps one global function of a name, so an import replaces what was there. This remembers it, to put it back when the
/// import is removed.
/// </summary>
internal sealed class HiddenFunctions
{
    /// <summary>For each name, oldest first.</summary>
    private readonly Dictionary<string, List<(FunctionModule By, ScriptBlock? Hidden)>> layers = new(StringComparer.OrdinalIgnoreCase);

    private static SessionState Global => ModuleState.Current.Global;

    public void Save(FunctionModule module)
    {
        foreach (FunctionCommand command in module.Commands)
        {
            ScriptBlock? current = Find(command.CommandName)?.ScriptBlock;
            if (layers.TryGetValue(command.CommandName, out List<(FunctionModule, ScriptBlock?)>? known))
            {
                known.Add((module, current));
            }
            else
            {
                layers[command.CommandName] = [(module, current)];
            }
        }
    }

    /// <param name="inBashToo">Whether a library in the same session gets its own definition back.</param>
    public void Restore(FunctionModule module, bool inBashToo)
    {
        foreach (string name in module.Commands.Select(command => command.CommandName))
        {
            if (!layers.TryGetValue(name, out List<(FunctionModule By, ScriptBlock? Hidden)>? known)
                || known.FindIndex(layer => layer.By == module) is not (>= 0 and int place))
            {
                continue;
            }

            ScriptBlock? hidden = known[place].Hidden;
            known.RemoveAt(place);
            if (place < known.Count)
            {
                // A later import hides this one, and from now on what this one hid.
                known[place] = known[place] with { Hidden = hidden };
            }
            else if (hidden is not null && Find(name)?.Module?.SessionState == module.Info!.SessionState)
            {
                Global.InvokeProvider.Item.Set([$"Function::global:{name}"], hidden, force: true, literalPath: true);
                if (inBashToo && known is [.., var (earlier, _)] && earlier.Session == module.Session && !module.Session.IsRemoved)
                {
                    RestoreDefinition(earlier, module, name);
                }
            }
        }
    }

    private static void RestoreDefinition(FunctionModule earlier, FunctionModule removed, string name)
    {
        if (FunctionOf(earlier) is { } hidden && FunctionOf(removed) is { } current)
        {
            using SessionAccess session = removed.Session.Open();
            session.ReplaceFunction(current, hidden);
        }

        FunctionView? FunctionOf(FunctionModule module) => module.Commands.Find(command => command.CommandName == name)?.Function;
    }

    private static FunctionInfo? Find(string name) => Global.InvokeCommand
        .GetCommands(name, CommandTypes.Function | CommandTypes.Filter, nameIsPattern: false).FirstOrDefault() as FunctionInfo;
}
