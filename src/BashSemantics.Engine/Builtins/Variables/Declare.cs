using BashSemantics.Engine.Execution;
using BashSemantics.Engine.Expansion;
using BashSemantics.Engine.State;
using BashSemantics.Engine.Syntax;

namespace BashSemantics.Engine.Builtins;

/// <summary><c>declare</c>, <c>typeset</c> and <c>local</c>: sets attributes and values, or lists them.</summary>
internal sealed class Declare(string name) : DeclaringBuiltin(name switch
{
    "local" => "local [option] name[=value] ...",
    "declare" => "declare [-aAfFgiIlnrtux] [name[=value] ...] or declare -p [-aAfFilnrtux] [name ...]",
    _ => "typeset [-aAfFgiIlnrtux] name[=value] ... or typeset -p [-aAfFilnrtux] [name ...]",
})
{
    private readonly bool isLocal = name == "local";

    public override void AssignList(Shell shell, BuiltinOptions options, ListAssignment list) =>
        ListDeclaration.Assign(shell, DeclarationRequest.From(options), list);

    public override int Run(Invocation call)
    {
        if (isLocal && call.Shell.Variables.FunctionScope == 0)
        {
            return call.Fail("can only be used in a function");
        }

        if (!call.TryParseOptions("+aAcfFgGiIlnprtux", out BuiltinOptions options))
        {
            return Status.Misuse;
        }

        DeclarationRequest request = DeclarationRequest.From(options) with { HasScope = call.HasScope };
        if (options.Has('f') || options.Has('F'))
        {
            return FunctionDeclarations.Run(call, request, namesOnly: options.Has('F'), listsAttributes: options.Has('p'));
        }

        if (call.Operands.Count == 0)
        {
            if (isLocal)
            {
                return VariableListing.Locals(call);
            }

            bool selects = options.Has('p') || request.On != VariableFlags.None;
            return selects ? VariableListing.WithAttributes(call, request.On) : VariableListing.Assignments(call);
        }

        int status = Status.Success;
        for (int i = 0; i < call.Operands.Count; i++)
        {
            if (isLocal && call.Operands[i] == "-")
            {
                call.Shell.SavedOptions ??= call.Shell.Options;
            }
            else if (options.Has('p') || options.Clears('p'))
            {
                status |= Print(call, call.Operands[i]);
            }
            else
            {
                bool keyIsData = call.Shell.Is(Shopt.Assoc_Expand_Once) && call.IsWrittenAsElement(i);
                status |= Status.Of(Declaration.Run(call.Shell, request, call.Operands[i], keyIsData));
            }
        }

        return status;
    }

    public override Shortcut? Specialize(ReadOnlySpan<Word> words, WordPlan[] plans) =>
        LocalShortcut.For(this, name, words);

    private int Print(Invocation call, string operand) =>
        Name.Find(operand) is { } known && call.Shell.Current(call.Shell.Variables[known]) is { } variable
        && (!isLocal || variable.Scope == call.Shell.Variables.FunctionScope)
            ? call.WriteLine(DeclarationText.Of(variable, call.Shell.UsesBytes))
            : call.Fail($"{operand}: not found");
}
