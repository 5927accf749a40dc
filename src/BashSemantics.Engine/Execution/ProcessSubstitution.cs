using BashSemantics.Engine.Expansion;
using BashSemantics.Engine.Platform;
using BashSemantics.Engine.State;

namespace BashSemantics.Engine.Execution;

/// <summary><c>&lt;(...)</c> and <c>&gt;(...)</c>: a background subshell on a pipe, whose other end is a descriptor of this shell.</summary>
internal static class ProcessSubstitution
{
    public static string Start(Shell shell, Substitution command, bool isInput)
    {
        Node body = CommandCompiler.Compile(shell, command);
        Shell child = shell.Fork(ForkKind.Detached);
        child.SubshellLevel++;
        child.TraceLevel++;
        child.FinalCommand = body;
        child.KeepsFinalRedirections = false;
        child.Files.Descriptors.ClosePrivate();
        (OpenFile reader, OpenFile writer) = MemoryPipe.Create(shell.Platform);
        child.Files.Descriptors.Set(isInput ? 1 : 0, isInput ? writer : reader);
        int number = FreeDescriptor(shell, 63);
        (OpenFile end, string path) = shell.Platform.Publish(isInput ? reader : writer, number, forReading: isInput);
        shell.Files.Descriptors.Set(number, end);
        (shell.SubstitutionDescriptors ??= []).Add(number);
        shell.LastBackground = ShellLifetime.Start(child, body);
        shell.Jobs.Add(new Job(0, [shell.LastBackground], command.Syntax!, pipeFail: false));
        return path;
    }

    /// <summary>Counts down from <paramref name="highest"/> as bash does, then up once the low numbers are gone.</summary>
    public static int FreeDescriptor(Shell shell, int highest)
    {
        const int Lowest = 10;
        int number = highest;
        while (shell.Descriptor(number) is not null)
        {
            number = number > highest ? number + 1 : number > Lowest ? number - 1 : highest + 1;
        }

        return number;
    }
}

/// <summary>Closes the pipes of a command's process substitutions when it ends.</summary>
internal sealed class ProcessSubstitutionScope(Node inner) : Node
{
    public Node Inner => inner;

    public override int Run(Shell shell)
    {
        int outer = shell.SubstitutionDescriptors?.Count ?? 0;
        try
        {
            return inner.Run(shell);
        }
        finally
        {
            for (List<int>? open = shell.SubstitutionDescriptors; open?.Count > outer; open.RemoveAt(open.Count - 1))
            {
                shell.Files.Descriptors.Set(open[^1], null);
            }
        }
    }
}
