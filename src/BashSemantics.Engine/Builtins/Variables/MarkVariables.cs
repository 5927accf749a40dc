using BashSemantics.Engine.Execution;
using BashSemantics.Engine.Expansion;
using BashSemantics.Engine.State;
using BashSemantics.Engine.Syntax;
using BashSemantics.Engine.Text;

namespace BashSemantics.Engine.Builtins;

/// <summary><c>export</c> and <c>readonly</c>: give an attribute to names wherever they are bound.</summary>
internal sealed class MarkVariables(VariableFlags mark, string usage) : DeclaringBuiltin(usage)
{
    public override bool IsSpecial => true;

    public static MarkVariables Export() => new(VariableFlags.Exported, "export [-fn] [name[=value] ...] or export -p");

    public static MarkVariables ReadOnly() => new(VariableFlags.ReadOnly, "readonly [-aAf] [name[=value] ...] or readonly -p");

    public override void AssignList(Shell shell, BuiltinOptions options, ListAssignment list) =>
        ListDeclaration.Assign(shell, DeclarationRequest.From(options) with { Scope = DeclarationScope.LocalOrGlobal }, list);

    public override int Run(Invocation call)
    {
        if (!call.TryParseOptions("aAfnp", out BuiltinOptions options))
        {
            return Status.Misuse;
        }

        VariableFlags array = DeclarationRequest.From(options).On & VariableFlags.Array;
        DeclarationRequest request = options.Has('n')
            ? new(On: VariableFlags.None, Off: mark & VariableFlags.Exported, DeclarationScope.LocalOrGlobal)
            : new(On: mark, Off: VariableFlags.None, DeclarationScope.LocalOrGlobal);
        if (options.Has('f'))
        {
            return FunctionDeclarations.Mark(call, request);
        }

        if (call.Operands.Count == 0)
        {
            return VariableListing.WithAttributes(call, mark | array);
        }

        int status = Status.Success;
        bool assignmentFailed = false;
        foreach (string word in call.Operands)
        {
            bool assigns = AssignmentShape.TryRead(word, out AssignmentShape shape);
            string name = assigns ? word[..shape.TargetLength] : word;
            if (!Identifiers.IsValid(name))
            {
                status = call.InvalidName(name);
                assignmentFailed |= assigns;
                continue;
            }

            // -a and -A count only with a value.
            var operand = new DeclarationOperand(Name.Of(name), null, assigns ? word[shape.ValueStart..] : null, shape.Appends);
            if (assigns && !Assign(call.Shell, request with { On = request.On | array }, operand))
            {
                status = Status.Failure;
                assignmentFailed = true;
            }

            Mark(call.Shell, request, operand.Name);
        }

        return assignmentFailed ? call.EndIfPosixEvenInTest(status) : status;
    }

    private static bool Assign(Shell shell, DeclarationRequest request, DeclarationOperand operand)
    {
        if (request.Sets(VariableFlags.Array))
        {
            return new Declaration(shell, request, operand).Apply();
        }

        if (shell.Is(SetOptions.XTrace))
        {
            Tracer.Assignment(shell, $"{operand.Name}{(operand.Appends ? "+=" : "=")}", operand.Value!);
        }

        return shell.Assign(new VariableReference(operand.Name), operand.Value!, operand.Appends);
    }

    /// <summary>Up to bash 4.4 it also reached past the locals.</summary>
    private static void CopyToGlobal(Shell shell, Variable temporary)
    {
        Variable global = shell.Variables.Bind(0, temporary.Name);
        if (!global.Has(VariableFlags.ReadOnly) && temporary.Outer?.Scope > 0)
        {
            global.CopyValueFrom(temporary);
            global.Flags |= VariableFlags.Exported;
        }
    }

    private static void Mark(Shell shell, DeclarationRequest request, Name name)
    {
        Target target = shell.Resolve(name);
        bool isMissing = target.Variable is null || target.Subscript is not null || target.IsUnsetNameRef;
        if (isMissing && request.On == VariableFlags.None)
        {
            return;
        }

        if (target.IsCircular)
        {
            shell.WarnCircular(name);
            return;
        }

        if (target.Subscript is not null || target.IsUnsetNameRef)
        {
            shell.ReportInvalidName(target.NameRef!.Text ?? "");
            return;
        }

        Variable variable = shell.Variables.Bind(target.Variable?.Scope ?? 0, target.Name);
        variable.Flags = (variable.Flags | request.On) & ~request.Off;
        if (target.Variable is null && shell.Is(SetOptions.AllExport))
        {
            variable.Flags |= VariableFlags.Exported;
        }

        if (variable.Has(VariableFlags.Temporary) && request.On != VariableFlags.None)
        {
            // After `x=1 export x` the value stays.
            variable.Flags |= VariableFlags.Lasting;
            if (shell.Compatibility <= 44 && !shell.Is(SetOptions.Posix))
            {
                CopyToGlobal(shell, variable);
            }
        }
    }
}
