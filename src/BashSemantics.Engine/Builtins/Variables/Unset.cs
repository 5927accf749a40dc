using BashSemantics.Engine.Execution;
using BashSemantics.Engine.Expansion;
using BashSemantics.Engine.State;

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
        foreach (string operand in call.Operands)
        {
            status |= options.Has('f') ? RemoveFunction(call, operand) : Remove(call, operand, options);
        }

        return status == Status.Success ? status : call.EndIfPosix(status);
    }

    private static int Remove(Invocation call, string operand, BuiltinOptions options)
    {
        Shell shell = call.Shell;

        // The key in `unset "a[$key]"` may hold anything, such as a lone quote.
        if (!VariableReference.TryParse(shell, operand, out VariableReference reference) && !VariableReference.TryParse(shell, operand, out reference, keyIsData: true))
        {
            return options.Has('v') ? call.InvalidName(operand) : RemoveFunction(call, operand);
        }

        Target target = options.Has('n') ? new Target(reference.Name, shell.Variables[reference.Name]) : shell.Resolve(reference.Name);
        if (target.Variable is not { } variable)
        {
            return options.IsEmpty && shell.Variables[reference.Name] is null ? RemoveFunction(call, operand) : Status.Success;
        }

        bool isProtected = variable.Has(VariableFlags.Dynamic) && variable.Name.Text is "BASH_SOURCE" or "BASH_LINENO" or "BASH_ARGC" or "BASH_ARGV";
        if (isProtected || variable.Has(VariableFlags.ReadOnly))
        {
            return call.Fail($"{target.Name}: cannot unset{(isProtected ? "" : ": readonly variable")}");
        }

        Subscript? subscript = reference.Subscript ?? target.Subscript;
        if (subscript is not null && variable.Has(VariableFlags.Array))
        {
            return shell.UnsetElement(target, subscript) ? Status.Success : call.Fail($"[{subscript.Text}]: bad array subscript");
        }

        if (subscript is not null && (subscript.IsAll || subscript.Index(shell) != 0))
        {
            return call.Fail($"{target.Name}: not an array variable");
        }

        if (!options.Has('n') || variable.Has(VariableFlags.NameRef))
        {
            shell.Unset(variable);
        }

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
