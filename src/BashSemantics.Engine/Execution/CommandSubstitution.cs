using BashSemantics.Engine.Expansion;
using BashSemantics.Engine.Platform;
using BashSemantics.Engine.State;
using BashSemantics.Engine.Syntax;
using BashSemantics.Engine.Text;

namespace BashSemantics.Engine.Execution;

/// <summary><c>$(...)</c> and backquotes: a subshell on this thread whose output collects in memory.</summary>
internal static class CommandSubstitution
{
    public static string Run(Shell shell, Substitution command)
    {
        if (command.Command.Syntax is CommandList { Items: [] })
        {
            return "";
        }

        Node body = Body(shell, command);
        Shell child = shell.Fork(ForkKind.Awaited);
        child.SubshellLevel++;
        child.TraceLevel++;
        child.UnwindsOnFailure = true;
        child.SetFlag(shell.Is(Shopt.Inherit_ErrExit) ? SetOptions.Verbose : SetOptions.Verbose | SetOptions.ErrExit, false);
        var capture = new OutputCapture(shell.Platform, shell.Limits.CapturedBytes, shell.Process);
        child.Files.Descriptors.Set(1, capture.Retain());
        bool ended = false;
        try
        {
            shell.Status = shell.SubstitutionStatus = ShellLifetime.RunInForeground(shell, child, body).Status;
            ended = true;
        }
        finally
        {
            if (!ended)
            {
                capture.Release();
            }
        }

        // Only a bare assignment takes the substitution's status.
        if (shell.Status != Status.Success && (shell.Command is SimpleCommand { Words: [] } || shell.Process.HasSignals))
        {
            shell.Blame.Adopt(shell, child.Process.Culprit);
        }

        string output = capture.Finish(shell.Process.Termination);
        if (shell.Process.FatalSignal != 0)
        {
            // The output may be cut short, and `rm -r "/$(f)"` must not run with it.
            throw new OperationCanceledException();
        }

        return ValueOf(shell, output);
    }

    public static string ValueOf(Shell shell, string output)
    {
        if (output.Contains('\0', StringComparison.Ordinal))
        {
            shell.Report("warning: command substitution: ignored null byte in input");
            output = output.Replace("\0", "", StringComparison.Ordinal);
        }

        return output.TrimEnd('\n');
    }

    /// <summary>What a substitution of either kind runs in this shell.</summary>
    public static Node Body(Shell shell, Substitution substitution)
    {
        CommandPart command = substitution.Command;
        if (command.Syntax is null || MayMeetAliases(shell, command.Syntax))
        {
            return new UnparsedNode(command);
        }

        return (Node)(substitution.Compiled ??= command.Kind >= SubstitutionKind.InShell
            ? CommandCompiler.Compile(command.Syntax, shell.Runtime.Builtins)
            : Compile(command.Syntax, shell.Runtime.Builtins));
    }

    /// <summary>Bash parses the text again to run it, with the aliases of that moment. POSIX mode has expanded them already.</summary>
    private static bool MayMeetAliases(Shell shell, Command syntax) =>
        shell.Is(Shopt.Expand_Aliases) && !shell.Is(SetOptions.Posix) && (shell.Aliases?.Count > 0 || syntax is CommandList);

    private static Node Compile(Command syntax, IBuiltinCatalog builtins) => syntax switch
    {
        SimpleCommand { Assignments: [], Words: [], Redirections: [var only] } reading
            when only is { Kind: RedirectionKind.Input, Descriptor: 0, Variable: null } =>
            CommandCompiler.WithProcessScope(new FileContentNode(reading), reading),
        _ => CommandCompiler.Compile(syntax, builtins),
    };

    private sealed class UnparsedNode(CommandPart command) : Node
    {
        public override int Run(Shell shell)
        {
            var text = new NestedText(command.Source.Text, "command substitution", command.Syntax is null ? shell.Line : command.Line)
            {
                Origin = command.Source.Origin,
            };
            if (command.Kind < SubstitutionKind.InShell
                && text.Text.AsSpan().TrimStart(" \t") is ['<', not ('<' or '&' or '>' or '('), ..]
                && TryParseWhole(shell, text) is { } reading)
            {
                return Compile(reading, shell.Runtime.Builtins).Run(shell);
            }

            shell.TraceLevel--;
            return Evaluator.Run(shell, text, out _);
        }

        private static Command? TryParseWhole(Shell shell, NestedText text)
        {
            try
            {
                Parser parser = text.Open(shell);
                return parser.TryParseNext(out Command? parsed) && parser.AtEnd ? parsed : null;
            }
            catch (SyntaxException)
            {
                // Running the text reports it.
                return null;
            }
        }
    }

    /// <summary><c>$(&lt; file)</c></summary>
    private sealed class FileContentNode(SimpleCommand syntax) : Node
    {
        private readonly Redirector redirector = new(syntax.Redirections);

        public override int Run(Shell shell)
        {
            int status = Status.Failure;
            shell.Command = syntax;
            try
            {
                shell.Observer?.BeforeCommand(shell, syntax);
                return status = Copy(shell);
            }
            finally
            {
                shell.Observer?.AfterCommand(shell, syntax, status);
            }
        }

        private int Copy(Shell shell)
        {
            if (redirector.Apply(shell) is not { } saved)
            {
                return Status.Failure;
            }

            saved.Discard();
            ScriptReader.ReadBytes(shell, shell.Descriptor(0)!, out ArraySegment<byte> content);
            shell.Output.Write(1, ByteString.FromBytes(content));
            return Status.Success;
        }
    }
}
