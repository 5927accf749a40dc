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
        if (command.Syntax is CommandList { Items: [] })
        {
            return "";
        }

        Node body = (Node)(command.Compiled ??= Compile(shell, command));
        Shell child = shell.Fork(ForkKind.Awaited);
        child.SubshellLevel++;
        child.TraceLevel++;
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

        string output = capture.Finish(shell.Process.Termination);
        if (shell.Process.FatalSignal != 0)
        {
            // The output may be cut short, and `rm -r "/$(f)"` must not run with it.
            throw new OperationCanceledException();
        }

        if (output.Contains('\0', StringComparison.Ordinal))
        {
            shell.Report("warning: command substitution: ignored null byte in input");
            output = output.Replace("\0", "", StringComparison.Ordinal);
        }

        return output.TrimEnd('\n');
    }

    private static Node Compile(Shell shell, Substitution command) => command.Syntax switch
    {
        null => new UnparsedNode(command.Text!),
        SimpleCommand { Assignments: [], Words: [], Redirections: [var only] } reading
            when only is { Kind: RedirectionKind.Input, Descriptor: 0, Variable: null } =>
            CommandCompiler.WithProcessScope(new FileContentNode(reading), reading),
        { } syntax => CommandCompiler.Compile(shell, syntax),
    };

    private sealed class UnparsedNode(string text) : Node
    {
        public override int Run(Shell shell)
        {
            shell.TraceLevel--;
            return text.AsSpan().TrimStart(" \t") is ['<', not ('<' or '&' or '>' or '('), ..] && TryParseWhole(shell) is { } command
                ? Compile(shell, new Substitution(command)).Run(shell)
                : Evaluator.Run(shell, text, "command substitution", shell.Line);
        }

        private Command? TryParseWhole(Shell shell)
        {
            var parser = new Parser(text, shell, shell.Line);
            return parser.TryParseNext(out Command? command) && parser.AtEnd ? command : null;
        }
    }

    /// <summary><c>$(&lt; file)</c></summary>
    private sealed class FileContentNode(SimpleCommand syntax) : Node
    {
        private readonly Redirector redirector = new(syntax.Redirections);

        public override int Run(Shell shell)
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
