using BashSemantics.Engine.State;
using BashSemantics.Engine.Syntax;
using BashSemantics.Engine.Text;

namespace BashSemantics.Engine.Execution;

/// <summary>The loop that reads a command, runs it and recovers from its errors, for scripts, <c>eval</c>, <c>source</c> and traps.</summary>
internal static class Evaluator
{
    /// <summary>Runs a whole script or <c>-c</c> text as the shell's outermost input.</summary>
    /// <param name="label">What a syntax error names after the shell, such as <c>-c</c>; null for a file.</param>
    public static int RunOutermost(Shell shell, Parser parser, string? label) => Loop(shell, parser, label, isOutermost: true, text: null);

    /// <summary>Runs text from inside another command.</summary>
    /// <param name="failed">Whether a syntax error ended it.</param>
    public static int Run(Shell shell, string text, string? label, int firstLine, out bool failed)
    {
        shell.CheckNextLevel();
        (int line, Command? command) = (shell.Line, shell.Command);
        shell.Nesting++;
        shell.TraceLevel++;
        try
        {
            int status = IsCacheable(shell) && shell.Plans.Find<Node>(text, Variant(shell, firstLine)) is { } known
                ? RunCommand(shell, known, isOutermost: false)
                : Loop(shell, new Parser(text, shell, firstLine), label, isOutermost: false, (text, firstLine));
            failed = status < 0;
            return Math.Abs(status);
        }
        finally
        {
            shell.Nesting--;
            shell.TraceLevel--;
            (shell.Line, shell.Command) = (line, command);
        }
    }

    public static int Run(Shell shell, string text, string? label, int firstLine) => Run(shell, text, label, firstLine, out _);

    /// <summary>Runs a file's text as <c>source</c> does. Null arguments keep the caller's.</summary>
    public static int Source(Shell shell, string path, string text, ArraySegment<string>? arguments, out bool failed)
    {
        (ArraySegment<string> callerArguments, CallFrame? caller, TrapTable traps) = (shell.Arguments, shell.Frame, shell.Traps);
        shell.Frame = new CallFrame(FrameKind.Sourced, "source", path, shell.Line, arguments ?? Array.Empty<string>(), caller);
        shell.Arguments = arguments ?? callerArguments;
        shell.OutermostArguments ??= arguments is null ? callerArguments : (ArraySegment<string>?)null;
        TrapRunner.SetAside(shell, isTraced: false, error: false);
        int status;
        try
        {
            status = FunctionCall.TakeReturn(shell, Run(shell, text, label: null, firstLine: 1, out failed));
        }
        finally
        {
            // Outside functions, what the file gives to `set --` outlasts it.
            bool replaced = shell.Arguments.Array != arguments?.Array && shell.FunctionDepth == 0;
            (shell.Frame, shell.Arguments) = (caller, arguments is null || replaced ? shell.Arguments : callerArguments);
            if (shell.Traps[TrapTable.Debug] is null && traps[TrapTable.Debug] is { } debug && !shell.Is(SetOptions.FuncTrace))
            {
                shell.Traps = shell.Traps.With(TrapTable.Debug, debug);
            }
        }

        return TrapRunner.OnReturn(shell, status, shell.Line);
    }

    public static void Report(Shell shell, SyntaxException error, string? label)
    {
        string before = shell.Is(Shopt.Gnu_ErrFmt) ? "" : " line ";
        foreach (SyntaxMessage message in error.Messages)
        {
            shell.Output.Write(2, $"{shell.SourceName}:{(label is null ? "" : $" {label}:")}{before}{message.Line}: {message.Text}\n");
        }
    }

    private static bool IsCacheable(Shell shell) => !((IParserContext)shell).ExpandsAliases && !shell.Is(SetOptions.Verbose | SetOptions.Posix);

    private static int Variant(Shell shell, int line) => (line * 4) + (shell.Is(Shopt.ExtGlob) ? 2 : 0) + (shell.LacksUnicode ? 1 : 0);

    /// <summary>Below the outermost level, the status of a syntax error comes back negated.</summary>
    /// <param name="text">Given where a text that is one command may be remembered, as <c>eval</c> in a loop sees it again.</param>
    private static int Loop(Shell shell, Parser parser, string? label, bool isOutermost, (string Text, int Line)? text)
    {
        int status = Status.Success;
        for (bool isFirst = true; shell.Flow == Flow.None; isFirst = false)
        {
            Command? command;
            try
            {
                if (!parser.TryParseNext(out command))
                {
                    break;
                }
            }
            catch (SyntaxException error)
            {
                Report(shell, error, error.IsRecoverable && label == "-c" ? null : label);
                status = shell.Status = StatusOf(shell, error, isOutermost, label);
                if ((error.IsRecoverable && (isOutermost || !shell.IsSubshell)) || (isOutermost && label is null && shell.IsInteractive))
                {
                    continue;
                }

                return isOutermost ? status : -status;
            }

            if (shell.Is(SetOptions.Verbose))
            {
                shell.Output.Write(2, parser.LastText is [.., '\n'] ? parser.LastText : $"{parser.LastText}\n");
            }

            if (command is null || shell.Is(SetOptions.NoExec))
            {
                continue;
            }

            shell.Line = parser.Line;
            Node node = CommandCompiler.Compile(shell, command);
            if (isFirst && text is var (source, line) && parser.AtEnd && IsCacheable(shell))
            {
                shell.Plans.Add(source, Variant(shell, line), node);
            }

            shell.CommandNumber += isOutermost ? 1 : 0;
            status = RunCommand(shell, node, isOutermost, endsAll: isOutermost && label is not null && !shell.IsInteractive);
            if (isOutermost && label != "-c" && shell.Is(SetOptions.OneCommand))
            {
                break;
            }
        }

        return status;
    }

    private static int StatusOf(Shell shell, SyntaxException error, bool isOutermost, string? label) => error.Kind switch
    {
        SyntaxErrorKind.Substitution when !isOutermost || label is not null => throw new ShellAbortException(AbortScope.Shell, shell.FatalStatus),
        SyntaxErrorKind.Conditional when isOutermost => shell.Status,
        SyntaxErrorKind.Unclosed when isOutermost && label is null && shell.Status != 0 => shell.Status,
        _ => error.Status,
    };

    /// <param name="endsAll">True for <c>-c</c>, whose whole text is one top-level command.</param>
    private static int RunCommand(Shell shell, Node node, bool isOutermost, bool endsAll = false)
    {
        (int loops, int ignored) = (shell.LoopDepth, shell.ErrorsIgnored);
        try
        {
            return node.Run(shell);
        }
        catch (ShellAbortException abort) when (abort.Scope switch
        {
            AbortScope.Command => isOutermost || !shell.IsSubshell,
            AbortScope.TopLevelCommand => isOutermost && !endsAll,
            _ => false,
        })
        {
            (shell.LoopDepth, shell.ErrorsIgnored, shell.PipeStatus) = (loops, ignored, null);
            return shell.Status = shell.CommandStatus = abort.Status;
        }
    }
}
