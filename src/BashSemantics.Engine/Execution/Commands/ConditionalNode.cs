using System.Runtime.CompilerServices;
using BashSemantics.Engine.Expansion;
using BashSemantics.Engine.Patterns;
using BashSemantics.Engine.State;
using BashSemantics.Engine.Syntax;
using BashSemantics.Engine.Text;

namespace BashSemantics.Engine.Execution;

/// <summary><c>[[ ... ]]</c></summary>
internal sealed class ConditionalNode(ConditionalCommand syntax) : LeafNode(syntax)
{
    /// <summary>How many levels of a tree may lie between two probes of the stack.</summary>
    private const int ProbeInterval = 32;

    private readonly Term root = Compile(syntax.Condition, negated: false, depth: 1);

    public override int Run(Shell shell) => RunLeaf(shell);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    protected override int Execute(Shell shell) => root.Evaluate(shell);

    protected override int ExecuteInGeneral(Shell shell) => root.Evaluate(shell);

    private static Term Compile(Condition condition, bool negated, int depth)
    {
        LimitException.ProbeStack();
        Term term = condition switch
        {
            NegatedCondition negation => Compile(negation.Operand, !negated, depth + 1),
            GroupedCondition group => Compile(group.Operand, negated, depth + 1),
            LogicalCondition logical => new LogicalTerm(
                logical.IsAnd,
                Compile(logical.Left, negated: false, depth + 1),
                Compile(logical.Right, negated: false, depth + 1),
                probes: depth % ProbeInterval == 0),
            UnaryCondition unary => new UnaryTerm(unary.Operator, Operand(unary.Operand, isExpression: unary.Operator == 'v')),
            _ => Compile((BinaryCondition)condition),
        };
        term.IsNegated |= negated && condition is not (NegatedCondition or GroupedCondition);
        return term;
    }

    private static Term Compile(BinaryCondition binary) => binary.Operator switch
    {
        "=~" => new RegexTerm(
            Operand(binary.Left), new PatternPlan(WordCompiler.Compile(binary.Right, WordContext.Regex), QuotedAs.Regex)),
        "=" or "==" or "!=" => new PatternTerm(binary.Operator, Operand(binary.Left), new PatternPlan(Operand(binary.Right))),
        _ => new ComparisonTerm(binary, isNumeric: TestOperators.Numeric(binary.Operator) != Comparison.None),
    };

    private static WordPlan Operand(Word word, bool isExpression = false) =>
        WordCompiler.Compile(word, isExpression ? WordContext.Expression : WordContext.Unquoted);

    /// <summary>A part of the expression. Its status is 2 after a bad regular expression.</summary>
    private abstract class Term
    {
        public bool IsNegated { get; set; }

        public abstract int Evaluate(Shell shell);

        protected static string Shown(string operand) => operand.Length == 0 ? "''" : operand;

        protected int Result(bool holds) => Status.Of(holds != IsNegated);

        protected void Trace(Shell shell, string text) => Tracer.Line(shell, $"[[ {(IsNegated ? "! " : "")}{text} ]]");
    }

    private sealed class LogicalTerm(bool isAnd, Term left, Term right, bool probes) : Term
    {
        public override int Evaluate(Shell shell)
        {
            if (probes)
            {
                LimitException.ProbeStack();
            }

            int status = left.Evaluate(shell);
            if (isAnd == (status == Status.Success))
            {
                status = right.Evaluate(shell);
            }
            return IsNegated ? Result(status == Status.Success) : status;
        }
    }

    private sealed class UnaryTerm(char letter, WordPlan operand) : Term
    {
        public override int Evaluate(Shell shell)
        {
            if (letter is 'n' or 'z' && !shell.Is(SetOptions.XTrace))
            {
                return Result(operand.View(shell).IsEmpty == (letter == 'z'));
            }

            string text = operand.Text(shell);
            if (shell.Is(SetOptions.XTrace))
            {
                Trace(shell, $"-{letter} {Shown(text)}");
            }

            return Result(TestOperators.Unary(shell, letter, text, isProtected: true));
        }
    }

