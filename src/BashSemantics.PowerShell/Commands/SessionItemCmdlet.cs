using BashSemantics.Engine.Hosting;
using BashSemantics.Engine.Hosting.Commands;
using BashSemantics.Engine.Hosting.Values;
using BashSemantics.Engine.Text;
using BashSemantics.Sessions;
using BashSemantics.Values;

namespace BashSemantics.Commands;

/// <summary>A cmdlet that works on a session's variables, functions or commands.</summary>
public abstract class SessionItemCmdlet : BashCmdlet
{
    private protected SessionItemCmdlet()
    {
    }

    [Parameter(ValueFromPipelineByPropertyName = true)]
    [ValidateNotNull]
    [ToSession]
    [ArgumentCompleter(typeof(SessionCompleter))]
    public BashSession? Session { get; set; }

    private protected BashSession Chosen => Session ?? ModuleState.Current.Implied;

    private protected CommandTable Commands => Read(_ => Chosen.Engine.Commands.Table);

    private protected override bool RefusalsTerminate => false;

    /// <summary>The variables that the patterns match, or their elements with that key. <c>a[1]</c> is an element if a is an array.</summary>
    private protected List<VariablePlace> SelectPlaces(string[]? patterns, string? key)
    {
        List<VariablePlace> places = [];
        List<string> wildcards = [];
        foreach (string pattern in patterns ?? ["*"])
        {
            if (VariablePlace.TrySplit(pattern) is { } element && key is null
                && Read(session => session.FindVariable(element.Name)?.Value.Shape is ValueShape.List or ValueShape.Map))
            {
                places.Add(element);
            }
            else
            {
                wildcards.Add(pattern);
            }
        }

        List<string> names = Select(Read(session => session.VariableNames), name => name, [.. wildcards], "variable");
        places.AddRange(names.ConvertAll(name => new VariablePlace(name, key is null ? null : ByteString.FromUnicode(key))));
        return places.FindAll(place => place.Key is null || HasElement(place));
    }

    private protected List<FunctionView> SelectFunctions(string[]? patterns) =>
        Select(Read(session => session.Functions()), function => ByteString.ToUnicode(function.Name), patterns, "function");

    /// <summary>Has the session only meanwhile, so that the commands that take this one's output can use it.</summary>
    private protected T Read<T>(Func<SessionAccess, T> read)
    {
        using SessionAccess session = Chosen.Open(Cancellation);
        return read(session);
    }

    private protected void Edit(Action<SessionAccess> edit)
    {
        using SessionAccess session = Chosen.Open(Cancellation);
        edit(session);
    }

    private protected void EditCommands(Func<CommandTable, CommandTable> change) =>
        Edit(_ => Chosen.Engine.Commands.Table = change(Chosen.Engine.Commands.Table));

    private bool HasElement(VariablePlace place)
    {
        bool exists = Read(session => session.FindElement(place.Name, place.Key!)) is not null;
        if (!exists)
        {
            WriteError(Errors.NotFound($"Cannot find the element '{place}' of a bash variable.", place.ToString()));
        }

        return exists;
    }
}
