using BashSemantics.Engine.Execution;
using BashSemantics.Engine.Expansion;
using BashSemantics.Engine.State;
using BashSemantics.Engine.Syntax;

namespace BashSemantics.Engine.Builtins;

/// <summary><c>declare</c>, <c>typeset</c> and <c>local</c>: sets attributes and values, or lists them.</summary>
internal sealed class Declare(string name) : Builtin(name switch
{
    "local" => "local [option] name[=value] ...",
    "declare" => "declare [-aAfFgiIlnrtux] [name[=value] ...] or declare -p [-aAfFilnrtux] [name ...]",
    _ => "typeset [-aAfFgiIlnrtux] name[=value] ... or typeset -p [-aAfFilnrtux] [name ...]",
})
{
    private readonly bool isLocal = name == "local";

    public override bool Declares => true;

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

        var request = DeclarationRequest.From(options);
        if (options.Has('f') || options.Has('F'))
        {
            return FunctionDeclarations.Run(call, request, namesOnly: options.Has('F'), listsAttributes: options.Has('p'));
        }

        if (call.Operands.Count == 0)
        {
            return isLocal ? VariableListing.Locals(call)
                : options.Has('p') || request.On != VariableFlags.None ? VariableListing.WithAttributes(call, request.On)
                : VariableListing.Assignments(call);
        }

        int status = Status.Success;
        for (int i = 0; i < call.Operands.Count; i++)
        {
            if (isLocal && call.Operands[i] == "-")
            {
                call.Shell.SavedOptions ??= call.Shell.Options;
            }
            else
            {
                status |= options.Has('p') || options.Clears('p') ? Print(call, call.Operands[i]) : Declaration.Run(call, request, i);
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
