using BashSemantics.Engine.Syntax;

namespace BashSemantics.Engine.Execution;

/// <summary>The words that <c>!!:2</c> counts. An operator is a word, and quotes and brackets hold one together.</summary>
internal static class HistoryWords
{
    public static List<Range> Split(string line)
    {
        List<Range> words = [];
        for (int start = 0, end; start < line.Length; start = end)
        {
            end = start + 1;
            if (line[start] is not (' ' or '\t' or '\n'))
            {
                end = OperatorEnd(line, start) ?? WordEnd(line, start);
                words.Add(start..end);
            }
        }

        return words;
    }

    private static int? OperatorEnd(string line, int start)
    {
        int at = SkipDigits(line, start);
        ReadOnlySpan<char> rest = line.AsSpan(at);
        if (at > start && rest is not ['<' or '>', ..])
        {
            return null;
        }

        return rest switch
        {
            ['<' or '>', '(', ..] => null,
            ['<', '<', '<' or '-', ..] => at + 3,
            ['<' or '>', '&', ..] => SkipDash(line, SkipDigits(line, at + 2)),
            ['&', '>', ..] or ['>', '|', ..] => at + 2,
            [('<' or '>' or ';' or '&' or '|') and char first, char second, ..] when first == second => at + 2,
            ['<' or '>' or ';' or '&' or '|' or '(' or ')', ..] => at + 1,
            _ => null,
        };
    }

    private static int SkipDigits(string line, int at) =>
        line.AsSpan(at).IndexOfAnyExceptInRange('0', '9') is >= 0 and int length ? at + length : line.Length;

    private static int SkipDash(string line, int at) => line.AsSpan(at) is ['-', ..] ? at + 1 : at;

    private static int WordEnd(string line, int at)
    {
        while (at < line.Length)
        {
            if (line.AsSpan(at) is ['<' or '>' or '$' or '!' or '@' or '?' or '+' or '*', '(', ..])
            {
                at = WordShapes.FindUnquoted(line, at + 2, ')');
            }
            else if (line[at] is '\'' or '"' or '`')
            {
                at = WordShapes.FindClosingQuote(line, at, escapes: line[at] != '\'');
            }
            else if (line[at] == '\\')
            {
                at++;
            }
            else if (WordShapes.IsMetacharacter(line[at]))
            {
                break;
            }

            at++;
        }

        return Math.Min(at, line.Length);
    }
}
