using BashSemantics.Engine.Execution;
using BashSemantics.Engine.Expansion;
using BashSemantics.Engine.State;
using BashSemantics.Engine.Syntax;
using BashSemantics.Engine.Text;

namespace BashSemantics.Engine.Builtins;

/// <summary><c>unset</c>: removes variables, elements or functions. With no option, a name that is no variable may be a function.</summary>
internal sealed class Unset() : Builtin("unset [-f] [-v] [-n] [name ...]")
{
    public override bool IsSpecial => true;

    public override int Run(Invocation call)
    {
        if (!call.TryParseOptions("fnv", out BuiltinOptions options))
        {
            return Status.Misuse;
        }

        if (options.Has('f') && options.Has('v'))
        {
            return call.Fail("cannot simultaneously unset a function and a variable");
        }

        int status = Status.Success;
        for (int i = 0; i < call.Operands.Count; i++)
        {
            string operand = call.Operands[i];
            status |= options.Has('f')
                ? RemoveFunction(call, operand)
                : Remove(call, operand, options, operand is [.., ']'] && call.IsWrittenAsElement(operand));
        }

        return status;
    }

    private static int Remove(Invocation call, string operand, BuiltinOptions options, bool keyIsData)
    {
        Shell shell = call.Shell;
        if (!VariableReference.TryParse(shell, operand, out VariableReference reference, keyIsData ? KeyForm.Data : KeyForm.Usual))
        {
            return options.Has('v') ? call.InvalidName(operand) : RemoveFunction(call, operand);
        }

        if (shell.Variables[reference.Name] is not { } named)
        {
            return options.IsEmpty ? RemoveFunction(call, operand) : Status.Success;
        }

        Target target = shell.Resolve(reference.Name, named, warns: !options.Has('n'));
        if (options.Has('n'))
        {
            return RemoveNameRef(call, named, target);
        }

        if (target.IsCircular || target.IsUnsetNameRef)
        {
            // A nameref that leads nowhere stands for itself.
            shell.Resolve(reference.Name);
            shell.Unset(named);
            return Status.Success;
        }

        bool isOutOfReach = target is { Subscript: { } place, Variable: { } whole } && !whole.Has(VariableFlags.Array) && place.Text != "0"
            && (place.IsAll || whole.Has(VariableFlags.ReadOnly));
        return target.Variable is null || isOutOfReach ? Status.Success : Remove(call, target, target.Subscript ?? reference.Subscript);
    }

    private static int RemoveNameRef(Invocation call, Variable named, Target target)
    {
        if ((target.NameRef ?? named).Has(VariableFlags.ReadOnly) && !target.IsUnsetNameRef)
        {
            return call.Fail($"{named.Name}: cannot unset: readonly variable");
        }

        if (named.Has(VariableFlags.NameRef))
        {
            call.Shell.Unset(named);
        }

        return Status.Success;
    }

    private static int Remove(Invocation call, Target target, Subscript? subscript)
    {
        Shell shell = call.Shell;
        Variable variable = target.Variable!;
        bool isProtected = DynamicVariables.IsPermanent(variable);
        if (isProtected || variable.Has(VariableFlags.ReadOnly))
        {
            return call.Fail($"{target.Name}: cannot unset{(isProtected ? "" : ": readonly variable")}");
        }

        if (variable.Has(VariableFlags.Dynamic) && variable.Name.Text == "_")
        {
            // The next command would only set it again.
            return Status.Success;
        }

        // Up to bash 5.1, a[@] is the whole array.
        if (subscript is null || (subscript.IsAll && shell.Compatibility <= 51 && variable.Has(VariableFlags.Array)))
        {
            shell.Unset(variable);
            return Status.Success;
        }

        if (variable.Has(VariableFlags.Array))
        {
            return shell.UnsetElement(target, subscript) ? Status.Success : call.Fail($"[{subscript.Text}]: bad array subscript");
        }

        if (subscript.IsAll || subscript.Index(shell) != 0)
        {
            return target.Subscript is null ? call.Fail($"{target.Name}: not an array variable") : Status.Success;
        }

        shell.Unset(variable);
        return Status.Success;
    }

    private static int RemoveFunction(Invocation call, string name)
    {
        if (call.Shell.Functions.Find(name) is not { } function)
        {
            return Status.Success;
        }

        if (function.Has(VariableFlags.ReadOnly))
        {
            return call.Fail($"{name}: cannot unset: readonly function");
        }

        call.Shell.Functions[function.Name] = null;
        return Status.Success;
    }
}
