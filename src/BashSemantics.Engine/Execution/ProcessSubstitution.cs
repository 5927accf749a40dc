using BashSemantics.Engine.Expansion;
using BashSemantics.Engine.Platform;
using BashSemantics.Engine.State;
using BashSemantics.Engine.Syntax;

namespace BashSemantics.Engine.Execution;

/// <summary>
/// <c>&lt;(...)</c> and <c>&gt;(...)</c>: a background subshell on a pipe, whose other end is a descriptor of this shell.
/// </summary>
internal static class ProcessSubstitution
{
    /// <summary>The descriptor that bash tries first, for a coprocess too.</summary>
    public const int FirstDescriptor = 63;

    public static string Start(Shell shell, Substitution command, bool isInput)
    {
        Node body = CommandSubstitution.Body(shell, command);
        Shell child = shell.Fork(ForkKind.Detached);
        child.SubshellLevel++;
        child.TraceLevel++;
        child.FinalCommand = body;
        child.KeepsFinalRedirections = false;
        child.Files.Descriptors.ClosePrivate();
        (OpenFile reader, OpenFile writer) = MemoryPipe.Create(shell.Platform);
        child.Files.Descriptors.Set(isInput ? 1 : 0, isInput ? writer : reader);
        int number = FreeDescriptor(shell, FirstDescriptor);
        (OpenFile end, string path) = shell.Platform.Publish(isInput ? reader : writer, number, forReading: isInput);
        shell.Files.Descriptors.Set(number, end);
        (shell.SubstitutionDescriptors ??= []).Add(number);
        shell.LastBackground = ShellLifetime.Start(child, body);
        Command shown = command.Command.Syntax ?? new CommandList(shell.Line, []) { Span = default };
        shell.Jobs.Add(new Job(0, [shell.LastBackground], shown, pipeFail: false));
        return path;
    }

    /// <summary>Counts down from <paramref name="highest"/> as bash does, then up once the low numbers are gone.</summary>
    public static int FreeDescriptor(Shell shell, int highest)
    {
        const int Lowest = 10;
        for (int number = highest; number >= Math.Min(Lowest, highest); number--)
        {
            if (shell.Descriptor(number) is null)
            {
                return number;
            }
        }

        return shell.FreeDescriptor(highest + 1);
    }
}

/// <summary>Closes the pipes of a command's process substitutions when it ends.</summary>
internal sealed class ProcessSubstitutionScope(Node inner) : Node
{
    private Node Inner => inner;

    public static Node Unwrap(Node node) => node is ProcessSubstitutionScope scope ? scope.Inner : node;

    public override int Run(Shell shell)
    {
        int outer = shell.SubstitutionDescriptors?.Count ?? 0;
        try
        {
            return inner.Run(shell);
        }
        finally
        {
            List<int>? open = shell.SubstitutionDescriptors;
            while (open?.Count > outer)
            {
                shell.Files.Descriptors.Set(open[^1], null);
                open.RemoveAt(open.Count - 1);
            }
        }
    }
}
