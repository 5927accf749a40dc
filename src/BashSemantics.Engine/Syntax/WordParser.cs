using System.Text;
using BashSemantics.Engine.Text;

namespace BashSemantics.Engine.Syntax;

/// <summary>Where text stands, which decides what quotes, backslashes and tildes mean in it. The unquoted ones come first.</summary>
internal enum WordContext
{
    Unquoted,

    /// <summary>A word of a command. Outside POSIX mode, the tilde in <c>make prefix=~/x</c> expands.</summary>
    Argument,

    /// <summary>A word such as <c>x=~/y</c> after <c>export</c>, whose value is read as an assignment's is.</summary>
    Declaration,

    /// <summary>An operand of <c>-eq</c> or <c>-v</c> in <c>[[ ]]</c>, where subscripts are read as in arithmetic.</summary>
    Expression,

    /// <summary>The value of an assignment: a tilde also expands after each colon.</summary>
    AssignedValue,

    /// <summary>Unquoted, but <c>&lt;(</c> is text.</summary>
    Regex,

    /// <summary>The key of an associative array, where a tilde is text too.</summary>
    Key,
    DoubleQuoted,

    /// <summary>The word in <c>"${x:-word}"</c>.</summary>
    QuotedOperand,
    HereDocument,
    Arithmetic,
}

/// <summary>Takes a word's text apart into literals and expansions.</summary>
internal sealed class WordParser
{
    private static readonly CharacterSet Operators = new("#%/^,~:-=?+@}");

    private readonly Word word;
    private readonly string text;
    private readonly bool marksSubscripts;
    private bool hasAssignedTilde;

    private WordParser(Word word, WordContext context, bool posix)
    {
        this.word = word;
        text = word.Text;
        marksSubscripts = context == WordContext.Expression;
        Navigator = new WordNavigator(word, posix);
    }

    public Word Word => word;

    public WordNavigator Navigator { get; }

    public WordRole Role { get; private set; }

    public static WordPart[] Parse(Word word, WordContext context, int start = 0)
    {
        var parser = new WordParser(word, context, posix: false);
        WordPart[] usual = parser.ParseWhole(start, context, out bool dependsOnMode);
        if (!dependsOnMode)
        {
            return usual;
        }

        WordContext posixContext = context == WordContext.Argument ? WordContext.Unquoted : context;
        WordPart[] inPosixMode = new WordParser(word, context, posix: true).ParseWhole(start, posixContext, out _);
        return [new PosixChoicePart(usual, inPosixMode, IsAboutQuotes: parser.Navigator.DependsOnPosixMode)];
    }

    /// <param name="assignedAt">Where the value starts in a word that looks like an assignment, as <c>prefix=~/x</c> does.</param>
    public WordPart[] Parse(int start, int end, WordContext context, int assignedAt = -1)
    {
        LimitException.ProbeStack();
        if (context == WordContext.AssignedValue)
        {
            assignedAt = start;
        }

        if (context == WordContext.HereDocument)
        {
            Role = WordRole.HereDocument;
        }
        else if (assignedAt >= 0)
        {
            Role = WordRole.Value;
        }

        var parts = new PartList(start);
        bool unquoted = context <= WordContext.Key;
        bool inInnerQuotes = false;
        for (int position = start; position < end;)
        {
            char c = text[position];
            int next = c switch
            {
                '\\' => ReadEscape(position, end, inInnerQuotes ? WordContext.Unquoted : context, parts),
                '$' => ReadDollar(position, end, inInnerQuotes ? WordContext.DoubleQuoted : context, parts),
                '`' => ReadBackquotes(position, end, context == WordContext.DoubleQuoted, parts),
                '\'' when unquoted => ReadSingleQuotes(position, end, parts),
                '"' when unquoted => ReadDoubleQuotes(position, end, parts),
                '"' when context is WordContext.QuotedOperand or WordContext.Arithmetic => position + 1,
                '<' or '>' when context < WordContext.Regex => ReadProcess(position, end, parts),
                '[' when context == WordContext.Arithmetic || (marksSubscripts && context != WordContext.Key) =>
                    ReadSubscript(position, end, parts),
                '~' when context < WordContext.Key && (position == start || StartsAssignedPath(position, assignedAt)) =>
                    ReadTilde(position, end, parts),
                _ => position,
            };
            inInnerQuotes ^= c == '"' && context == WordContext.QuotedOperand;
            if (next == position)
            {
                parts.Append(text.AsSpan(position, 1), quoted: !unquoted);
                next++;
            }

            position = next;
        }

        return parts.ToArray();
    }

