using BashSemantics.Engine.State;
using BashSemantics.Engine.Syntax;

namespace BashSemantics.Engine.Hosting.Values;

/// <summary>A function as it was when the host asked for it. All text is byte strings.</summary>
internal sealed class FunctionView(ShellFunction function, SourceFiles sources)
{
    public ShellFunction Function => function;

    public string Name => function.Name.Text;

    /// <summary>As <c>declare -f</c> prints it.</summary>
    public string Definition => CommandPrinter.PrintFunction(Name, function.Body.Syntax);

    public bool IsExported => function.Has(VariableFlags.Exported);

    /// <summary>As <c>BASH_SOURCE</c> shows it.</summary>
    public string Source => function.Source;

    /// <summary>Null for a function that came from script text or from the environment.</summary>
    public string? File => sources.Locate(function);

    public int Line => function.Line;

    /// <summary>The comment above the definition.</summary>
    public string Comment => sources.CommentAbove(function);
}

/// <param name="Now">Null if the function has gone.</param>
/// <param name="IsNewDefinition">False if it has gone, or only its attributes have changed.</param>
internal sealed record FunctionChange(string Name, FunctionView? Now, bool IsNewDefinition)
{
    /// <summary>The functions that were defined, in the order of their definitions.</summary>
    public static List<FunctionView> Definitions(IEnumerable<FunctionChange> changes)
    {
        List<FunctionView> defined = [];
        foreach (FunctionChange change in changes)
        {
            if (change.IsNewDefinition)
            {
                defined.Add(change.Now!);
            }
        }

        defined.Sort((left, right) =>
            left.Source == right.Source ? left.Line - right.Line : string.CompareOrdinal(left.Source, right.Source));
        return defined;
    }
}
