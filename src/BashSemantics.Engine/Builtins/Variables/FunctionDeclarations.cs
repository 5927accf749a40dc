using BashSemantics.Engine.Execution;
using BashSemantics.Engine.State;
using BashSemantics.Engine.Syntax;

namespace BashSemantics.Engine.Builtins;

/// <summary><c>declare -f</c>, <c>export -f</c> and <c>readonly -f</c>: print functions or change their attributes.</summary>
internal static class FunctionDeclarations
{
    private const VariableFlags Attributes = VariableFlags.ReadOnly | VariableFlags.Trace | VariableFlags.Exported;

    public static int Run(Invocation call, DeclarationRequest request, bool namesOnly, bool listsAttributes)
    {
        if ("naAi".FirstOrDefault(letter => request.Sets(Variable.FlagFor(letter))) is not '\0' and char wrong && call.Operands.Count > 0)
        {
            return call.Fail($"-{wrong}: invalid option");
        }

        int status = Status.Success;
        foreach (ShellFunction function in call.Operands.Count == 0 ? call.Shell.Functions.Sorted() : [])
        {
            if (request.On == VariableFlags.None || function.Has(request.On))
            {
                status |= Print(call, function, namesOnly, listsAttributes: true);
            }
        }

        bool changes = (request.On | request.Off) != VariableFlags.None && !listsAttributes;
        foreach (string name in call.Operands)
        {
            if (call.Shell.Functions.Find(name) is not { } function)
            {
                status |= Missing(call, name, listsAttributes);
            }
            else
            {
                status |= changes ? Change(call, function, request) : Print(call, function, namesOnly, listsAttributes);
            }
        }

        return status;
    }

    /// <summary>For <c>export -f</c> and <c>readonly -f</c>.</summary>
    public static int Mark(Invocation call, DeclarationRequest request)
    {
        int status = call.Operands.Count == 0 ? Run(call, request, namesOnly: false, listsAttributes: false) : Status.Success;
        foreach (string name in call.Operands)
        {
            status |= call.Shell.Functions.Find(name) is { } function
                ? Change(call, function, request)
                : call.Fail($"{name}: not a function");
        }

        return status;
    }

    private static int Missing(Invocation call, string name, bool listsAttributes)
    {
        if (listsAttributes)
        {
            return call.Fail($"{name}: not found");
        }

        return name.Contains('=', StringComparison.Ordinal) ? call.Fail("cannot use `-f' to make functions") : Status.Failure;
    }

    private static int Change(Invocation call, ShellFunction function, DeclarationRequest request)
    {
        if (request.Clears(function.Flags & VariableFlags.ReadOnly))
        {
            return call.Fail($"{function.Name}: readonly function");
        }

        if (request.Sets(VariableFlags.Exported) && function.Name.Text.AsSpan().ContainsAny('/', '='))
        {
            return call.Fail($"{function.Name}: cannot export");
        }

        call.Shell.Functions[function.Name] = function with { Flags = (function.Flags | (request.On & Attributes)) & ~request.Off };
        return Status.Success;
    }

    private static int Print(Invocation call, ShellFunction function, bool namesOnly, bool listsAttributes)
    {
        string declaration = $"declare -f{Variable.LettersOf(function.Flags)} {function.Name}";
        return call.WriteLine((namesOnly, listsAttributes) switch
        {
            (true, true) => declaration,
            (true, false) => call.Shell.Is(Shopt.ExtDebug) ? $"{function.Name} {function.Line} {function.Source}" : function.Name.Text,
            _ => CommandPrinter.PrintFunction(function.Name.Text, function.Body.Syntax)
                + (listsAttributes && function.Has(Attributes) ? $"\n{declaration}" : ""),
        });
    }
}
