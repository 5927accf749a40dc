using BashSemantics.Engine.Syntax;
using BashSemantics.Engine.Text;

namespace BashSemantics.Engine.Expansion;

/// <summary>The binary operators come first, loosest to tightest; <see cref="ArithmeticParser"/> ranks them.</summary>
internal enum ArithmeticToken
{
    Or, And, BitOr, BitXor, BitAnd, Equal, NotEqual, Less, LessOrEqual, Greater, GreaterOrEqual, ShiftLeft, ShiftRight, Add, Subtract,
    Multiply, Divide, Remainder, Power,
    Comma, Assign, CompoundAssign, Question, Colon, Not, Complement, PreIncrement, PreDecrement, PostIncrement, PostDecrement, Open,
    Close, Number, Variable, Hole, End, Invalid,
}

/// <summary>Cuts an arithmetic expression into tokens. After an error it stays at <see cref="ArithmeticToken.Invalid"/>.</summary>
internal sealed class ArithmeticScanner(string text, bool keysAreData)
{
    private const char LastPlainHole = (char)(ArithmeticTemplate.FirstHoleInSubscript - 1);

    private int position;

    public ArithmeticToken Token { get; private set; } = ArithmeticToken.End;

    /// <summary>Where the token starts; at the end, where the last one did, as bash's messages show.</summary>
    public int Start { get; private set; }

    /// <summary>A number's value, or a hole's index.</summary>
    public long Number { get; private set; }

    /// <summary>The operator in a compound assignment.</summary>
    public ArithmeticToken Operator { get; private set; }

    public string Name { get; private set; } = "";

    public string? Subscript { get; private set; }

    /// <summary>The first error.</summary>
    public ArithmeticException? Error { get; private set; }

    public void Fail(string problem, int? end = null)
    {
        Error ??= new ArithmeticException(problem, text, Start, end);
        Token = ArithmeticToken.Invalid;
    }

    /// <summary>For a name with no operator before it. Bash looks past all such names first, and may find a worse error there.</summary>
    public void LookPastNames()
    {
        if (Token != ArithmeticToken.Variable)
        {
            return;
        }

        int start = Start, end = position;
        while (Token == ArithmeticToken.Variable)
        {
            Advance();
        }

        if (Error is null)
        {
            Token = ArithmeticToken.Variable;
            Start = start;
            position = end;
        }
    }

    public void Advance()
    {
        position = SkipBlanks(position);
        if (Error is not null || position == text.Length)
        {
            Token = Error is null ? ArithmeticToken.End : ArithmeticToken.Invalid;
            return;
        }

        Start = position;
        char c = text[position];
        if (c >= ArithmeticTemplate.FirstHole)
        {
            Token = ArithmeticToken.Hole;
            Number = ArithmeticTemplate.HoleNumber(c);
            position++;
        }
        else if (char.IsAsciiDigit(c))
        {
            ReadNumber();
        }
        else if (Identifiers.IsStart(c))
        {
            ReadVariable();
        }
        else
        {
            ReadOperator();
        }
    }

    private static int DigitValue(char c, long radix) =>
        c switch { '@' => 62, '_' => 63, >= 'A' and <= 'Z' when radix > 36 => c - 'A' + 36, _ => Integers.DigitValue(c) };

    private char At(int index) => index < text.Length ? text[index] : '\0';

    private int SkipBlanks(int index)
    {
        while (At(index) is ' ' or '\t' or '\n')
        {
            index++;
        }

        return index;
    }

    private void ReadVariable()
    {
        position += Identifiers.Length(text.AsSpan(position));
        Token = ArithmeticToken.Variable;
        Name = text[Start..position];
        Subscript = null;
        if (At(position) != '[')
        {
            return;
        }

        int close = keysAreData ? MatchingBracket() : AssignmentShape.SubscriptEnd(text, position);
        if (close < 0 || text.AsSpan(position..close).ContainsAnyInRange(ArithmeticTemplate.FirstHole, LastPlainHole))
        {
            Fail("bad array subscript");
            return;
        }

        Subscript = text[(position + 1)..close];
        position = close + 1;
    }

    /// <summary>Counts brackets only, since a quote in a key opens nothing. Without a match it is the first <c>]</c>, or -1.</summary>
    private int MatchingBracket()
    {
        for (int i = position, open = 0; i < text.Length; i++)
        {
            open += text[i] switch { '[' => 1, ']' => -1, _ => 0 };
            if (open == 0)
            {
                return i;
            }
        }

        return text.IndexOf(']', position);
    }

