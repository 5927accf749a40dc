using BashSemantics.Engine.Execution;
using BashSemantics.Engine.Expansion;
using BashSemantics.Engine.State;
using BashSemantics.Engine.Syntax;

namespace BashSemantics.Engine.Builtins;

/// <summary>The <c>a=(...)</c> of a declaration, which is assigned before the builtin runs.</summary>
internal static class ListDeclaration
{
    /// <summary>The attributes that bear on the values. The builtin sets the others.</summary>
    private const VariableFlags Early = VariableFlags.Array | VariableFlags.Integer | VariableFlags.ChangesCase;

    public static void Assign(Shell shell, DeclarationRequest request, ListAssignment list)
    {
        request = request with { On = request.On & Early, Off = request.Off & Early & ~VariableFlags.Array };
        if (request.Sets(VariableFlags.Associative))
        {
            request = request with { On = request.On & ~VariableFlags.Indexed };
        }

        DeclarationOperand.TryParse(shell, list.Target, out DeclarationOperand operand);
        if (operand.Name is null || operand.Subscript is not null)
        {
            throw shell.Abort($"{list.Target}: cannot assign list to array member");
        }

        ArrayValues values =
            list.Values.Expand(shell, WillBeAssociative(shell, request, operand.Name), request.Sets(VariableFlags.Associative));
        if (!Declare(shell, request, operand))
        {
            if (shell.Variables.FunctionScope == 0)
            {
                throw shell.Abort(null, Fatality.Never);
            }

            return;
        }

        if (shell.Is(SetOptions.XTrace))
        {
            Tracer.Line(shell, $"{list.Target}{(list.Appends ? "+=" : "=")}{values}");
        }

        if (Locate(shell, request, operand.Name) is not { } target || !values.AssignTo(shell, target, list.Appends))
        {
            throw shell.Abort(null, Fatality.Never);
        }
    }

    private static bool WillBeAssociative(Shell shell, DeclarationRequest request, Name name)
    {
        if (request.Sets(VariableFlags.Array))
        {
            return request.Sets(VariableFlags.Associative);
        }

        bool isHidden = request.MakesLocal(shell) && !request.Inherits && !shell.Is(Shopt.LocalVar_Inherit)
            && shell.Variables[name]?.Scope < shell.Variables.FunctionScope;
        Variable? named = request.Scope == DeclarationScope.Global ? shell.Variables.FindIn(0, name) : shell.Variables[name];
        return !isHidden && shell.Resolve(name, named, warns: false).Variable?.Has(VariableFlags.Associative) == true;
    }

    private static bool Declare(Shell shell, DeclarationRequest request, DeclarationOperand operand)
    {
        // The builtin has not begun, so in a function's first command an error still names the function.
        shell.CommandName = IsFirstInFunction(shell) ? shell.Frame!.Name : null;
        bool declared = new Declaration(shell, request, operand).Apply();
        shell.CommandName = null;
        return declared;
    }

    private static bool IsFirstInFunction(Shell shell)
    {
        Command? first = shell.Frame is { Kind: FrameKind.Function } frame ? shell.Functions.Find(frame.Name)?.Body.Syntax : null;
        while (first is GroupCommand or CommandList { Items.Length: > 0 })
        {
            first = first is GroupCommand group ? group.Body : ((CommandList)first).Items[0].Command;
        }

        return ReferenceEquals(first, shell.Command);
    }

    private static Target? Locate(Shell shell, DeclarationRequest request, Name name)
    {
        if (request.MakesLocal(shell))
        {
            return LocalVariables.Declare(shell, request, name, asArray: true) is { } local ? new Target(local.Name, local) : null;
        }

        bool isGlobal = request.Scope == DeclarationScope.Global || shell.Variables[name]?.Scope < shell.Variables.FunctionScope;
        Target target = shell.Resolve(name, isGlobal ? shell.Variables.FindIn(0, name) : shell.Variables[name]);
        bool staysGlobal = isGlobal && (request.Scope == DeclarationScope.Global || target.NameRef is null);
        return staysGlobal ? target with { Variable = shell.Variables.FindIn(0, target.Name) } : target;
    }
}
