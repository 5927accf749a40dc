using BashSemantics.Engine.Expansion;
using BashSemantics.Engine.State;
using BashSemantics.Engine.Text;

namespace BashSemantics.Engine.Execution;

/// <summary>The output of <c>set -x</c>.</summary>
internal static class Tracer
{
    public static void Line(Shell shell, string text)
    {
        if (shell.Is(SetOptions.XTrace))
        {
            if (shell.Descriptor(shell.TraceDescriptor) is null)
            {
                shell.TraceDescriptor = 2;
            }

            shell.Output.Write(shell.TraceDescriptor, $"{Prefix(shell)}{text}\n");
        }
    }

    /// <param name="target">The text up to and including the equals sign.</param>
    public static void Assignment(Shell shell, string target, string value) =>
        Line(shell, target + (value.Length == 0 ? "" : Quoting.ForTrace(value, shell.UsesBytes)));

    public static void Command(Shell shell, ArraySegment<string> words) =>
        Line(shell, string.Join(' ', Array.ConvertAll(words.ToArray(), word => Quoting.ForTrace(word, shell.UsesBytes))));

    private static string Prefix(Shell shell)
    {
        int status = shell.Status, substitutionStatus = shell.SubstitutionStatus;
        string prefix = shell.Value("PS4") ?? "";
        shell.SetFlag(SetOptions.XTrace, false);
        try
        {
            prefix = PromptExpansion.Expand(shell, prefix);
        }
        catch (ShellAbortException)
        {
            // An error in PS4 has been reported, and the prompt shows unexpanded.
        }
        finally
        {
            shell.SetFlag(SetOptions.XTrace, true);
            shell.Status = status;
            shell.SubstitutionStatus = substitutionStatus;
        }

        if (prefix.Length == 0)
        {
            return "";
        }

        string firstCharacter = prefix[..ByteString.Width(prefix)];
        return string.Concat(Enumerable.Repeat(firstCharacter, Math.Max(0, shell.TraceLevel))) + prefix;
    }
}
