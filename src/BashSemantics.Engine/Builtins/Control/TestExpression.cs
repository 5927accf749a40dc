using BashSemantics.Engine.Execution;
using BashSemantics.Engine.Text;

namespace BashSemantics.Engine.Builtins;

/// <summary>The grammar of <c>test</c>. Up to four words go by their number, as POSIX says; more are parsed.</summary>
internal sealed class TestExpression(Shell shell, ArraySegment<string> words, bool hadBracket)
{
    private int position;

    /// <summary>The first error, after which the result means nothing.</summary>
    public string? Error { get; private set; }

    private int Left => words.Count - position;

    public static bool ComparesValues(string word) =>
        TestOperators.Numeric(word) != Comparison.None || TestOperators.Textual(word) != Comparison.None;

    public bool Evaluate()
    {
        bool holds = ByCount(words.Count);
        if (Left <= 0)
        {
            return holds;
        }

        return Fail(words[position] is ['-', ..] ? $"syntax error: `{words[position]}' unexpected" : "too many arguments");
    }

    private static bool IsBinary(string word) => ComparesValues(word) || TestOperators.IsFileComparison(word);

    private bool ByCount(int count) => count switch
    {
        0 => false,
        1 => Take().Length > 0,
        3 when IsBinary(words[position + 1]) => Binary(),
        3 when words[position + 1] is "-a" or "-o" => JoinedStrings(),
        <= 4 when Accept("!") => !ByCount(count - 1),
        2 => TestOperators.IsUnary(words[position]) ? Unary() : Fail($"{words[position]}: unary operator expected"),
        <= 4 when words[position + count - 1] == ")" && Accept("(") => ByCount(count - 2) & Accept(")"),
        3 => Fail($"{words[position + 1]}: binary operator expected"),
        _ => Or(),
    };

    private bool JoinedStrings()
    {
        (string left, string word, string right) = (Take(), Take(), Take());
        return word == "-a" ? left.Length > 0 && right.Length > 0 : left.Length > 0 || right.Length > 0;
    }

    private bool Or()
    {
        bool holds = And();
        while (Accept("-o"))
        {
            holds |= And();
        }

        return holds;
    }

    private bool And()
    {
        bool holds = Term();
        while (Accept("-a"))
        {
            holds &= Term();
        }

        return holds;
    }

    private bool Term()
    {
        LimitException.ProbeStack();
        if (Accept("!"))
        {
            return !Term();
        }

        if (Accept("("))
        {
            bool holds = Or();
            return Accept(")") ? holds : FailUnclosed();
        }

        if (Left <= 0)
        {
            return Fail("argument expected");
        }

        if (Left >= 3 && IsBinary(words[position + 1]))
        {
            return Binary();
        }

        return Left >= 2 && TestOperators.IsUnary(words[position]) ? Unary() : Take().Length > 0;
    }

    private bool FailUnclosed()
    {
        if (Left > 0)
        {
            return Fail($"`)' expected, found {words[position]}");
        }

        return Fail(hadBracket ? "`)' expected, found ]" : "`)' expected");
    }

    private bool Unary() => TestOperators.Unary(shell, Take()[1], Take());

    private bool Binary()
    {
        (string left, string word, string right) = (Take(), Take(), Take());
        if (TestOperators.Numeric(word) is not Comparison.None and var numeric)
        {
            return numeric.Holds(Number(left), Number(right));
        }

        if (TestOperators.Textual(word) is not Comparison.None and var textual)
        {
            return textual.Holds(string.CompareOrdinal(left, right), 0);
        }

        return TestOperators.CompareFiles(shell, word, left, right);
    }

    private long Number(string word)
    {
        if (!Integers.TryParse(word, out long number))
        {
            Fail($"{word}: integer expression expected");
        }

        return number;
    }

    private string Take() => words[position++];

    private bool Accept(string word)
    {
        bool found = Left > 0 && words[position] == word;
        if (found)
        {
            position++;
        }

        return found;
    }

    private bool Fail(string error)
    {
        Error ??= error;
        return false;
    }
}
