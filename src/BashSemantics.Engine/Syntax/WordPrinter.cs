using System.Buffers;
using System.Text;
using BashSemantics.Engine.Text;

namespace BashSemantics.Engine.Syntax;

/// <summary>A word as bash keeps it: substitutions are printed afresh, <c>$'...'</c> is decoded, and <c>$"</c> is <c>"</c>.</summary>
internal sealed class WordPrinter(string text, EmbeddedCommand[] commands)
{
    private static readonly SearchValues<char> Operators = SearchValues.Create("#%/^,~:-=?+}");

    private readonly StringBuilder _printed = new();
    private int _position;
    private int _nextCommand;

    public static string Print(Word word)
    {
        if (word.Commands is null && !word.Text.Contains("$'") && !word.Text.Contains("$\""))
        {
            return word.Text;
        }

        var printer = new WordPrinter(word.Text, word.Commands ?? []);
        printer.CopyThrough(closer: null, inDoubleQuotes: false, quotesDecoded: true);
        return printer._printed.ToString();
    }

    /// <summary>For the text after <c>${</c>: is its operator one of <c># % / ^ ,</c>?</summary>
    public static bool HasPatternOperator(ReadOnlySpan<char> expansion)
    {
        int first = expansion.IndexOfAny(Operators);
        return first > 0 && expansion[first] is '#' or '%' or '/' or '^' or ',';
    }

    private void CopyThrough(char? closer, bool inDoubleQuotes, bool quotesDecoded)
    {
        LimitException.ProbeStack();
        bool seesQuotes = closer != '"';
        while (_position < text.Length)
        {
            if (_nextCommand < commands.Length && commands[_nextCommand].Start <= _position)
            {
                AppendCommand(commands[_nextCommand++]);
                continue;
            }

            switch (text.AsSpan(_position))
            {
                case [char c, ..] when c == closer:
                    Copy(1);
                    return;
                case ['\\', _, ..] or ['$', '$', ..]:
                    Copy(2);
                    break;
                case ['`' or '\'', ..] when seesQuotes || text[_position] == '`':
                    Copy(WordShapes.FindClosingQuote(text, _position, escapes: text[_position] == '`') + 1 - _position);
                    break;
                case ['"', ..]:
                    Copy(1);
                    CopyThrough('"', inDoubleQuotes: true, quotesDecoded);
                    break;
                case ['$', '"', ..] when seesQuotes:
                    _position++;
                    break;
                case ['$', '\'', ..] when seesQuotes:
                    AppendDecoded(quotesDecoded);
                    break;
                case ['$', '{', ..]:
                    // "${x:-$'a'}" becomes "${x:-a}", but "${x#$'a'}" becomes "${x#'a'}".
                    Copy(2);
                    CopyThrough('}', inDoubleQuotes, !inDoubleQuotes || HasPatternOperator(text.AsSpan(_position)));
                    break;
                default:
                    Copy(1);
                    break;
            }
        }
    }

    private void Copy(int length)
    {
        length = Math.Min(length, text.Length - _position);
        _printed.Append(text, _position, length);
        _position += length;
    }

    private void AppendDecoded(bool quoted)
    {
        int close = WordShapes.FindClosingQuote(text, _position + 1, escapes: true);
        string value = BackslashEscapes.DecodeAnsiC(text.AsSpan()[(_position + 2)..close], bytes: false);
        _printed.Append(quoted ? Quoting.Single(value) : value);
        _position = close + 1;
    }

    private void AppendCommand(EmbeddedCommand embedded)
    {
        if (embedded.Start < _position)
        {
            return;
        }

        if (embedded.PrintsAsWritten)
        {
            Copy(embedded.End - embedded.Start);
            return;
        }

        // The blank keeps `$( (a) )` from reading as arithmetic.
        string command = new CommandWriter(new CommandLayout(), keepsNewlines: true).Write(embedded.WithoutAliases ?? embedded.Command);
        _printed.Append(command.StartsWith('(') ? " " : "").Append(command);
        _position = embedded.End;
    }
}
