using BashSemantics.Engine.Expansion;
using BashSemantics.Engine.State;
using BashSemantics.Engine.Syntax;

namespace BashSemantics.Engine.Execution;

/// <summary>The words of <c>declare</c> and its kin, where one that looks like an assignment is neither split nor globbed.</summary>
internal sealed class DeclarationWords
{
    private readonly Argument[] arguments;

    public DeclarationWords(Word[] words)
    {
        arguments = new Argument[words.Length];
        for (int i = 0; i < words.Length; i++)
        {
            arguments[i] = Compile(words[i], later: words.AsSpan(i + 1));
        }
    }

    /// <summary>An argument with a list comes out as <c>name=</c>, with its values in <paramref name="lists"/>.</summary>
    public ArraySegment<string> Expand(Shell shell, out Dictionary<int, ArrayValues>? lists)
    {
        var fields = new FieldList(arguments.Length);
        lists = null;
        foreach ((WordPlan plan, bool isAssignment, ArrayLiteral? list, bool isUsedLater) in arguments)
        {
            if (list is not null)
            {
                (lists ??= [])[fields.Count] = list.Expand(shell, WillBeAssociative(shell, plan.Constant!.TrimEnd('=', '+'), fields));
            }

            if (isUsedLater && TryAssignNow(shell, fields, plan.Constant!, lists!))
            {
                fields.Add(plan.Constant!.TrimEnd('=', '+'));
            }
            else if (isAssignment)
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

    private static Argument Compile(Word word, ReadOnlySpan<Word> later)
    {
        if (!AssignmentShape.TryRead(word.Text, out AssignmentShape shape))
        {
            return new Argument(WordCompiler.Argument(word), IsAssignment: false);
        }

        if (word.Elements is { } elements)
        {
            var target = new LiteralPlan(word.Text[..shape.ValueStart], quoted: true);
            bool isUsedLater = MayUseVariables(later);
            return new Argument(target, IsAssignment: true, new ArrayLiteral(elements), isUsedLater);
        }

        WordPlan plan = WordCompiler.Argument(word, WordContext.Declaration);
        return new Argument(plan, IsAssignment: plan is not BracePlan);
    }

    private static bool MayUseVariables(ReadOnlySpan<Word> words)
    {
        foreach (Word word in words)
        {
            if (WordPart.Flatten(WordParser.Parse(word, WordContext.Unquoted)).Exists(part =>
                part is ParameterPart or ArithmeticPart or CommandPart))
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>A list is assigned as soon as it is expanded, so <c>local a=(1 2) n=${#a[@]}</c> gives 2.</summary>
    private static bool TryAssignNow(Shell shell, FieldList earlier, string target, Dictionary<int, ArrayValues> lists)
    {
        if (CommandTarget.Find(shell, earlier[0]) is not { Function: null, Builtin: { Declares: true } builtin })
        {
            return false;
        }

        string[] words = [earlier[0], .. earlier.From(1).TakeWhile(word => word is ['-' or '+', ..]), target];
        lists.Remove(earlier.Count, out ArrayValues values);
        Tracer.Line(shell, target + values);
        new Invocation(shell, builtin, words) { Lists = new() { [words.Length - 1] = values } }.Run();
        return true;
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
        bool isOuter = makesLocal && shell.Variables[Name.Of(name)]?.Scope < shell.Variables.FunctionScope;
        bool hidden = isOuter && !shell.Is(Shopt.LocalVar_Inherit);
        return letters.Contains('A', StringComparison.Ordinal) || (!hidden && existing?.Has(VariableFlags.Associative) == true);
    }

    private readonly record struct Argument(WordPlan Plan, bool IsAssignment, ArrayLiteral? List = null, bool IsUsedLater = false);
}
