using System.Runtime.CompilerServices;
using BashSemantics.Engine.State;
using BashSemantics.Engine.Syntax;
using BashSemantics.Engine.Text;

namespace BashSemantics.Engine.Execution;

internal static class FunctionCall
{
    /// <param name="hasScope">Whether the caller has opened the function's scope, for <c>x=1 f</c>.</param>
    public static int Run(Shell shell, ShellFunction function, ArgumentList arguments, bool hasScope = false)
    {
        if (shell.Variables[Names.FunctionNesting] is { } limit)
        {
            CheckDepth(shell, function, limit);
        }

        shell.CheckNextLevel();
        Node body = Unsafe.As<Node>(function.Body.Compiled ??= CommandCompiler.Compile(function.Body.Syntax, shell.Runtime.Builtins));
        ArgumentList callerArguments = shell.Arguments;
        CallFrame? caller = shell.Frame;
        SetOptions? callerOptions = shell.SavedOptions;
        string?[]? hiddenTraps = null;
        int line = shell.Line, loops = shell.LoopDepth;

        ScopeMark mark = hasScope ? default : shell.Variables.OpenScope();
        shell.Variables.EnterFunction();
        shell.Frame = new CallFrame(FrameKind.Function, function.Name.Text, function.Source, line, arguments, caller)
        {
            CallCommand = shell.Command,
        };
        shell.Arguments = arguments;
        shell.SavedOptions = null;
        shell.LoopDepth = shell.Compatibility <= 43 ? loops : 0;
        shell.FunctionDepth++;
        shell.Nesting++;
        shell.Tick();
        int status = Status.Failure;
        try
        {
            shell.Observer?.OnFunction(shell, function);
            if (shell.Traps.HasFunctionTraps)
            {
                hiddenTraps = SetTrapsAside(shell, function);
                status = RunWithTraps(shell, function, body);
            }
            else
            {
                status = body.Run(shell);
            }

            if (!shell.Traps.HasFunctionTraps)
            {
                return status = TakeReturn(shell, status);
            }

            int trapLine = shell.Flow == Flow.Return ? shell.Line : function.Body.Syntax.Line;
            return status = TrapRunner.OnReturn(shell, TakeReturn(shell, status), trapLine);
        }
        finally
        {
            if (status != Status.Success)
            {
                shell.Blame.PassOut(shell, shell.Command, caller);
            }

            // A shell that is ending has no use for them.
            if (hiddenTraps is not null && (shell.Flow != Flow.Exit || shell.DefersExitTrap))
            {
                RestoreTraps(shell, hiddenTraps);
            }

            if (shell.SavedOptions is { } saved)
            {
                RestoreOptions(shell, saved);
            }

            shell.Arguments = callerArguments;
            shell.Frame = caller;
            shell.SavedOptions = callerOptions;
            shell.Line = line;
            shell.LoopDepth = loops;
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

    [MethodImpl(MethodImplOptions.NoInlining)]
    private static string?[] SetTrapsAside(Shell shell, ShellFunction function) =>
    [
        TrapRunner.SetAside(shell, TrapTable.Debug, function.Has(VariableFlags.Trace)),
        TrapRunner.SetAside(shell, TrapTable.Error, function.Has(VariableFlags.Trace)),
        TrapRunner.SetAside(shell, TrapTable.Return, function.Has(VariableFlags.Trace)),
    ];

    private static int RunWithTraps(Shell shell, ShellFunction function, Node body)
    {
        shell.Line = function.Body.Syntax.Line;
        return TrapRunner.BeforeCommand(shell) ? body.Run(shell) : Status.Success;
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private static void RestoreTraps(Shell shell, string?[] hidden)
    {
        TrapRunner.Restore(shell, TrapTable.Debug, hidden[0]);
        TrapRunner.Restore(shell, TrapTable.Error, hidden[1]);
        TrapRunner.Restore(shell, TrapTable.Return, hidden[2]);
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private static void CheckDepth(Shell shell, ShellFunction function, Variable limit)
    {
        if (Integers.TryParse(limit.Text, out long most) && most > 0 && shell.FunctionDepth >= most)
        {
            throw shell.Abort($"{function.Name}: maximum function nesting level exceeded ({shell.FunctionDepth})", Fatality.Never);
        }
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
