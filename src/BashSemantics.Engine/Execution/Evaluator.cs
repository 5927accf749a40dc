using BashSemantics.Engine.State;
using BashSemantics.Engine.Syntax;

namespace BashSemantics.Engine.Execution;

/// <summary>Reads a command, runs it and recovers from its errors, in a loop: for scripts, <c>eval</c>, <c>source</c> and traps.</summary>
internal static class Evaluator
{
    /// <summary>Runs a whole script or <c>-c</c> text as the shell's outermost input.</summary>
    /// <param name="label">What a syntax error names after the shell, such as <c>-c</c>; null for a file.</param>
    public static int RunOutermost(Shell shell, Parser parser, string? label) =>
        Loop(shell, parser, label, isOutermost: true, text: null, out _);

    /// <summary>Runs text from inside another command.</summary>
    /// <param name="failed">Whether a syntax error ended it.</param>
    public static int Run(Shell shell, string text, string? label, int firstLine, out bool failed)
    {
        shell.CheckNextLevel();
        int line = shell.Line;
        Command? command = shell.Command;
        shell.Nesting++;
        shell.TraceLevel++;
        try
        {
            if (IsCacheable(shell) && shell.Plans.Find<Node>(text, Variant(shell, firstLine)) is { } known)
            {
                failed = false;
                return RunCommand(shell, known, isOutermost: false);
            }

            return Loop(shell, new Parser(text, shell, firstLine), label, isOutermost: false, (text, firstLine), out failed);
        }
        finally
        {
            shell.Nesting--;
            shell.TraceLevel--;
            shell.Line = line;
            shell.Command = command;
        }
    }

    public static int Run(Shell shell, string text, string? label, int firstLine) => Run(shell, text, label, firstLine, out _);

    /// <summary>Runs a file's text as <c>source</c> does. Null arguments keep the caller's.</summary>
    public static int Source(Shell shell, string path, string text, ArraySegment<string>? arguments, out bool failed)
    {
        ArraySegment<string> callerArguments = shell.Arguments;
        CallFrame? caller = shell.Frame;
        TrapTable traps = shell.Traps;
        shell.Frame = new CallFrame(FrameKind.Sourced, "source", path, shell.Line, arguments ?? Array.Empty<string>(), caller);
        shell.Arguments = arguments ?? callerArguments;
        if (arguments is null)
        {
            shell.OutermostArguments ??= callerArguments;
        }

        TrapRunner.SetAside(shell, TrapTable.Debug, isTraced: false);
        int status;
        try
        {
            status = FunctionCall.TakeReturn(shell, Run(shell, text, label: null, firstLine: 1, out failed));
        }
        finally
        {
            // Outside functions, what the file gives to `set --` outlasts it.
            bool replaced = shell.Arguments.Array != arguments?.Array && shell.FunctionDepth == 0;
            if (arguments is not null && !replaced)
            {
                shell.Arguments = callerArguments;
            }

            shell.Frame = caller;
            TrapRunner.Restore(shell, TrapTable.Debug, traps, isTraced: false);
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

    private static bool IsCacheable(Shell shell) =>
        !((IParserContext)shell).ExpandsAliases && !shell.Is(SetOptions.Verbose | SetOptions.Posix);

    /// <summary>All else that decides what a text compiles to, as one number.</summary>
    private static int Variant(Shell shell, int line) => (line * 4) + (shell.Is(Shopt.ExtGlob) ? 2 : 0) + (shell.LacksUnicode ? 1 : 0);

    /// <param name="text">Given where a text that is one command may be remembered, as <c>eval</c> in a loop sees it again.</param>
    /// <param name="failed">Whether a syntax error ended it.</param>
    private static int Loop(Shell shell, Parser parser, string? label, bool isOutermost, (string Text, int Line)? text, out bool failed)
    {
        failed = false;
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
                if (ReadsOnAfter(shell, error, isOutermost, label))
                {
                    continue;
                }

                failed = true;
                break;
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

    private static bool ReadsOnAfter(Shell shell, SyntaxException error, bool isOutermost, string? label) => isOutermost
        ? error.IsRecoverable || (label is null && shell.IsInteractive)
        : error.IsRecoverable && !shell.IsSubshell;

    private static int StatusOf(Shell shell, SyntaxException error, bool isOutermost, string? label) => error.Kind switch
    {
        SyntaxErrorKind.Substitution when !isOutermost || label is not null =>
            throw new ShellAbortException(AbortScope.Shell, shell.FatalStatus),
        SyntaxErrorKind.Conditional when isOutermost => shell.Status,
        SyntaxErrorKind.Unclosed when isOutermost && label is null && shell.Status != 0 => shell.Status,
        _ => error.Status,
    };

    /// <param name="endsAll">True for <c>-c</c>, whose whole text is one top-level command.</param>
    private static int RunCommand(Shell shell, Node node, bool isOutermost, bool endsAll = false)
    {
        int loops = shell.LoopDepth, ignored = shell.ErrorsIgnored;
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
            shell.LoopDepth = loops;
            shell.ErrorsIgnored = ignored;
            shell.SetCommandStatus(abort.Status);
            return abort.Status;
        }
    }
}
