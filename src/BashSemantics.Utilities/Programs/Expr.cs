using System.Numerics;

namespace BashSemantics.Utilities.Programs;

/// <summary><c>expr</c>: evaluates an expression given as words. Integers have any size.</summary>
internal sealed class Expr() : Utility(null, troubleStatus: 2)
{
    private readonly string[][] levels = [["|"], ["&"], ["<", "<=", "=", "==", "!=", ">=", ">"], ["+", "-"], ["*", "/", "%"], [":"]];
    private int next;

    protected override void Run()
    {
        next = Operands is ["--", ..] ? 1 : 0;
        RequireOperands(next + 1);
        string value = Evaluate(0, live: true);
        Out.WriteLine(
            next == Operands.Count ? value : throw new UtilityException($"syntax error: unexpected argument {Quote(Operands[next])}"));
        Status = IsNull(value) ? 1 : 0;
    }

    private static BigInteger? Integer(string text) =>
        !text.StartsWith('+')
            && BigInteger.TryParse(text, NumberStyles.AllowLeadingSign, CultureInfo.InvariantCulture, out BigInteger value) ? value : null;

    private static bool IsNull(string value) => value == "" || Integer(value) == 0;

    private static string Compare(string left, string symbol, string right)
    {
        int order = Integer(left) is { } x && Integer(right) is { } y ? x.CompareTo(y) : string.CompareOrdinal(left, right);
        char relation = order switch { < 0 => '<', > 0 => '>', _ => '=' };
        bool holds = symbol == "!=" ? order != 0 : symbol.Contains(relation);
        return holds ? "1" : "0";
    }

    private static BigInteger Calculate(string left, string symbol, string right)
    {
        if (Integer(left) is not { } x || Integer(right) is not { } y)
        {
            throw new UtilityException("non-integer argument");
        }

        return symbol switch
        {
            "+" => x + y,
            "-" => x - y,
            "*" => x * y,
            _ when y.IsZero => throw new UtilityException("division by zero"),
            "/" => x / y,
            _ => x % y,
        };
    }

    private string Take()
    {
        if (next >= Operands.Count)
        {
            throw new UtilityException($"syntax error: missing argument after {Quote(Operands[^1])}");
        }

        return Operands[next++];
    }

    /// <summary>
    /// The side of <c>|</c> or <c>&amp;</c> that cannot matter is not <paramref name="live"/>: it is parsed but cannot fail.
    /// </summary>
    private string Evaluate(int level, bool live)
    {
        LimitException.ProbeStack();
        if (level == levels.Length)
        {
            return EvaluateOperand(live);
        }

        string left = Evaluate(level + 1, live);
        while (next < Operands.Count && Array.IndexOf(levels[level], Operands[next]) >= 0)
        {
            string symbol = Take();
            string right = Evaluate(level + 1, live && (level > 1 || IsNull(left) == (symbol == "|")));
            left = !live ? "" : symbol switch
            {
                "|" when !IsNull(left) => left,
                "|" => IsNull(right) ? "0" : right,
                "&" => IsNull(left) || IsNull(right) ? "0" : left,
                ":" => Match(left, right),
                _ => level == 2 ? Compare(left, symbol, right) : Calculate(left, symbol, right).ToString(CultureInfo.InvariantCulture),
            };
        }

        return left;
    }

    private string EvaluateOperand(bool live)
    {
        string Operand() => Evaluate(levels.Length, live);
        switch (Take())
        {
            case "(":
                string inner = Evaluate(0, live);
                if (next >= Operands.Count || Take() != ")")
                {
                    throw new UtilityException($"syntax error: expecting ')' after {Quote(Operands[next - 1])}");
                }

                return inner;
            case ")":
                throw new UtilityException("syntax error: unexpected ')'");
            case "+":
                return Take();
            case "length":
                return Length(Operand());
            case "match":
                return Match(Operand(), Operand());
            case "index":
                return Index(Operand(), Operand());
            case "substr":
                return Substring(Operand(), Integer(Operand()), Integer(Operand()));
            case var word:
                return word;
        }
    }

    private string Length(ReadOnlySpan<char> text) => Numbers.Text(Characters.Count(text, Utf8));

    private string Index(string text, string wanted)
    {
        for (int at = 0, width, position = 1; at < text.Length; at += width, position++)
        {
            width = Characters.Offset(text.AsSpan(at), 1, Utf8);
            if (wanted.AsSpan().IndexOf(text.AsSpan(at, width)) >= 0)
            {
                return Numbers.Text(position);
            }
        }

        return "0";
    }

    private string Substring(string text, BigInteger? first, BigInteger? length)
    {
        if (!(first > 0 && length > 0))
        {
            return "";
        }

        text = text[Characters.Offset(text, long.CreateSaturating(first.Value - 1), Utf8)..];
        return text[..Characters.Offset(text, long.CreateSaturating(length.Value), Utf8)];
    }

    private string Match(string text, string pattern)
    {
        var regex = PosixRegex.Compile(pattern, LocaleFlags | RegexFlags.Lenient);
        Span<int> groups = stackalloc int[4];
        bool found = regex.Match(text, 0, groups, Cancellation) && groups[0] == 0;
        if (regex.GroupCount == 0)
        {
            return Length(text.AsSpan(0, found ? groups[1] : 0));
        }

        return found && groups[2] >= 0 ? text[groups[2]..groups[3]] : "";
    }
}