    private sealed class ComparisonTerm(BinaryCondition syntax, bool isNumeric) : Term
    {
        private readonly string word = syntax.Operator;
        private readonly DirectValue left = new(Operand(syntax.Left, isNumeric)), right = new(Operand(syntax.Right, isNumeric));
        private readonly Comparison numeric = TestOperators.Numeric(syntax.Operator), textual = TestOperators.Textual(syntax.Operator);

        public override int Evaluate(Shell shell)
        {
            Scalar first = left.Get(shell), second = right.Get(shell);
            if (shell.Is(SetOptions.XTrace))
            {
                Trace(shell, $"{Shown(first.Text)} {word} {Shown(second.Text)}");
            }

            if (numeric != Comparison.None)
            {
                return Result(TryEvaluate(shell, first, out long x) && TryEvaluate(shell, second, out long y) && numeric.Holds(x, y));
            }

            return Result(textual != Comparison.None
                ? textual.Holds(Order(shell, first.Text, second.Text), 0)
                : TestOperators.CompareFiles(shell, word, first.Text, second.Text));
        }

        private static int Order(Shell shell, string first, string second) =>
            shell is { Collation: { } locale, Compatibility: > 40 } ? locale.Compare(first, second) : string.CompareOrdinal(first, second);

        private static bool TryEvaluate(Shell shell, Scalar operand, out long value) =>
            operand.TryGetInteger(out value) || ArithmeticPlan.TryEvaluate(shell, operand.Text, "[[", out value);
    }

    private sealed class PatternTerm(string word, WordPlan subject, PatternPlan pattern) : Term
    {
        private readonly bool wantsMatch = word != "!=";

        public override int Evaluate(Shell shell)
        {
            ReadOnlySpan<char> text = subject.View(shell);
            GlobOptions options = shell.MatchOptions | GlobOptions.Extended;
            if (!shell.Is(SetOptions.XTrace))
            {
                return Result(pattern.Matches(shell, text, options) == wantsMatch);
            }

            string shown = pattern.TextForTrace(shell);
            Trace(shell, $"{Shown(text.ToString())} {word} {Shown(shown)}");
            return Result(pattern.Glob(shell, shown, options).IsMatch(text, shell.Process.Termination) == wantsMatch);
        }
    }

    private sealed class RegexTerm(WordPlan subject, PatternPlan pattern) : Term
    {
        private const int MostGroupsOnStack = 32;

        public override int Evaluate(Shell shell)
        {
            string text = subject.Text(shell);
            string source = shell.Is(Shopt.Compat31) ? pattern.Unescaped(shell) : pattern.Text(shell);
            if (shell.Is(SetOptions.XTrace))
            {
                Trace(shell, $"{Shown(text)} =~ {Shown(source)}");
            }

            PosixRegex regex;
            try
            {
                RegexFlags flags = RegexFlags.Extended
                    | (shell.UsesBytes ? RegexFlags.Bytes : 0)
                    | (shell.Is(Shopt.NoCaseMatch) ? RegexFlags.IgnoreCase : 0);
                regex = pattern.Regex(shell, source, flags);
            }
            catch (PatternException)
            {
                return IsNegated ? Status.Success : Status.Misuse;
            }

            int count = regex.GroupCount + 1;
            Span<int> groups = count <= MostGroupsOnStack ? stackalloc int[count * 2] : new int[count * 2];
            bool matched = regex.Match(text, 0, groups, shell.Process.Termination);
            string[] captured = matched ? new string[count] : [];
            for (int i = 0; i < captured.Length; i++)
            {
                captured[i] = groups[i * 2] < 0 ? "" : text[groups[i * 2]..groups[(i * 2) + 1]];
            }

            shell.Variables.Bind(0, Names.Rematch).Set(new IndexedArray(captured));
            return Result(matched);
        }
    }
}
