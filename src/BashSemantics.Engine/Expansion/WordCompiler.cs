using BashSemantics.Engine.State;
using BashSemantics.Engine.Syntax;
using BashSemantics.Engine.Text;

namespace BashSemantics.Engine.Expansion;

/// <summary>Turns words into plans. The shell only lends its line number and parsing options.</summary>
internal static class WordCompiler
{
    /// <summary>A word of a command or list: braces, then splitting and globbing.</summary>
    public static WordPlan Argument(ShellState shell, Word word, bool inList = false)
    {
        WordPlan plan = WithoutBraces(shell, word, inList);
        return BraceExpansion.Parse(shell, word) is { } braces ? new BracePlan(braces, plan) : plan;
    }

    public static WordPlan[] Arguments(ShellState shell, ReadOnlySpan<Word> words)
    {
        var plans = new WordPlan[words.Length];
        for (int i = 0; i < plans.Length; i++)
        {
            plans[i] = Argument(shell, words[i]);
        }

        return plans;
    }

    public static WordPlan WithoutBraces(ShellState shell, Word word, bool inList = false)
    {
        if (IsPlain(word.Text))
        {
            return new LiteralPlan(word.Text, quoted: false);
        }

        // Outside POSIX mode the tilde in `make prefix=~/x` expands, though not in a=(prefix=~/x).
        bool mayAssign = !inList && !shell.Is(SetOptions.Posix);
        int assignedAt = mayAssign && AssignmentShape.TryRead(word.Text, out AssignmentShape shape) ? shape.ValueStart : -1;
        return Compile(shell, Parser(shell, word).Parse(0, word.Text.Length, WordContext.Unquoted, assignedAt));
    }

    public static WordPlan Compile(ShellState shell, Word word, WordContext context, int start = 0) =>
        Compile(shell, Parser(shell, word).Parse(start, word.Text.Length, context), quoted: context > WordContext.Key);

    /// <summary>For text that is only known at run time, such as a prompt.</summary>
    public static WordPlan Compile(ExpansionContext shell, string text, WordContext context) =>
        shell.Plans.Find<WordPlan>(text, (int)context) ?? shell.Plans.Add(text, (int)context, Compile(shell, new Word(text), context));

    /// <param name="splitsLiterals">True inside an unquoted <c>${x:-...}</c>.</param>
    public static WordPlan Compile(ShellState shell, WordPart[] parts, bool quoted = false, bool splitsLiterals = false)
    {
        LimitException.ProbeStack();
        var pieces = new WordPlan[parts.Length];
        for (int i = 0; i < parts.Length; i++)
        {
            pieces[i] = parts[i] switch
            {
                LiteralPart literal => new LiteralPlan(literal.Text, literal.IsQuoted, splitsLiterals && !literal.IsQuoted),
                ParameterPart parameter => ParameterCompiler.Compile(shell, parameter, quoted),
                DoubleQuotedPart inner => InDoubleQuotes(Compile(shell, inner.Parts, quoted: true)),
                ArithmeticPart arithmetic => new ArithmeticSubstitutionPlan(new ArithmeticPlan(shell, arithmetic.Parts), quoted),
                CommandPart command => new CommandSubstitutionPlan(new Substitution(command.Command), quoted),
                UnparsedCommandPart command => new CommandSubstitutionPlan(new Substitution(null, command.Text), quoted),
                ProcessPart process => new ProcessSubstitutionPlan(new Substitution(process.Command), process.IsInput),
                TildePart tilde => new TildePlan(tilde.Prefix),
                _ => new InvalidPlan(((InvalidPart)parts[i]).Message),
            };
        }

        return pieces.Length switch { 0 => new LiteralPlan("", quoted), 1 => pieces[0], _ => new ConcatenationPlan(pieces) };
    }

    public static WordParser Parser(ShellState shell, Word word) => new(word, shell, shell.Line, shell.LacksUnicode);

    /// <summary>Whether the text has no quotes or expansions.</summary>
    public static bool IsPlain(string text) => !text.AsSpan().ContainsAny("\\'\"$`~<>");

    private static WordPlan InDoubleQuotes(WordPlan plan) => plan.MayBeList ? new QuotedListPlan(plan) : plan;
}
