using BashSemantics.Engine.Syntax;
using BashSemantics.Engine.Text;

namespace BashSemantics.Engine.Expansion;

/// <summary>Turns words into plans. It is given no shell, so a plan cannot depend on the one that first runs it.</summary>
internal static class WordCompiler
{
    private static readonly CharacterSet NotPlain = new("\\'\"$`~<>");

    /// <summary>A word of a command or list: braces, then splitting and globbing.</summary>
    public static WordPlan Argument(Word word, WordContext context = WordContext.Argument)
    {
        WordPlan plan = WithoutBraces(word, context);
        if (BraceExpansion.MayBeSlowToParse(word))
        {
            return new LateBracePlan(word, plan);
        }

        return BraceExpansion.Parse(word) is { } braces ? new BracePlan(braces, plan, word.IsOnlyText) : plan;
    }

    public static WordPlan[] Arguments(ReadOnlySpan<Word> words)
    {
        var plans = new WordPlan[words.Length];
        for (int i = 0; i < plans.Length; i++)
        {
            plans[i] = Argument(words[i]);
        }

        return plans;
    }

    public static WordPlan WithoutBraces(Word word, WordContext context = WordContext.Argument) =>
        IsPlain(word.Text) ? new LiteralPlan(word.Text, quoted: false) : Compile(word, context);

    public static WordPlan Compile(Word word, WordContext context, int start = 0)
    {
        if (context is WordContext.Unquoted or WordContext.AssignedValue or WordContext.Key && !NotPlain.IsIn(word.Text.AsSpan(start)))
        {
            return new LiteralPlan(word.Text[start..], quoted: false);
        }

        return Compile(WordParser.Parse(word, context, start), quoted: context > WordContext.Key);
    }

    /// <param name="splitsLiterals">True inside an unquoted <c>${x:-...}</c>.</param>
    public static WordPlan Compile(WordPart[] parts, bool quoted = false, bool splitsLiterals = false)
    {
        LimitException.ProbeStack();
        var pieces = new WordPlan[parts.Length];
        for (int i = 0; i < parts.Length; i++)
        {
            pieces[i] = parts[i] switch
            {
                LiteralPart literal => new LiteralPlan(literal.Text, literal.IsQuoted, splitsLiterals && !literal.IsQuoted),
                ParameterPart parameter => ParameterCompiler.Compile(parameter, quoted),
                DoubleQuotedPart inner => InDoubleQuotes(Compile(inner.Parts, quoted: true)),
                ArithmeticPart arithmetic => new ArithmeticSubstitutionPlan(new ArithmeticPlan(arithmetic.Parts), quoted),
                CommandPart command => new CommandSubstitutionPlan(new Substitution(command), quoted),
                ProcessPart process => new ProcessSubstitutionPlan(new Substitution(process.Command), process.IsInput),
                TildePart tilde => new TildePlan(tilde.Prefix),
                SubscriptPart subscript => new SubscriptTextPlan(new ArithmeticTemplate([subscript])),
                PosixChoicePart choice =>
                    new PosixChoicePlan(Compile(choice.Usual, quoted), Compile(choice.InPosixMode, quoted), choice.IsAboutQuotes),
                SyntaxErrorPart broken => new SyntaxErrorPlan(broken.Error),
                _ => new InvalidPlan(((InvalidPart)parts[i]).Message),
            };
        }

        if (pieces.Length < 2)
        {
            return pieces.Length == 0 ? new LiteralPlan("", quoted) : pieces[0];
        }

        var whole = new ConcatenationPlan(pieces);
        return !quoted && Array.FindLast(parts, IfsAssigningPlan.Assigns) is ParameterPart assignment
            ? new IfsAssigningPlan(whole, assignment)
            : whole;
    }

    /// <summary>Whether the text has no quotes or expansions.</summary>
    public static bool IsPlain(string text) => !NotPlain.IsIn(text);

    private static WordPlan InDoubleQuotes(WordPlan plan) => plan.MayBeList ? new QuotedListPlan(plan) : plan;
}
