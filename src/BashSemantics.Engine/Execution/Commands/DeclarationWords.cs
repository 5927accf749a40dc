using BashSemantics.Engine.Expansion;
using BashSemantics.Engine.State;
using BashSemantics.Engine.Syntax;

namespace BashSemantics.Engine.Execution;

/// <summary>The words of <c>declare</c> and its kin, where an argument that looks like an assignment is neither split nor globbed.</summary>
internal sealed class DeclarationWords
{
    private readonly Argument[] arguments;

    public DeclarationWords(Shell shell, Word[] words)
    {
        arguments = new Argument[words.Length];
        for (int i = 0; i < words.Length; i++)
        {
            Word word = words[i];
            if (!AssignmentShape.TryRead(word.Text, out AssignmentShape shape))
            {
                arguments[i] = new Argument(WordCompiler.Argument(shell, word), IsAssignment: false);
            }
            else if (word.Elements is { } elements)
            {
                arguments[i] = new Argument(new LiteralPlan(word.Text[..shape.ValueStart], quoted: true), true, new ArrayLiteral(shell, elements));
            }
            else
            {
                WordPlan plan = WordCompiler.Argument(shell, word);
                arguments[i] = new Argument(plan, IsAssignment: plan is not BracePlan);
            }
        }
    }

    /// <summary>An argument with a list comes out as <c>name=</c>, with its values in <paramref name="lists"/>.</summary>
    public ArraySegment<string> Expand(Shell shell, out Dictionary<int, ArrayValues>? lists)
    {
        var fields = new FieldList(arguments.Length);
        lists = null;
        foreach ((WordPlan plan, bool isAssignment, ArrayLiteral? list) in arguments)
        {
            if (list is not null)
            {
                (lists ??= [])[fields.Count] = list.Expand(shell, WillBeAssociative(shell, plan.Constant!.TrimEnd('=', '+'), fields));
            }

            if (isAssignment)
            {
                fields.Add(plan.Text(shell));
            }
            else
            {
                plan.AddFields(shell, fields);
            }
        }

        return fields.From(0);
    }

    private static bool WillBeAssociative(Shell shell, string name, FieldList earlier)
    {
        string letters = "";
        for (int i = 1; i < earlier.Count && earlier[i] is ['-' or '+', ..]; i++)
        {
            letters += earlier[i][0] == '-' ? earlier[i] : "";
        }

        Variable? existing = shell.Find(name);
        bool makesLocal = earlier[0] is not ("export" or "readonly") && !letters.Contains('g', StringComparison.Ordinal);
        bool hidden = makesLocal && shell.Variables[Name.Of(name)]?.Scope < shell.Variables.FunctionScope && !shell.Is(Shopt.LocalVar_Inherit);
        return letters.Contains('A', StringComparison.Ordinal) || (!hidden && existing?.Has(VariableFlags.Associative) == true);
    }

    private readonly record struct Argument(WordPlan Plan, bool IsAssignment, ArrayLiteral? List = null);
}
