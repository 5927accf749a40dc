using BashSemantics.Engine.Platform;
using BashSemantics.Engine.State;
using BashSemantics.Engine.Syntax;

namespace BashSemantics.Engine.Execution;

/// <summary>Reads a command, runs it and recovers from its errors, in a loop: for scripts, <c>eval</c>, <c>source</c> and traps.</summary>
internal static class Evaluator
{
    private enum InputKind
    {
        /// <summary>The shell's own file or standard input.</summary>
        Script,

        /// <summary>The text of <c>-c</c>, all of which is one top-level command.</summary>
        CommandString,

        /// <summary>What <c>eval</c>, <c>source</c>, a trap or a substitution runs.</summary>
        Nested,
    }

    public static int RunScript(Shell shell, Parser parser) => Loop(shell, parser, InputKind.Script, null, out _);

    public static int RunCommandString(Shell shell, string text)
    {
        shell.UnwindsOnFailure = true;
        return Loop(shell, new Parser(text, shell), InputKind.CommandString, null, out _);
    }

    /// <summary>Runs text from inside another command.</summary>
    /// <param name="failed">Whether a syntax error ended it.</param>
    public static int Run(Shell shell, in NestedText text, out bool failed)
    {
        shell.CheckNextLevel();
        int line = shell.Line;
        Command? command = shell.Command;
        string? commandName = shell.CommandName;
        bool unwound = shell.UnwindsOnFailure, wasTested = shell.IsInTestedBuiltin;
        shell.IsInTestedBuiltin = shell.ErrorsIgnored > 0;
        shell.UnwindsOnFailure = true;
        shell.Nesting++;
        shell.TraceLevel++;
        shell.CommandName = null;
        try
        {
            if (!shell.Is(SetOptions.Verbose) && text.FindCompiled(shell) is { } known)
            {
                failed = false;
                return RunCommand(shell, known, InputKind.Nested);
            }

            return Loop(shell, text.Open(shell), InputKind.Nested, text, out failed);
        }
        finally
        {
            shell.Nesting--;
            shell.TraceLevel--;
            shell.Line = line;
            shell.Blame.PassOut(shell, command, shell.Frame);
            shell.Command = command;
            shell.CommandName = commandName;
            shell.UnwindsOnFailure = unwound;
            shell.IsInTestedBuiltin = wasTested;
        }
    }

    public static int Run(Shell shell, string text, string? label, int firstLine) =>
        Run(shell, new NestedText(text, label, firstLine), out _);

    /// <summary>Runs a command as <c>eval</c> would: an error that drops it goes no further.</summary>
    public static int RunRecovering(Shell shell, Node node) => RunCommand(shell, node, InputKind.Nested);

    /// <summary>Runs a file's text as <c>source</c> does. Null arguments keep the caller's.</summary>
    public static int Source(Shell shell, string path, string text, ArgumentList? arguments, out bool failed)
    {
        ArgumentList callerArguments = shell.Arguments;
        CallFrame? caller = shell.Frame;
        string source = SourcePath(shell, path);
        shell.Frame = new CallFrame(FrameKind.Sourced, "source", source, shell.Line, arguments ?? ArgumentList.Empty, caller)
        {
            CallCommand = shell.Command,
        };
        shell.Arguments = arguments ?? callerArguments;
        if (arguments is null)
        {
            shell.OutermostArguments ??= callerArguments;
        }

        string? debugTrap = TrapRunner.SetAside(shell, TrapTable.Debug, isTraced: false);
        try
        {
            int status;
            try
            {
                var origin = SourceMap.OfFile(SourceReader.WithoutNuls(text), shell.Files.FullPath(path));
                var file = new NestedText(text, Label: null, FirstLine: 1) { Origin = origin };
                status = FunctionCall.TakeReturn(shell, Run(shell, file, out failed));
            }
            finally
            {
                // Outside functions, what the file gives to `set --` outlasts it.
                if (arguments is { } given && (shell.Arguments.SharesStorageWith(given) || shell.FunctionDepth > 0))
                {
                    shell.Arguments = callerArguments;
                }

                shell.Blame.PassOut(shell, shell.Command, caller);
                shell.Frame = caller;
            }

            return TrapRunner.OnReturn(shell, status, shell.Line);
        }
        finally
        {
            TrapRunner.Restore(shell, TrapTable.Debug, debugTrap);
        }
    }

