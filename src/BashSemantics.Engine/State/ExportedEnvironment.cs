using System.Runtime.InteropServices;
using BashSemantics.Engine.Syntax;

namespace BashSemantics.Engine.State;

/// <summary>The environment that a program gets, with exported functions in bash's form.</summary>
internal static class ExportedEnvironment
{
    public const string FunctionPrefix = "BASH_FUNC_", FunctionSuffix = "%%";

    public static List<string> Of(ShellState shell)
    {
        List<string> entries = [.. shell.ForeignEnvironment];
        List<int> ranks = [.. new int[entries.Count]];
        foreach (Variable innermost in shell.Variables.Innermost())
        {
            if (ValueOf(shell, innermost) is { } value)
            {
                entries.Add($"{innermost.Name.Text}={value}");
                ranks.Add(Rank(innermost));
            }
        }

        CollectionsMarshal.AsSpan(ranks).Sort(CollectionsMarshal.AsSpan(entries));
        foreach (ShellFunction function in shell.Functions.All())
        {
            if (function.Has(VariableFlags.Exported))
            {
                entries.Add($"{FunctionPrefix}{function.Name.Text}{FunctionSuffix}={CommandPrinter.PrintExported(function.Body.Syntax)}");
            }
        }

        return entries;
    }

    /// <summary>After <c>export x=1; f() { local x; env; }</c> the program still sees 1: the nearest exported value counts.</summary>
    public static string? ValueOf(ShellState shell, Variable? innermost)
    {
        for (Variable? variable = innermost; variable is not null; variable = variable.Outer)
        {
            if (variable.Has(VariableFlags.Exported) && !variable.Has(VariableFlags.Array)
                && (variable.Has(VariableFlags.Dynamic) ? DynamicVariables.Read(shell, variable) : variable).Text is { } value)
            {
                return value;
            }
        }

        return null;
    }

    /// <summary>The function that an entry defines, or null for any other entry.</summary>
    public static string? FunctionName(string name, string value)
    {
        bool isFunction = name.StartsWith(FunctionPrefix, StringComparison.Ordinal)
            && name.EndsWith(FunctionSuffix, StringComparison.Ordinal)
            && value.StartsWith("() {", StringComparison.Ordinal);
        return isFunction ? name[FunctionPrefix.Length..^FunctionSuffix.Length] : null;
    }

    public static string? Find(IReadOnlyList<string> environment, string name)
    {
        foreach (string entry in environment)
        {
            if (entry.Length > name.Length && entry[name.Length] == '=' && entry.StartsWith(name, StringComparison.Ordinal))
            {
                return entry[(name.Length + 1)..];
            }
        }

        return null;
    }

    /// <summary>The order that <c>env</c> shows: inner scopes first, and within a scope that of bash's hash table.</summary>
    private static int Rank(Variable variable)
    {
        const int BucketsOfInnerScopes = 4;
        uint bucket = AssociativeArray.Hash(variable.Name.Text)
            % (uint)(variable.Scope > 0 ? BucketsOfInnerScopes : AssociativeArray.UsualBuckets);
        return (int)bucket - (variable.Scope * AssociativeArray.UsualBuckets);
    }
}
