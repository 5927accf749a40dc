using BashSemantics.Engine.Execution;
using BashSemantics.Engine.Expansion;
using BashSemantics.Engine.Syntax;

namespace BashSemantics.Engine.Builtins;

/// <summary><c>test</c> and <c>[</c>.</summary>
internal sealed class Test(string name) : Builtin(name == "[" ? "[ arg... ]" : "test [expr]")
{
    private readonly bool needsBracket = name == "[";

    public override int Run(Invocation call)
    {
        ArraySegment<string> words = call.Operands;
        if (needsBracket && words is not [.., "]"])
        {
            return call.Fail("missing `]'", Status.Misuse);
        }

        var expression = new TestExpression(call.Shell, needsBracket ? words[..^1] : words, needsBracket);
        bool holds = expression.Evaluate();
        return expression.Error is { } error ? call.Fail(error, Status.Misuse) : Status.Of(holds);
    }

    public override Shortcut? Specialize(Shell shell, ReadOnlySpan<Word> words, WordPlan[] plans) => (needsBracket ? plans : []) switch
    {
        [{ IsRepeatable: true, MayBeList: false } left, { IsOneField: true, Constant: { } word }, { IsRepeatable: true, MayBeList: false } right, { Constant: "]" }]
            when TestOperators.Numeric(word) != Comparison.None || TestOperators.Textual(word) != Comparison.None => new Comparing(left, word, right),
        [{ IsOneField: true, Constant: { } word }, { IsOneField: true } operand, { Constant: "]" }] when TestOperators.IsUnary(word) => new Unary(word[1], operand),
        _ => null,
    };

    private sealed class Unary(char letter, WordPlan operand) : Shortcut
    {
        public override int TryRun(Shell shell)
        {
            bool holds = TestOperators.Unary(shell, letter, operand.Text(shell));
            shell.LastArgument = "]";
            return Status.Of(holds);
        }
    }

    private sealed class Comparing(WordPlan left, string word, WordPlan right) : Shortcut
    {
        private readonly Comparison numeric = TestOperators.Numeric(word), textual = TestOperators.Textual(word);
        private readonly bool bothWhole = left.IsOneField && right.IsOneField;

        public override int TryRun(Shell shell)
        {
            Scalar first = left.Value(shell), second = right.Value(shell);
            long x = 0, y = 0;
            if (!(bothWhole || (StaysWhole(shell, left, first) && StaysWhole(shell, right, second)))
                || (numeric != Comparison.None && !(first.TryGetInteger(out x) && second.TryGetInteger(out y))))
            {
                return Declined;
            }

            shell.LastArgument = "]";
            return Status.Of(numeric != Comparison.None ? numeric.Holds(x, y) : textual.Holds(string.CompareOrdinal(first.Text, second.Text), 0));
        }

        private static bool StaysWhole(Shell shell, WordPlan plan, Scalar value) =>
            plan.IsOneField || (value.IsNumber ? shell.Separators.LeaveNumbersWhole : shell.Separators.LeaveWhole(value.Text));
    }
}
