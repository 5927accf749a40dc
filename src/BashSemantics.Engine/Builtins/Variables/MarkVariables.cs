using BashSemantics.Engine.Execution;
using BashSemantics.Engine.State;
using BashSemantics.Engine.Syntax;

namespace BashSemantics.Engine.Builtins;

/// <summary><c>export</c> and <c>readonly</c>: give an attribute to names wherever they are bound.</summary>
internal sealed class MarkVariables(string name)
    : Builtin(name == "export" ? "export [-fn] [name[=value] ...] or export -p" : "readonly [-aAf] [name[=value] ...] or readonly -p")
{
    private readonly VariableFlags mark = name == "export" ? VariableFlags.Exported : VariableFlags.ReadOnly;

    public override bool IsSpecial => true;

    public override bool Declares => true;

    public override int Run(Invocation call)
    {
        if (!call.TryParseOptions("aAfnp", out BuiltinOptions options))
        {
            return Status.Misuse;
        }

        VariableFlags array = DeclarationRequest.From(options).On & VariableFlags.Array;
        DeclarationRequest request = options.Has('n')
            ? new(On: VariableFlags.None, Off: mark & VariableFlags.Exported, DeclarationScope.Visible)
            : new(On: mark, Off: VariableFlags.None, DeclarationScope.Visible);
        if (options.Has('f'))
        {
            return FunctionDeclarations.Run(call, request, namesOnly: false, listsAttributes: false);
        }

        if (call.Operands.Count == 0)
        {
            return VariableListing.WithAttributes(call, mark | array);
        }

        int status = Status.Success;
        bool assignmentFailed = false;
        for (int i = 0; i < call.Operands.Count; i++)
        {
            // -a and -A count only with a value.
            bool assigns = AssignmentShape.TryRead(call.Operands[i], out _);
            int result = Declaration.Run(call, assigns ? request with { On = request.On | array } : request, i);
            status |= result;
            assignmentFailed |= assigns && result != Status.Success;
        }

        return assignmentFailed ? call.EndIfPosix(status) : status;
    }
}
