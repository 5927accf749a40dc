using BashSemantics.Engine.Text;

namespace BashSemantics.Engine.Syntax;

/// <summary>Parses what stands between <c>${</c> and <c>}</c>.</summary>
internal sealed class ParameterParser(WordParser words, string text, int start, int end)
{
    private int position;

    public static bool IsSpecial(char c) => char.IsAsciiDigit(c) || c is '@' or '*' or '#' or '?' or '-' or '$' or '!';

    private char Next => position < end ? text[position] : '\0';

    /// <summary>Null for a bad substitution.</summary>
    public ParameterPart? Parse(bool quoted, bool inAssignment)
    {
        position = start;

        // ${#x} is a length, but ${#-x} and ${##1} apply an operator to $#.
        if (Accept('#') && ReadName() is { } measured && position == end)
        {
            return measured with { Operator = ParameterOperator.Length };
        }

        if (end - start == 2 && text[start] == '#')
        {
            return null;
        }

        // POSIX reads ${!#x} and ${!?x} as operators on $!.
        position = start;
        bool indirect = Accept('!')
            && (Identifiers.IsPart(Next) || Next is '@' or '*' || (Next is '#' or '?' && !words.Navigator.IsInPosixMode()));
        position = indirect ? start + 1 : start;
        if (ReadName() is not { } parameter)
        {
            return null;
        }

        if (indirect && position == end && parameter.Subscript?.Text is "@" or "*")
        {
            return parameter with { Operator = ParameterOperator.Keys };
        }

        if (indirect && position == end - 1 && Next is '@' or '*' && parameter.Subscript is null && Identifiers.IsValid(parameter.Name))
        {
            return parameter with { Operator = ParameterOperator.Names, IsVariant = Next == '*' };
        }

        parameter = parameter with { IsIndirect = indirect };
        WordContext unquoted = inAssignment ? WordContext.AssignedValue : WordContext.Unquoted;
        WordContext operand = quoted ? WordContext.QuotedOperand : unquoted;
        return position == end ? parameter : ReadOperator(parameter, operand);
    }

    private ParameterPart? ReadName()
    {
        int first = position;
        if (Identifiers.IsStart(Next))
        {
            position += Identifiers.Length(text.AsSpan(position..end));
            var variable = new ParameterPart(text[first..position]) { IsBraced = true, Role = words.Role };
            if (!Accept('['))
            {
                return variable;
            }

            int open = position, close = words.Navigator.Find(']', position, end, opener: '[');
            position = close + 1;
            return close > open ? variable with { Subscript = words.Word.Slice(open, close) } : null;
        }

        if (!IsSpecial(Next))
        {
            return null;
        }

        position++;
        while (char.IsAsciiDigit(text[first]) && char.IsAsciiDigit(Next))
        {
            position++;
        }

        return new ParameterPart(text[first..position]) { IsBraced = true, Role = words.Role };
    }

    private ParameterPart? ReadOperator(ParameterPart parameter, WordContext operand)
    {
        bool colon = Accept(':');
        char symbol = Next;
        ParameterOperator kind = OperatorFor(symbol);
        if (symbol is '-' or '=' or '?' or '+')
        {
            return parameter with
            {
                Operator = kind,
                IsVariant = colon,
                Operand = words.Parse(position + 1, end, symbol == '?' ? WordContext.Unquoted : operand),
            };
        }

        if (colon)
        {
            return position == end ? null : WithOperands(parameter, ParameterOperator.Slice, FindLengthColon(), WordContext.Arithmetic);
        }

        position++;
        if (kind == ParameterOperator.Transform)
        {
            return parameter with { Operator = kind, Letter = position == end - 1 ? Next : '\0' };
        }

        if (kind == ParameterOperator.None)
        {
            return null;
        }

        parameter = parameter with { IsVariant = Accept(symbol) };

        // In ${x///} the third slash is the pattern.
        int slash = symbol == '/' ? words.Navigator.Find('/', Next == '/' && parameter.IsVariant ? position + 1 : position, end) : -1;
        return WithOperands(parameter, kind, slash, WordContext.Unquoted);
    }

    private static ParameterOperator OperatorFor(char symbol) => symbol switch
    {
        '-' => ParameterOperator.UseDefault,
        '=' => ParameterOperator.AssignDefault,
        '?' => ParameterOperator.Require,
        '+' => ParameterOperator.UseAlternative,
        '#' => ParameterOperator.RemovePrefix,
        '%' => ParameterOperator.RemoveSuffix,
        '/' => ParameterOperator.Replace,
        '^' => ParameterOperator.Upper,
        ',' => ParameterOperator.Lower,
        '~' => ParameterOperator.Toggle,
        '@' => ParameterOperator.Transform,
        _ => ParameterOperator.None,
    };

    private ParameterPart WithOperands(ParameterPart part, ParameterOperator kind, int separator, WordContext context) => part with
    {
        Operator = kind,
        Operand = words.Parse(position, separator < 0 ? end : separator, context),
        SecondOperand = separator < 0 ? null : words.Parse(separator + 1, end, context),
        Source = separator < 0 ? null : words.Word.Slice(separator + 1, end),
    };

    /// <summary>The colon before the length, which in <c>${x:a?1:2:3}</c> is the last.</summary>
    private int FindLengthColon() => words.Navigator.Find(':', position, end, opener: '?');

    private bool Accept(char wanted)
    {
        if (Next != wanted)
        {
            return false;
        }

        position++;
        return true;
    }
}
