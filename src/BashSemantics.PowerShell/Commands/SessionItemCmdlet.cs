using BashSemantics.Engine.State;
using BashSemantics.Engine.Text;
using BashSemantics.Sessions;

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

    private protected BashSession Chosen => Session ?? ModuleState.Current.Default;

    private protected override bool RefusalsTerminate => false;

    private protected List<Name> SelectVariables(string[]? patterns)
    {
        List<Name> names;
        using (BashSession.Visit visit = Chosen.Enter(Cancellation))
        {
            names = visit.Shell.Variables.Sorted().ConvertAll(variable => variable.Name);
        }

        return Select(names, name => name.Text, patterns, "variable");
    }

    private protected List<ShellFunction> SelectFunctions(string[]? patterns)
    {
        List<ShellFunction> functions;
        using (BashSession.Visit visit = Chosen.Enter(Cancellation))
        {
            functions = visit.Shell.Functions.Sorted();
        }

        return Select(functions, function => ByteString.ToUnicode(function.Name.Text), patterns, "function");
    }
}