    private WordPart[] ParseWhole(int start, WordContext context, out bool dependsOnMode)
    {
        bool mayAssign = context is WordContext.Argument or WordContext.Declaration;
        int assignedAt = mayAssign && AssignmentShape.TryRead(text, out AssignmentShape shape) ? shape.ValueStart : -1;
        WordPart[] parts;
        try
        {
            parts = Parse(start, text.Length, context, assignedAt);
        }
        catch (SyntaxException error)
        {
            parts = [new SyntaxErrorPart(error)];
        }

        dependsOnMode = Navigator.DependsOnPosixMode || (hasAssignedTilde && context == WordContext.Argument);
        return parts;
    }

    private bool StartsAssignedPath(int position, int assignedAt)
    {
        bool starts = assignedAt >= 0 && (position == assignedAt || (position > assignedAt && text[position - 1] == ':'));
        hasAssignedTilde |= starts;
        return starts;
    }

    private int ReadEscape(int position, int end, WordContext context, PartList parts)
    {
        char next = position + 1 < end ? text[position + 1] : '\0';
        bool escapes = next switch
        {
            '\0' => false,
            _ when context <= WordContext.Key => true,
            '$' or '`' or '\\' or '\n' => true,
            '"' => context != WordContext.HereDocument,
            '}' => context == WordContext.QuotedOperand,
            _ => false,
        };
        if (next != '\n')
        {
            parts.Append(text.AsSpan(escapes ? position + 1 : position, 1), quoted: true);
        }

        return position + (escapes ? 2 : 1);
    }

    private int ReadSingleQuotes(int position, int end, PartList parts)
    {
        int close = OrEnd(text.IndexOf('\'', position + 1, end - position - 1), end);
        parts.Append(text.AsSpan((position + 1)..close), quoted: true);
        return close + 1;
    }

    private int ReadDoubleQuotes(int position, int end, PartList parts)
    {
        int close = OrEnd(Navigator.Find('"', position + 1, end, singleQuotes: false), end);
        WordPart[] inner = Parse(position + 1, close, WordContext.DoubleQuoted);
        if (inner is [] or [LiteralPart])
        {
            parts.Append(inner is [LiteralPart literal] ? literal.Text : "", quoted: true);
        }
        else
        {
            parts.Add(new DoubleQuotedPart(inner));
        }

        return close + 1;
    }

    private int ReadBackquotes(int position, int end, bool inDoubleQuotes, PartList parts)
    {
        int close = Navigator.FindUnescaped('`', position + 1, end);
        if (close < 0)
        {
            return position + 1 == end ? position : Unclosed($"no closing \"`\" in {text[position..end]}", end, parts);
        }

        parts.Add(new CommandPart(Unescape(position + 1, close, inDoubleQuotes)));
        return close + 1;
    }

    /// <summary>The text between backquotes, as the grammar reads it.</summary>
    private Word Unescape(int start, int end, bool inDoubleQuotes)
    {
        List<Word> pieces = [];
        for (int i = start; i < end; i++)
        {
            if (text[i] == '\\' && (text[i + 1] is '$' or '`' or '\\' || (inDoubleQuotes && text[i + 1] == '"')))
            {
                pieces.Add(word.Slice(start, i));
                start = ++i;
            }
        }

        return Word.Concat([.. pieces, word.Slice(start, end)]);
    }

    private int ReadProcess(int position, int end, PartList parts)
    {
        if (position + 1 == end || text[position + 1] != '(')
        {
            return position;
        }

        int start = position + 2, close = Navigator.Embedded(start)?.End ?? Navigator.FindEndOfCommand(start);
        parts.Add(new ProcessPart(CommandAt(start, close), IsInput: text[position] == '<'));
        return close + 1;
    }

    private CommandPart CommandAt(int start, int end) =>
        Navigator.Embedded(start) is { } known ? new(word.Slice(start, end), known.Command, known.Line) : new(word.Slice(start, end));

    private int ReadSubscript(int position, int end, PartList parts)
    {
        int close = Navigator.Find(']', position + 1, end, opener: '[');
        if (close < 0)
        {
            return position;
        }

        if (marksSubscripts || text.AsSpan(position..close).ContainsAny('$', '`'))
        {
            parts.Add(new SubscriptPart(Parse(position + 1, close, WordContext.Key)));
        }
        else
        {
            parts.Append(text.AsSpan(position..(close + 1)), quoted: true);
        }
        return close + 1;
    }

    private int ReadTilde(int position, int end, PartList parts)
    {
        ReadOnlySpan<char> prefix = text.AsSpan((position + 1)..end);
        if (prefix.IndexOfAny('/', ':') is >= 0 and int length)
        {
            prefix = prefix[..length];
        }
        if (prefix.ContainsAny("\\'\"$`") || prefix.ContainsAny('*', '?', '['))
        {
            return position;
        }

        parts.Add(new TildePart(prefix.ToString()));
        return position + 1 + prefix.Length;
    }

