using System.Text;
using BashSemantics.Engine.Execution;
using BashSemantics.Engine.Expansion;
using BashSemantics.Engine.State;
using BashSemantics.Engine.Syntax;
using BashSemantics.Engine.Text;

namespace BashSemantics.Engine.Builtins;

/// <summary>What <c>set</c>, <c>declare</c> and their kin print when given no names.</summary>
internal static class VariableListing
{
    /// <summary>As <c>set</c>: every value, then every function.</summary>
    public static int Assignments(Invocation call)
    {
        Shell shell = call.Shell;
        var text = new StringBuilder();
        foreach (Variable variable in All(shell).FindAll(variable => variable.IsSet))
        {
            string value = QuotedValue(shell, variable);
            text.Append(variable.Name.Text).Append('=').Append(value).Append('\n');
        }

        foreach (ShellFunction function in shell.Is(SetOptions.Posix) ? [] : shell.Functions.Sorted())
        {
            text.Append(CommandPrinter.PrintFunction(function.Name.Text, function.Body.Syntax)).Append('\n');
        }

        return call.Write(text.ToString());
    }

    /// <summary>Those of the kind of array asked for, if any, that have any of the other attributes.</summary>
    public static int WithAttributes(Invocation call, VariableFlags wanted)
    {
        VariableFlags kind = wanted & VariableFlags.Array, others = wanted & ~VariableFlags.Array;
        return Print(call, All(call.Shell).FindAll(variable => (kind == 0 || variable.Has(kind)) && (others == 0 || variable.Has(others))));
    }

    public static int Locals(Invocation call)
    {
        VariableTable variables = call.Shell.Variables;
        if (call.Shell.SavedOptions is not null)
        {
            call.WriteLine("local -");
        }

        return Print(call, variables.Sorted().FindAll(variable => variable.Scope == variables.FunctionScope && variable.IsLocal));
    }

    /// <summary>A listing does not compute the values that change by themselves, such as <c>RANDOM</c>.</summary>
    private static List<Variable> All(Shell shell) => shell.Variables.Sorted().ConvertAll(variable => variable.Name.Text switch
    {
        "BASH_ARGC" or "BASH_ARGV" or "DIRSTACK" or "GROUPS" when variable.Has(VariableFlags.Dynamic) => Emptied(variable),
        "_" => shell.Current(variable)!,
        _ => variable.Has(VariableFlags.Array | VariableFlags.ReadOnly) ? shell.Current(variable)! : variable,
    });

    private static string QuotedValue(Shell shell, Variable variable)
    {
        if (variable.Array is { } array)
        {
            return DeclarationText.List(array, shell.UsesBytes);
        }

        string text = variable.Text!;
        return shell.Is(SetOptions.Posix) && text.Any(char.IsControl) ? Quoting.Single(text) : Quoting.ForListing(text, shell.UsesBytes);
    }

    private static Variable Emptied(Variable array)
    {
        var empty = Variable.Detached(array.Name, null, array.Flags);
        empty.EnsureArray();
        return empty;
    }

    private static int Print(Invocation call, List<Variable> variables)
    {
        bool posix = call.Shell.Is(SetOptions.Posix) && call.Name is "export" or "readonly";
        return call.Write(string.Concat(variables.ConvertAll(variable =>
            $"{(posix ? AsPosixCommand(call, variable) : DeclarationText.Of(variable, call.Shell.UsesBytes))}\n")));
    }

    private static string AsPosixCommand(Invocation call, Variable variable)
    {
        string option = variable.Has(VariableFlags.Array) ? $"-{Variable.LettersOf(variable.Flags & VariableFlags.Array)} " : "";
        return $"{call.Name} {option}{DeclarationText.Assignment(variable, call.Shell.UsesBytes)}";
    }
}
