using System.Runtime.CompilerServices;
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

    public override Shortcut? Specialize(ReadOnlySpan<Word> words, WordPlan[] plans) => (needsBracket ? plans : []) switch
    {
        [var left, { IsOneField: true, Constant: { } word }, var right, { Constant: "]" }]
            when IsScalar(left) && IsScalar(right) && TestExpression.ComparesValues(word) => new Comparing(this, left, word, right),
        [{ IsOneField: true, Constant: { } word }, { IsOneField: true } operand, { Constant: "]" }]
            when TestOperators.IsUnary(word) => new Unary(word[1], operand),
        [{ IsOneField: true } operand, { Constant: "]" }] => new Unary('n', operand),
        _ => null,
    };

    private static bool IsScalar(WordPlan plan) => plan is { IsOneField: true } or ScalarPlan;

    private sealed class Unary(char letter, WordPlan operand) : Shortcut
    {
        public override int TryRun(Shell shell)
        {
            bool holds = letter is 'n' or 'z'
                ? operand.View(shell).IsEmpty == (letter == 'z')
                : TestOperators.Unary(shell, letter, operand.Text(shell));
            shell.LastArgument = "]";
            return Status.Of(holds);
        }
    }

    private sealed class Comparing(Test builtin, WordPlan left, string word, WordPlan right) : Shortcut
    {
        private readonly Comparison numeric = TestOperators.Numeric(word), textual = TestOperators.Textual(word);
        private readonly bool bothWhole = left.IsOneField && right.IsOneField, isOrdering = word is "<" or ">";
        private readonly DirectValue leftValue = new(left), rightValue = new(right);

        public override int TryRun(Shell shell)
        {
            int status = textual != Comparison.None && bothWhole
                ? Status.Of(textual.Holds(Order(left.View(shell), right.View(shell)), 0))
                : Compare(shell, leftValue.Get(shell), rightValue.Get(shell));
            shell.LastArgument = "]";
            return status;
        }

        // Ordering is not precompiled, and equality needs none.
        private int Order(ReadOnlySpan<char> first, ReadOnlySpan<char> second) =>
            isOrdering ? first.SequenceCompareTo(second) : Convert.ToInt32(!first.SequenceEqual(second));

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        private int Compare(Shell shell, Scalar first, Scalar second)
        {
            if (numeric != Comparison.None && first.TryGetInteger(out long x) && second.TryGetInteger(out long y)
                && (bothWhole || shell.Separators.LeaveNumbersWhole))
            {
                return Status.Of(numeric.Holds(x, y));
            }

            return RunInGeneral(shell, first.Text, second.Text);
        }

        [MethodImpl(MethodImplOptions.NoInlining)]
        private int RunInGeneral(Shell shell, string first, string second)
        {
            var words = new FieldList(5);
            words.Add("[");
            ScalarPlan.AddFields(shell, first, left.IsOneField, words);
            words.Add(word);
            ScalarPlan.AddFields(shell, second, right.IsOneField, words);
            words.Add("]");
            return builtin.Run(new Invocation(shell, builtin, words.From(0)));
        }
    }
}
