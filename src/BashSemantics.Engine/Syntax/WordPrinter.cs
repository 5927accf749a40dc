using System.Buffers;
using System.Text;
using BashSemantics.Engine.Text;

namespace BashSemantics.Engine.Syntax;

/// <summary>A word as bash keeps it: substitutions are printed afresh, <c>$'...'</c> is decoded, and <c>$"</c> is <c>"</c>.</summary>
internal sealed class WordPrinter(string text, EmbeddedCommand[] commands, bool lacksUnicode)
{
    private readonly StringBuilder printed = new();
    private int position;
    private int nextCommand;

    public static string Print(Word word)
    {
        if (word.Commands.Length == 0 && !word.Text.Contains("$'") && !word.Text.Contains("$\""))
        {
            return word.Text;
        }

        var printer = new WordPrinter(word.Text, word.Commands, word.LacksUnicode);
        printer.CopyThrough(closer: null, inDoubleQuotes: false, quotesDecoded: true);
        return printer.printed.ToString();
    }

    private void CopyThrough(char? closer, bool inDoubleQuotes, bool quotesDecoded)
    {
        LimitException.ProbeStack();
        bool seesQuotes = closer != '"';
        while (position < text.Length)
        {
            if (nextCommand < commands.Length && commands[nextCommand].Start <= position)
            {
                AppendCommand(commands[nextCommand++]);
                continue;
            }

            switch (text.AsSpan(position))
            {
                case [char c, ..] when c == closer:
                    Copy(1);
                    return;
                case ['\\', _, ..] or ['$', '$', ..]:
                    Copy(2);
                    break;
                case ['`' or '\'', ..] when seesQuotes || text[position] == '`':
                    Copy(WordShapes.FindClosingQuote(text, position, escapes: text[position] == '`') + 1 - position);
                    break;
                case ['"', ..]:
                    Copy(1);
                    CopyThrough('"', inDoubleQuotes: true, quotesDecoded);
                    break;
                case ['$', '"', ..] when seesQuotes:
                    position++;
                    break;
                case ['$', '\'', ..] when seesQuotes:
                    AppendDecoded(quotesDecoded);
                    break;
                case ['$', '{', ..]:
                    // "${x:-$'a'}" becomes "${x:-a}", but "${x#$'a'}" becomes "${x#'a'}".
                    Copy(2);
                    CopyThrough('}', inDoubleQuotes, !inDoubleQuotes || WordShapes.HasPatternOperator(text.AsSpan(position)));
                    break;
                default:
                    Copy(1);
                    break;
            }
        }
    }

    private void Copy(int length)
    {
        length = Math.Min(length, text.Length - position);
        printed.Append(text, position, length);
        position += length;
    }

    private void AppendDecoded(bool quoted)
    {
        int close = WordShapes.FindClosingQuote(text, position + 1, escapes: true);
        string value = BackslashEscapes.DecodeAnsiC(text.AsSpan()[(position + 2)..close], lacksUnicode);
        printed.Append(quoted ? Quoting.Single(value) : value);
        position = close + 1;
    }

    private void AppendCommand(EmbeddedCommand embedded)
    {
        if (embedded.Start < position)
        {
            return;
        }

        if (embedded.PrintsAsWritten)
        {
            Copy(embedded.End - embedded.Start);
            return;
        }

        // The blank keeps `$( (a) )` from reading as arithmetic.
        string command = new CommandWriter(new CommandLayout(), keepsNewlines: true).Write(embedded.Command);
        printed.Append(command.StartsWith('(') ? " " : "").Append(command);
        position = embedded.End;
    }
}
