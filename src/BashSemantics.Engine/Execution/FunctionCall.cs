using System.Runtime.CompilerServices;
using BashSemantics.Engine.State;
using BashSemantics.Engine.Syntax;
using BashSemantics.Engine.Text;

namespace BashSemantics.Engine.Execution;

internal static class FunctionCall
{
    /// <param name="hasScope">Whether the caller has opened the function's scope, for <c>x=1 f</c>.</param>
    public static int Run(Shell shell, ShellFunction function, ArraySegment<string> arguments, bool hasScope = false)
    {
        CheckDepth(shell, function);
        Node body = Unsafe.As<Node>(function.Body.Compiled ??= Compile(shell, function.Body.Syntax));
        (ArraySegment<string> callerArguments, CallFrame? caller, SetOptions? callerOptions) = (shell.Arguments, shell.Frame, shell.SavedOptions);
        (int line, int loops, TrapTable traps) = (shell.Line, shell.LoopDepth, shell.Traps);
        ScopeMark mark = hasScope ? default : shell.Variables.OpenScope();
        shell.Variables.EnterFunction();
        shell.Frame = new CallFrame(FrameKind.Function, function.Name.Text, function.Source, line, arguments, caller);
        (shell.Arguments, shell.LoopDepth, shell.SavedOptions) = (arguments, 0, null);
        shell.FunctionDepth++;
        shell.Nesting++;
        shell.Tick();
        try
        {
            int status = TakeReturn(shell, traps.HasFunctionTraps ? RunWithTraps(shell, function, body) : body.Run(shell));
            return shell.Traps.HasFunctionTraps ? TrapRunner.OnReturn(shell, status, function.Body.Syntax.Line) : status;
        }
        finally
        {
            if (traps.HasFunctionTraps)
            {
                TrapRunner.RestoreSetAside(shell, traps, function.Has(VariableFlags.Trace));
            }

            if (shell.SavedOptions is { } saved)
            {
                RestoreOptions(shell, saved);
            }

            (shell.Arguments, shell.Frame, shell.SavedOptions, shell.Line, shell.LoopDepth) = (callerArguments, caller, callerOptions, line, loops);
            shell.FunctionDepth--;
            shell.Nesting--;
            if (!hasScope)
            {
                shell.Variables.CloseScope(mark);
            }
        }
    }

    /// <summary>Ends a <c>return</c> that is under way.</summary>
    public static int TakeReturn(Shell shell, int status)
    {
        if (shell.Flow != Flow.Return)
        {
            return status;
        }

        shell.Flow = Flow.None;
        return shell.FlowValue;
    }

    private static Node Compile(Shell shell, Command body)
    {
        (int callLine, shell.Line) = (shell.Line, body.Line);
        Node node = CommandCompiler.Compile(shell, body);
        shell.Line = callLine;
        return node;
    }

    private static int RunWithTraps(Shell shell, ShellFunction function, Node body)
    {
        TrapRunner.SetAside(shell, function.Has(VariableFlags.Trace), error: true);
        shell.Line = function.Body.Syntax.Line;
        return TrapRunner.BeforeCommand(shell) ? body.Run(shell) : Status.Success;
    }

    private static void CheckDepth(Shell shell, ShellFunction function)
    {
        if (shell.Variables[Names.FunctionNesting] is { } limit && Integers.TryParse(limit.Text, out long most) && most > 0 && shell.FunctionDepth >= most)
        {
            throw shell.Abort($"{function.Name}: maximum function nesting level exceeded ({shell.FunctionDepth})", heedsErrExit: false);
        }

        shell.CheckNextLevel();
    }

    private static void RestoreOptions(Shell shell, SetOptions saved)
    {
        for (int bit = 0; bit < OptionNames.Set.Length; bit++)
        {
            var option = (SetOptions)(1 << bit);
            if (shell.Is(option) != saved.HasFlag(option))
            {
                shell.Change(option, saved.HasFlag(option));
            }
        }
    }
}
