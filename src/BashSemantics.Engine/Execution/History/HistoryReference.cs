using System.Text;
using BashSemantics.Engine.State;
using BashSemantics.Engine.Syntax;
using BashSemantics.Engine.Text;

namespace BashSemantics.Engine.Execution;

/// <summary>One <c>!event:words:modifiers</c>.</summary>
/// <param name="start">Where its <c>!</c> is.</param>
/// <param name="lineSoFar">What <c>!#</c> stands for.</param>
internal sealed class HistoryReference(Shell shell, string line, int start, string lineSoFar, bool inDoubleQuotes)
{
    private readonly HistoryList history = shell.History;
    private int position = start + 1;

    /// <summary>Where the line goes on.</summary>
    public int End => position;

    public bool OnlyPrints { get; private set; }

    public string? Problem { get; private set; }

    private char Next => position < line.Length ? line[position] : '\0';

    /// <summary>Null after a <see cref="Problem"/>.</summary>
    public string? Read()
    {
        if (ReadEvent() is not { } command)
        {
            return Fail(start, "event not found");
        }

        int wordsStart = position;
        return ReadWords(command) is { } words ? Modify(words) : Fail(wordsStart, "bad word specifier");
    }

    private string? ReadEvent()
    {
        if (Next is ':' or '$' or '*' or '%' or '^' || Accept(line[start]))
        {
            return Entry(history.Count - 1);
        }

        if (Accept('#'))
        {
            return lineSoFar;
        }

        if (Accept('?'))
        {
            return Search(ReadUntil('?', unescapes: false));
        }

        bool isRelative = line.AsSpan(position) is ['-', >= '0' and <= '9', ..] && Accept('-');
        if (ReadNumber() is int number)
        {
            return Entry(isRelative ? history.Count - number : number - history.FirstNumber);
        }

        int first = position;
        while (Next is not ('\0' or ':' or '^' or '$' or '*' or '%') && !WordShapes.IsMetacharacter(Next)
            && !(Next == '-' && position > first) && !(Next == '"' && inDoubleQuotes))
        {
            position++;
        }

        string prefix = line[first..position];
        return prefix.Length == 0
            ? null
            : Entry(history.FindLast(history.Count - 1, text => text.StartsWith(prefix, StringComparison.Ordinal)));
    }

    private string? Entry(long index) => index >= 0 && index < history.Count ? history[(int)index].Text : null;

    private string? Search(string given)
    {
        string? wanted = given.Length > 0 ? given : history.LastSearch?.Text;
        if (wanted is null
            || Entry(history.FindLast(history.Count - 1, text => text.Contains(wanted, StringComparison.Ordinal))) is not { } found)
        {
            return null;
        }

        int at = found.LastIndexOf(wanted, StringComparison.Ordinal);
        history.LastSearch = (wanted, found[HistoryWords.Split(found).Find(word => word.Start.Value <= at && at < word.End.Value)]);
        return found;
    }

    /// <summary>Without a designator it is the whole command. Null if the command has no such words.</summary>
    private string? ReadWords(string command)
    {
        ReadOnlySpan<char> rest = line.AsSpan(Next == ':' ? position + 1 : position);
        if (rest is not ['^' or '$' or '*' or '%' or '-', ..] && !(Next == ':' && rest is [>= '0' and <= '9', ..]))
        {
            return command;
        }

        Accept(':');
        string[] words = [.. HistoryWords.Split(command).Select(word => command[word])];
        if (Accept('%'))
        {
            return history.LastSearch?.Word ?? "";
        }

        if (Accept('*'))
        {
            return string.Join(' ', words.Skip(1));
        }

        if (Accept('$'))
        {
            return words.LastOrDefault(command);
        }

        int first = ReadWordNumber() ?? 0;
        int end = ReadEndOfRange(first, words.Length);
        return first < words.Length && first <= end && end <= words.Length ? string.Join(' ', words[first..end]) : null;
    }

    /// <summary>The number of the word after the last that is meant. <c>2*</c> takes the last word, and <c>2-</c> leaves it.</summary>
    private int ReadEndOfRange(int first, int count)
    {
        if (Accept('*'))
        {
            return count;
        }

        if (Accept('^'))
        {
            return 2;
        }

        if (!Accept('-'))
        {
            return first + 1;
        }

        if (Accept('$'))
        {
            return count;
        }

        return ReadWordNumber() switch
        {
            null => count - 1,
            int last when last < first => -1,
            int last => last + 1,
        };
    }