    private void ReadNumber()
    {
        while (Identifiers.IsPart(At(position)) || At(position) is '#' or '@')
        {
            position++;
        }

        ReadOnlySpan<char> digits = text.AsSpan(Start..position);
        (long radix, int first) = digits switch { ['0', 'x' or 'X', ..] => (16, 2), ['0', _, ..] => (8, 1), _ => (10, 0) };
        Token = ArithmeticToken.Number;
        Number = 0;
        bool hasRadix = first > 0;
        for (int i = first; i < digits.Length && Error is null; i++)
        {
            if (digits[i] == '#')
            {
                CheckRadix(hasRadix, hasDigits: i < digits.Length - 1);
                radix = Number;
                hasRadix = true;
                Number = 0;
                continue;
            }

            int digit = DigitValue(digits[i], radix);
            if (digit >= radix)
            {
                Fail("value too great for base", position);
            }

            Number = (Number * radix) + digit;
        }
    }

    /// <summary>At the <c>#</c> of <c>base#digits</c>, with the base in <see cref="Number"/>.</summary>
    private void CheckRadix(bool hadRadix, bool hasDigits)
    {
        if (hadRadix)
        {
            Fail("invalid number", position);
        }
        else if (Number is < 2 or > 64)
        {
            Fail("invalid arithmetic base", position);
        }
        else if (!hasDigits)
        {
            Fail("invalid integer constant", position);
        }
    }

    private void ReadOperator()
    {
        bool afterVariable = Token == ArithmeticToken.Variable;
        bool afterOperand = afterVariable || Token is ArithmeticToken.Number or ArithmeticToken.Hole;

        // In 1--2 the signs are separate, but in 1--x they are not.
        bool beforeVariable = Identifiers.IsStart(At(SkipBlanks(position + 2)));
        (Token, int length) = (text[position], At(position + 1)) switch
        {
            ('+', '+') when afterVariable => (ArithmeticToken.PostIncrement, 2),
            ('-', '-') when afterVariable => (ArithmeticToken.PostDecrement, 2),
            ('+', '+') when beforeVariable => (ArithmeticToken.PreIncrement, 2),
            ('-', '-') when beforeVariable => (ArithmeticToken.PreDecrement, 2),
            ('|', '|') => (ArithmeticToken.Or, 2),
            ('&', '&') => (ArithmeticToken.And, 2),
            ('=', '=') => (ArithmeticToken.Equal, 2),
            ('!', '=') => (ArithmeticToken.NotEqual, 2),
            ('<', '=') => (ArithmeticToken.LessOrEqual, 2),
            ('>', '=') => (ArithmeticToken.GreaterOrEqual, 2),
            ('<', '<') => (ArithmeticToken.ShiftLeft, 2),
            ('>', '>') => (ArithmeticToken.ShiftRight, 2),
            ('*', '*') => (ArithmeticToken.Power, 2),
            (char single, _) => (Single(single), 1),
        };
        position += length;
        if (Token == ArithmeticToken.Invalid)
        {
            Fail(afterOperand ? "syntax error: invalid arithmetic operator" : "syntax error: operand expected");
        }
        else if (At(position) == '=' && HasAssigningForm(Token))
        {
            Operator = Token;
            Token = ArithmeticToken.CompoundAssign;
            position++;
        }
    }

    private static bool HasAssigningForm(ArithmeticToken token) => token
        is (>= ArithmeticToken.BitOr and <= ArithmeticToken.BitAnd) or (>= ArithmeticToken.ShiftLeft and <= ArithmeticToken.Remainder);

    private static ArithmeticToken Single(char c) => c switch
    {
        '|' => ArithmeticToken.BitOr,
        '^' => ArithmeticToken.BitXor,
        '&' => ArithmeticToken.BitAnd,
        '<' => ArithmeticToken.Less,
        '>' => ArithmeticToken.Greater,
        '+' => ArithmeticToken.Add,
        '-' => ArithmeticToken.Subtract,
        '*' => ArithmeticToken.Multiply,
        '/' => ArithmeticToken.Divide,
        '%' => ArithmeticToken.Remainder,
        ',' => ArithmeticToken.Comma,
        '=' => ArithmeticToken.Assign,
        '?' => ArithmeticToken.Question,
        ':' => ArithmeticToken.Colon,
        '!' => ArithmeticToken.Not,
        '~' => ArithmeticToken.Complement,
        '(' => ArithmeticToken.Open,
        ')' => ArithmeticToken.Close,
        _ => ArithmeticToken.Invalid,
    };
}