    /// <summary>What <c>BASH_SOURCE</c> calls a file.</summary>
    public static string SourcePath(Shell shell, string path) =>
        shell.Is(Shopt.Bash_Source_FullPath) && !path.StartsWith("/dev/", StringComparison.Ordinal)
        && shell.Platform.Files.RealPath(shell.Files.FullPath(path), out string real) == Errno.None
            ? real
            : path;

    /// <param name="failed">Whether a syntax error ended it.</param>
    private static int Loop(Shell shell, Parser parser, InputKind kind, NestedText? text, out bool failed)
    {
        failed = false;
        int status = Status.Success;

        // Other text is recorded only from where it turns the history on itself.
        bool mayRecord = kind == InputKind.Script || text?.IsRecorded == true || !shell.Is(SetOptions.History);
        bool prompts = kind == InputKind.Script && shell.IsInteractive && shell.Frame is null;
        HistoryRecorder? recorder = null;
        for (bool isFirst = true; shell.Flow == Flow.None; isFirst = false)
        {
            if (recorder is null && (prompts || (mayRecord && shell.Is(SetOptions.History))))
            {
                parser.Filter(recorder = new HistoryRecorder(shell, parser, prompts));
            }

            recorder?.BeginCommand();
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
                shell.Report(error, kind == InputKind.CommandString && !error.IsRecoverable ? "-c" : text?.Label);
                BlameSyntax(shell, error, parser);
                if (shell.ExitsOnError && error.Messages.Count > 0)
                {
                    throw new ShellAbortException(AbortScope.Shell, Status.Misuse) { EndsInPlace = true };
                }

                status = shell.Status = StatusOf(shell, error, kind);
                if (ReadsOnAfter(shell, error, kind))
                {
                    continue;
                }

                if (error.IsRecoverable)
                {
                    // A subshell does not recover from a broken list.
                    throw new ShellAbortException(AbortScope.Command, status);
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
            Node node = CommandCompiler.Compile(command, new CompileOptions(shell.Runtime.Builtins, parser.Line));
            if (kind != InputKind.Nested)
            {
                shell.CommandNumber++;
            }
            else if (isFirst && recorder is null && parser.AtEnd)
            {
                // `eval` in a loop sees the same text again.
                text?.Remember(shell, node);
            }

            status = RunCommand(shell, node, kind);
            if (kind == InputKind.Script && shell.Is(SetOptions.OneCommand))
            {
                break;
            }
        }

        return status;
    }

    private static void BlameSyntax(Shell shell, SyntaxException error, Parser parser)
    {
        int line = error.Messages.Count > 0 ? error.Messages[0].Line : parser.Line;
        var fault = new SyntaxFault(parser.File, line, error.Column, error.Message);
        shell.Blame.Adopt(shell, new CommandSite(Command: null, shell.Frame, shell.Caller) { SyntaxFault = fault });
    }

    private static bool ReadsOnAfter(Shell shell, SyntaxException error, InputKind kind) => kind switch
    {
        InputKind.Script => error.IsRecoverable || shell.IsInteractive,
        InputKind.CommandString => error.IsRecoverable,
        _ => error.IsRecoverable && !shell.IsSubshell,
    };

    private static int StatusOf(Shell shell, SyntaxException error, InputKind kind) => error.Kind switch
    {
        SyntaxErrorKind.Substitution when kind != InputKind.Script => throw new ShellAbortException(AbortScope.Shell, shell.FatalStatus),
        SyntaxErrorKind.Conditional when kind != InputKind.Nested => shell.Status,
        SyntaxErrorKind.Unclosed when kind == InputKind.Script && shell.Status != 0 => shell.Status,
        _ => error.Status,
    };

    private static bool Stops(Shell shell, ShellAbortException abort, InputKind kind) => abort.Scope switch
    {
        AbortScope.Command => kind != InputKind.Nested || !shell.IsSubshell,
        AbortScope.TopLevelCommand => kind == InputKind.Script || (kind == InputKind.CommandString && shell.IsInteractive),
        _ => false,
    };

    private static int RunCommand(Shell shell, Node node, InputKind kind)
    {
        int loops = shell.LoopDepth, ignored = shell.ErrorsIgnored;
        try
        {
            return node.Run(shell);
        }
        catch (ShellAbortException abort) when (Stops(shell, abort, kind))
        {
            shell.LoopDepth = loops;
            shell.ErrorsIgnored = ignored;
            shell.CommandName = null;
            shell.SetCommandStatus(abort.Status);
            return abort.Status;
        }
    }
}
