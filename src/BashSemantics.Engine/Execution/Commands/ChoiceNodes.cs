using BashSemantics.Engine.Expansion;
using BashSemantics.Engine.Syntax;

namespace BashSemantics.Engine.Execution;

internal sealed class IfNode(IfCommand syntax, CompileOptions options) : Node
{
    private readonly Node test = CommandCompiler.Compile(syntax.Test, options);
    private readonly bool hasElse = syntax.Else is not null;
    private Branch then = new(syntax.Then, options), otherwise = new(syntax.Else!, options);

    public override int Run(Shell shell)
    {
        int status = test.Test(shell);
        if (shell.Flow != Flow.None)
        {
            return status;
        }

        shell.Observer?.OnBranch(shell, syntax, arm: status == Status.Success ? 0 : 1);
        if (status == Status.Success)
        {
            return then.Run(shell);
        }

        if (hasElse)
        {
            return otherwise.Run(shell);
        }

        return shell.Status = Status.Success;
    }
}

internal sealed class CaseNode(CaseCommand syntax, CompileOptions options) : Node
{
    private readonly WordPlan subject = WordCompiler.Compile(syntax.Subject, WordContext.Unquoted);
    private readonly Clause[] clauses = Array.ConvertAll(syntax.Clauses, clause => new Clause(clause, options));

    public override int Run(Shell shell)
    {
        shell.Observer?.OnHeading(shell, syntax);
        if (!TrapRunner.BeforeHeading(shell, syntax))
        {
            return Status.Success;
        }

        ReadOnlySpan<char> text = subject.View(shell);
        int status = Status.Success;
        bool fallsThrough = false;
        for (int arm = 0; arm < clauses.Length; arm++)
        {
            Clause clause = clauses[arm];
            if (!fallsThrough && !clause.Matches(shell, text))
            {
                continue;
            }

            shell.Observer?.OnBranch(shell, syntax, arm);
            status = clause.Run(shell);
            fallsThrough = clause.Ending == CaseEnding.FallThrough;
            if (clause.Ending == CaseEnding.Break || shell.Flow != Flow.None)
            {
                break;
            }
        }

        return shell.Status = status;
    }

    private sealed class Clause(CaseClause syntax, CompileOptions options)
    {
        private readonly PatternPlan?[] patterns = new PatternPlan[syntax.Patterns.Length];
        private Branch body = new(syntax.Body!, options);

        public CaseEnding Ending => syntax.Ending;

        public int Run(Shell shell) => syntax.Body is null ? Status.Success : body.Run(shell);

        public bool Matches(Shell shell, ReadOnlySpan<char> text)
        {
            for (int i = 0; i < patterns.Length; i++)
            {
                patterns[i] ??= new PatternPlan(WordCompiler.Compile(syntax.Patterns[i], WordContext.Unquoted), endsAtFirstWord: true);
                if (patterns[i]!.Matches(shell, text, shell.MatchOptions))
                {
                    return true;
                }
            }

            return false;
        }
    }
}
