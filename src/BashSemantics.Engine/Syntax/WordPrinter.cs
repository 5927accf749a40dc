using System.Text;
using BashSemantics.Engine.Text;

namespace BashSemantics.Engine.Syntax;

/// <summary>A word as bash keeps it, with its substitutions printed afresh.</summary>
internal static class WordPrinter
{
    public static string Print(Word word)
    {
        if (word.Commands.Length == 0)
        {
            return word.Text;
        }

        LimitException.ProbeStack();
        var printed = new StringBuilder();
        int position = 0;
        foreach (EmbeddedCommand embedded in word.Commands)
        {
            if (embedded.PrintsAsWritten || embedded.Start < position)
            {
                continue;
            }

            string command = new CommandWriter(new CommandLayout(), keepsNewlines: true).Write(embedded.Command);
            printed.Append(word.Text, position, embedded.Start - position);
            if (embedded.Kind >= SubstitutionKind.InShell)
            {
                command = InBraces(command, embedded.Kind);
            }
            else if (command.StartsWith('('))
            {
                // The blank keeps `$( (a) )` from reading as arithmetic.
                printed.Append(' ');
            }

            printed.Append(command);
            position = embedded.End;
        }

        return printed.Append(word.Text.AsSpan(position)).ToString();
    }

    private static string InBraces(string command, SubstitutionKind kind)
    {
        string opening = kind == SubstitutionKind.Reply ? "|" : " ";
        return command is "" or [.., '&' or '\n'] ? $"{opening}{command} " : $"{opening}{command}; ";
    }
}
