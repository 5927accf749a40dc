using System.Runtime.CompilerServices;
using BashSemantics.Engine.Expansion;
using BashSemantics.Engine.State;
using BashSemantics.Engine.Syntax;

namespace BashSemantics.Engine.Execution;

internal abstract class LoopNode : Node
{
    public sealed override int Run(Shell shell)
    {
        // After an exception, whoever catches it puts the depth back.
        shell.LoopDepth++;
        int status = Loop(shell);
        shell.LoopDepth--;
        return shell.Status = status;
    }

    /// <summary>After the body: takes the jump that is meant for this loop, and tells whether there is another turn.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    protected static bool GoesOn(Shell shell)
    {
        shell.Tick();

        // `for ((;;)); do case a in esac; done` runs no command that would notice.
        if (shell.Process.HasSignals)
        {
            TrapRunner.HandleSignals(shell);
        }

        return shell.Flow == Flow.None || TakeJump(shell);
    }

    protected static bool TakeJump(Shell shell)
    {
        Flow flow = shell.Flow;
        if (flow >= Flow.Return || --shell.FlowValue > 0)
        {
            return false;
        }

        shell.Flow = Flow.None;
        return flow == Flow.Continue;
    }

    protected abstract int Loop(Shell shell);
}

internal sealed class WhileNode(WhileCommand syntax, CompileOptions options) : LoopNode
{
    private readonly Node test = CommandCompiler.Compile(syntax.Test, options);
    private readonly Node body = CommandCompiler.Compile(syntax.Body, options);
    private readonly bool isUntil = syntax.IsUntil;

    protected override int Loop(Shell shell)
    {
        int status = Status.Success;
        do
        {
            bool passed = (test.Test(shell) == Status.Success) != isUntil;
            if (shell.Flow != Flow.None)
            {
                if (passed)
                {
                    continue;
                }

                // `until continue` ends, as it would after any other command that succeeds.
                TakeJump(shell);
                break;
            }

            if (!passed || shell.Is(SetOptions.NoExec))
            {
                break;
            }

            status = body.Run(shell);
        }
        while (GoesOn(shell));
        return status;
    }
}

internal sealed class ArithmeticForNode(ArithmeticForCommand syntax, CompileOptions options) : LoopNode
{
    private readonly Clause start = new(syntax.Start, syntax), test = new(syntax.Test, syntax), step = new(syntax.Step, syntax);
    private readonly Node body = CommandCompiler.Compile(syntax.Body, options);

    protected override int Loop(Shell shell)
    {
        shell.Observer?.OnHeading(shell, syntax);
        int status = Status.Success;
        bool valid = start.TryEvaluate(shell, out _);
        while (valid && test.TryEvaluate(shell, out long more))
        {
            if (more == 0)
            {
                return status;
            }

            status = body.Run(shell);
            if (!GoesOn(shell))
            {
                return status;
            }

            valid = step.TryEvaluate(shell, out _);
        }

        return Status.Failure;
    }

    private sealed class Clause(Word text, ArithmeticForCommand loop)
    {
        private readonly int line = loop.Line;
        private readonly ArithmeticPlan expression = new(text);
        private readonly ArithmeticCommand command = new(loop.Line, text) { Span = loop.Span };

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public bool TryEvaluate(Shell shell, out long value)
        {
            shell.Line = line;
            return shell.Is(SetOptions.NeedGeneralPath)
                ? TryEvaluateInGeneral(shell, out value)
                : expression.TryEvaluate(shell, "((", out value);
        }

        private bool TryEvaluateInGeneral(Shell shell, out long value)
        {
            shell.Command = command;
            value = 0;
            bool isSkipped = shell.Is(SetOptions.NoExec) || !TrapRunner.BeforeCommand(shell);
            return isSkipped || ArithmeticNode.TryEvaluateInGeneral(shell, expression, out value);
        }
    }
}

/// <summary>What <c>for</c> and <c>select</c> share: a variable that takes its values from a list of words.</summary>
internal abstract class WordLoopNode(ForCommand syntax, CompileOptions options) : LoopNode
{
    private readonly WordList words = new(WordCompiler.Arguments(syntax.Words));
    private readonly Name name = Name.Of(syntax.Variable.Text);

    protected ForCommand Syntax { get; } = syntax;

    protected Node Body { get; } = CommandCompiler.Compile(syntax.Body, options);

    protected sealed override int Loop(Shell shell)
    {
        shell.Line = Syntax.Line;
        shell.Observer?.OnHeading(shell, Syntax);
        if (!name.IsIdentifier)
        {
            shell.Report($"`{name}': not a valid identifier");
            return Syntax.IsSelect ? Status.Failure : shell.FailOrEndIfPosix(Status.Misuse);
        }

        return shell.Is(SetOptions.NoExec) ? Status.Success : Loop(shell, words.Expand(shell));
    }

    protected abstract int Loop(Shell shell, ArraySegment<string> values);

    protected bool Assign(Shell shell, string value) => shell.Assign(name, value);

    /// <summary>A nameref as the variable of <c>for</c> points to each word in turn.</summary>
    protected bool AssignOrPoint(Shell shell, string value) => shell.Variables[name] is { } variable && variable.Has(VariableFlags.NameRef)
        ? Point(shell, variable, value)
        : shell.Assign(name, value);

    private static bool Point(Shell shell, Variable first, string value)
    {
        Variable last = shell.Resolve(first.Name, first, warns: false).NameRef ?? first;
        if (value == last.Name.Text && !last.Has(VariableFlags.ReadOnly))
        {
            if (shell.Variables.FunctionScope == 0)
            {
                shell.Report($"{value}: nameref variable self references not allowed");
                return false;
            }

            shell.WarnCircular(last.Name);
        }

        return shell.Assign(new Target(last.Name, last), null, value, append: false);
    }
}

internal sealed class ForNode(ForCommand syntax, CompileOptions options) : WordLoopNode(syntax, options)
{
    protected override int Loop(Shell shell, ArraySegment<string> values)
    {
        int status = Status.Success;
        foreach (string value in values.AsSpan())
        {
            if (TrapRunner.BeforeHeading(shell, Syntax))
            {
                if (!AssignOrPoint(shell, value))
                {
                    return shell.FailOrEndIfPosix(shell.FatalStatus);
                }

                status = Body.Run(shell);
            }

            if (!GoesOn(shell))
            {
                break;
            }
        }

        return status;
    }
}
