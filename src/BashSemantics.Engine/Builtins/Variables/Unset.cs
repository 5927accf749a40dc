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
            status |= options.Has('f') ? RemoveFunction(call, operand) : Remove(call, operand, options, IsWrittenAsElement(call, i));
        }

        return status;
    }

    /// <summary>The key in <c>unset m["$key"]</c> is expanded once, but that in <c>unset "m[$key]"</c> twice.</summary>
    private static bool IsWrittenAsElement(Invocation call, int operand)
    {
        if (call.Shell.Command is not SimpleCommand { Words: var words } || words.Length != call.Operands.Offset + call.Operands.Count)
        {
            return false;
        }

        string written = words[call.Operands.Offset + operand].Text;
        int nameLength = Identifiers.Length(written);
        return nameLength > 0 && written.AsSpan(nameLength) is ['[', .., ']'];
    }

    private static int Remove(Invocation call, string operand, BuiltinOptions options, bool keyIsData)
    {
        Shell shell = call.Shell;
        if (!VariableReference.TryParse(shell, operand, out VariableReference reference, keyIsData ? KeyForm.Data : KeyForm.Usual))
        {
            return options.Has('v') ? call.InvalidName(operand) : RemoveFunction(call, operand);
        }

        Target target = options.Has('n') ? new Target(reference.Name, shell.Variables[reference.Name]) : shell.Resolve(reference.Name);
        if (target.Variable is not { } variable)
        {
            return options.IsEmpty && shell.Variables[reference.Name] is null ? RemoveFunction(call, operand) : Status.Success;
        }

        bool isProtected = DynamicVariables.IsPermanent(variable);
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
            return reference.Subscript is null ? Status.Success : call.Fail($"{target.Name}: not an array variable");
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
