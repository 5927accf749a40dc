using System.Text;
using BashSemantics.Engine.State;
using BashSemantics.Engine.Syntax;

namespace BashSemantics.Engine.Execution;

/// <summary>Finds the <c>!</c> references in one line, and puts in what they stand for.</summary>
/// <param name="open">What the command's earlier lines have left open, if there are any.</param>
internal sealed class HistoryExpansion(Shell shell, string line, Unfinished? open = null)
{
    private readonly string characters = shell.Value("histchars") ?? "!^#";

    /// <summary>For each <c>$(</c> that is open, whether it stands in double quotes.</summary>
    private readonly Stack<bool> outerQuotes = new();

    private bool inDoubleQuotes = open == Unfinished.DoubleQuotes;

    public bool HasExpanded { get; private set; }

    /// <summary>After <c>:p</c>, the line is recorded but not run.</summary>
    public bool OnlyPrints { get; private set; }

    private char Mark => characters.ElementAtOrDefault(0);

    /// <summary>Null if a reference fails.</summary>
    public string? Expand(out string? problem)
    {
        problem = null;
        if (open != Unfinished.SingleQuotes && line.StartsWith(characters.Length > 1 ? characters[1] : '^'))
        {
            line = $"{Mark}{Mark}:s{line}";
        }

        int position = open == Unfinished.SingleQuotes ? After('\'', 0) : 0;
        var result = new StringBuilder(line[..position]);
        while (position < line.Length)
        {
            if (!StartsReference(position))
            {
                int next = Skip(position);
                result.Append(line, position, next - position);
                position = next;
                continue;
            }

            var reference = new HistoryReference(shell, line, position, result.ToString(), inDoubleQuotes);
            if (reference.Read() is not { } text)
            {
                problem = reference.Problem;
                return null;
            }

            shell.Limits.CheckString((long)result.Length + text.Length);
            result.Append(text);
            position = reference.End;
            HasExpanded = true;
            OnlyPrints |= reference.OnlyPrints;
        }

        return result.ToString();
    }

    private bool StartsReference(int position)
    {
        if (line[position] != Mark || (inDoubleQuotes && shell.Is(SetOptions.Posix)))
        {
            return false;
        }

        ReadOnlySpan<char> before = line.AsSpan(0, position), after = line.AsSpan(position + 1);
        bool hasOtherMeaning = before is [.., '$']
            || (before is [.., '['] && after.Contains(']'))
            || (before is [.., '$', '{'] && after.Contains('}'))
            || (shell.Is(Shopt.ExtGlob) && after is ['(', ..] && after.Contains(')'));
        return !hasOtherMeaning && after is [not (' ' or '\t' or '\n' or '\r' or '='), ..] && !(inDoubleQuotes && after[0] == '"');
    }

    /// <summary>Steps over a character, and over whatever it protects.</summary>
    private int Skip(int position)
    {
        bool startsWord = position == 0 || WordShapes.IsMetacharacter(line[position - 1]);
        if (startsWord && !inDoubleQuotes && line[position] == (characters.Length > 2 ? characters[2] : '#'))
        {
            return line.Length;
        }

        switch (line.AsSpan(position))
        {
            case ['\\', _, ..]:
                return position + 2;
            case ['$', '\'', ..] when !inDoubleQuotes:
                return Math.Min(line.Length, WordShapes.FindClosingQuote(line, position + 1, escapes: true) + 1);
            case ['\'', ..] when !inDoubleQuotes:
                return After('\'', position + 1);
            case ['"', ..]:
                inDoubleQuotes = !inDoubleQuotes;
                break;
            case ['$', '(', ..]:
                outerQuotes.Push(inDoubleQuotes);
                inDoubleQuotes = false;
                break;
            case [')', ..] when !inDoubleQuotes && outerQuotes.Count > 0:
                inDoubleQuotes = outerQuotes.Pop();
                break;
        }

        return position + 1;
    }

    private int After(char wanted, int from) => line.IndexOf(wanted, from) is >= 0 and int found ? found + 1 : line.Length;
}