    private int? ReadWordNumber() => Accept('^') ? 1 : ReadNumber();

    private string? Modify(string? text)
    {
        int first = position;
        char quoting = '\0';
        while (text is not null && Accept(':'))
        {
            char scope = Next is 'g' or 'a' or 'G' ? line[position++] : '\0';
            char letter = Next;
            position = Math.Min(position + 1, line.Length);
            OnlyPrints |= letter == 'p';
            if (letter is 'q' or 'x')
            {
                quoting = letter;
            }

            text = letter switch
            {
                'p' or 'q' or 'x' => text,
                'h' => text.LastIndexOf('/') is >= 0 and int slash ? text[..slash] : text,
                't' => text[(text.LastIndexOf('/') + 1)..],
                'r' => text.LastIndexOf('.') is >= 0 and int dot ? text[..dot] : text,
                'e' => text[Math.Max(0, text.LastIndexOf('.'))..],
                's' or '&' => Substitute(text, readsOperands: letter == 's', scope, first),
                _ => Fail(letter == '\0' ? position : position - 1, "unrecognized history modifier"),
            };
        }

        return (text, quoting) switch
        {
            (not null, 'q') => Quoting.Single(text),
            (not null, 'x') => string.Join(' ', text.Split(' ').Select(Quoting.Single)),
            _ => text,
        };
    }

    /// <param name="scope"><c>g</c> or <c>a</c> for every match, <c>G</c> for the first of each word.</param>
    /// <param name="modifiersStart">Where the text that an error shows begins.</param>
    private string? Substitute(string text, bool readsOperands, char scope, int modifiersStart)
    {
        if (readsOperands && position < line.Length)
        {
            ReadSubstitution();
        }

        if (history.LastSubstitution is not ({ Length: > 0 } old, { } replacement))
        {
            return Fail(modifiersStart, "no previous substitution");
        }

        if (!text.Contains(old, StringComparison.Ordinal))
        {
            return Fail(modifiersStart, "substitution failed");
        }

        shell.Limits.CheckString((long)text.AsSpan().Count(old) * replacement.Length);
        return scope switch
        {
            'g' or 'a' => text.Replace(old, replacement, StringComparison.Ordinal),
            'G' => string.Join(' ', text.Split(' ').Select(word => ReplaceFirst(word, old, replacement))),
            _ => ReplaceFirst(text, old, replacement),
        };
    }

    private static string ReplaceFirst(string text, string old, string replacement) =>
        text.IndexOf(old, StringComparison.Ordinal) is >= 0 and int at ? text[..at] + replacement + text[(at + old.Length)..] : text;

    /// <summary>In the replacement, <c>&amp;</c> stands for what it replaces.</summary>
    private void ReadSubstitution()
    {
        char delimiter = line[position++];
        string old = ReadUntil(delimiter, unescapes: true) is { Length: > 0 } given
            ? given
            : history.LastSubstitution?.Old ?? history.LastSearch?.Text ?? "";
        string[] parts = ReadUntil(delimiter, unescapes: true).Split(@"\&");
        history.LastSubstitution = (old, string.Join('&', parts.Select(part => part.Replace("&", old, StringComparison.Ordinal))));
    }

    /// <summary>Takes the delimiter too. The end of the line will do for one.</summary>
    private string ReadUntil(char delimiter, bool unescapes)
    {
        var text = new StringBuilder();
        while (position < line.Length && !Accept(delimiter))
        {
            if (unescapes && Next == '\\' && position + 1 < line.Length && line[position + 1] == delimiter)
            {
                position++;
            }

            text.Append(line[position++]);
        }

        return text.ToString();
    }

    private int? ReadNumber()
    {
        const int Largest = int.MaxValue / 100;
        int? number = null;
        while (char.IsAsciiDigit(Next))
        {
            number = Math.Min(Largest, ((number ?? 0) * 10) + (line[position++] - '0'));
        }

        return number;
    }

    private bool Accept(char wanted)
    {
        if (position == line.Length || Next != wanted)
        {
            return false;
        }

        position++;
        return true;
    }

    private string? Fail(int from, string problem)
    {
        Problem = $"{line[from..position]}: {problem}";
        return null;
    }
}