    private int ReadDollar(int position, int end, WordContext context, PartList parts)
    {
        // The scanner has rewritten most of these, but not those in the patterns of a here-document.
        bool allowsQuotes = context <= WordContext.Key;
        int start = position + 2;
        switch (position + 1 < end ? text[position + 1] : '\0')
        {
            case '\'' when allowsQuotes:
                int close = OrEnd(Navigator.FindUnescaped('\'', start, end), end);
                parts.Append(BackslashEscapes.DecodeAnsiC(text.AsSpan(start..close), bytes: false), quoted: true);
                return close + 1;
            case '"' when allowsQuotes:
                return position + 1;
            case '{':
                return ReadBraces(start, end, context, parts);
            case '(':
                return ReadParentheses(start, end, parts);
            case '[':
                return ReadBrackets(start, end, parts);
            case char first when Identifiers.IsStart(first) || ParameterParser.IsSpecial(first):
                int length = Math.Max(1, Identifiers.Length(text.AsSpan((position + 1)..end)));
                parts.Add(new ParameterPart(text.Substring(position + 1, length)) { Role = Role });
                return position + 1 + length;
            default:
                return position;
        }
    }

    private int ReadBraces(int start, int end, WordContext context, PartList parts)
    {
        bool quoted = context > WordContext.Key;
        int close = Navigator.FindClosingBrace(start, end, inDoubleQuotes: quoted);
        if (close < 0)
        {
            // Bash first reads the name, up to an operator.
            bool hasOperator = Operators.IsIn(text.AsSpan(start..end));
            parts.Add(new InvalidPart(hasOperator
                ? $"bad substitution: no closing `}}' in {text}"
                : $"{text[parts.Start..end]}: bad substitution"));
            return end;
        }

        if (Navigator.KindOfCommands(start, end) is { } kind)
        {
            Word source = word.Slice(kind == SubstitutionKind.Reply ? start + 1 : start, close);
            parts.Add(CommandAt(start, close) with { Source = source, Kind = kind });
            return close + 1;
        }

        WordPart? parameter = new ParameterParser(this, text, start, close).Parse(quoted, context == WordContext.AssignedValue);
        if (parameter is ParameterPart { Operator: ParameterOperator.Transform } transform)
        {
            parameter = transform with { Source = new Word(text[parts.Start..end]) };
        }
        parts.Add(parameter ?? new InvalidPart($"{text[parts.Start..end]}: bad substitution"));
        return close + 1;
    }

    /// <summary><c>$[...]</c>, the old form of arithmetic.</summary>
    private int ReadBrackets(int start, int end, PartList parts)
    {
        int close = Navigator.Find(']', start, end, opener: '[');
        if (close < 0)
        {
            return Unclosed($"no closing `]' in {text}", end, parts);
        }

        parts.Add(new ArithmeticPart(Parse(start, close, WordContext.Arithmetic)));
        return close + 1;
    }

    private int ReadParentheses(int start, int end, PartList parts)
    {
        int close = Navigator.FindClosingParenthesis(start, end);
        if (close < 0)
        {
            return Unclosed($"no closing `)' in {text}", end, parts);
        }

        // $((a) | (b)) is a command: the inner parenthesis closes early.
        bool isArithmetic = text[start] == '(' && Navigator.Embedded(start) is null
            && Navigator.Find(')', start + 1, close, opener: '(') == close - 1;
        parts.Add(isArithmetic ? new ArithmeticPart(Parse(start + 1, close - 1, WordContext.Arithmetic)) : CommandAt(start, close));
        return close + 1;
    }

    private static int Unclosed(string what, int end, PartList parts)
    {
        parts.Add(new InvalidPart($"bad substitution: {what}"));
        return end;
    }

    private static int OrEnd(int position, int end) => position < 0 ? end : position;

    /// <summary>Joins neighbouring literal text that is quoted alike.</summary>
    private sealed class PartList(int start)
    {
        private readonly List<WordPart> parts = [];
        private readonly StringBuilder literal = new();
        private bool? literalIsQuoted;

        public int Start => start;

        public void Append(ReadOnlySpan<char> text, bool quoted)
        {
            if (literalIsQuoted != quoted)
            {
                EndLiteral();
            }

            literalIsQuoted = quoted;
            literal.Append(text);
        }

        public void Add(WordPart part)
        {
            EndLiteral();
            parts.Add(part);
        }

        public WordPart[] ToArray()
        {
            EndLiteral();
            return [.. parts];
        }

        private void EndLiteral()
        {
            if (literalIsQuoted is bool quoted)
            {
                parts.Add(new LiteralPart(literal.ToString(), quoted));
                literal.Clear();
                literalIsQuoted = null;
            }
        }
    }
}
