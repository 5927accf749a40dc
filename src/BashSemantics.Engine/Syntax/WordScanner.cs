using System.Text;
using BashSemantics.Engine.Text;

namespace BashSemantics.Engine.Syntax;

/// <summary>Finds where a word ends, and parses the commands inside it, since only the grammar can tell where those end.</summary>
internal sealed class WordScanner(SourceReader input, IParserContext context, Lexer lexer, Substitutions substitutions)
{
    // Offsets are the reader's until the word ends.
    private ListBuffer<EmbeddedCommand> _commands;
    private ListBuffer<Word> _elements;
    private WordPool _pool;

    // Where in _subshellText a second `(` is known not to open arithmetic. Without it `((((a) ) ) )` takes quadratic time.
    private HashSet<int>? _subshellStarts;
    private string? _subshellText;
    private int _arithmeticAttempts;

    public bool AtProcessSubstitution
    {
        get
        {
            ReadOnlySpan<char> rest = input.Rest[1..];
            while (rest.StartsWith("\\\n"))
            {
                rest = rest[2..];
            }

            return rest is ['(', ..];
        }
    }

    public Word Scan(Expect expect)
    {
        int from = input.Position;
        int end = SimpleWordEnd(input.Text, from);
        if (end < 0)
        {
            return ScanInParts(expect);
        }

        input.Position = end;
        return _pool.Get(input.Text.AsSpan(from..end));
    }

    /// <summary>At the second character of <c>((</c>, reads through <c>))</c>. Consumes nothing if these are two subshells.</summary>
    public Word? TryScanArithmetic()
    {
        if (ReferenceEquals(_subshellText, input.Text) && _subshellStarts!.Contains(input.Position))
        {
            return null;
        }

        int firstCommand = _commands.Count;
        int start = input.BeginCapture() + 1;
        SourceReader.Bookmark mark = input.Mark();
        input.Position++;
        _arithmeticAttempts++;
        SkipGroup('(', ')', input.Line);
        _arithmeticAttempts--;
        int length = input.Offset - start - 1;
        Word? expression = null;
        if (input.TryTake(')'))
        {
            expression = new Word(input.CapturedSince(start)[..length].ToString()) { Commands = TakeCommands(firstCommand, start) };
        }
        else
        {
            _commands.Truncate(firstCommand);
            input.Rewind(mark);
            RememberSubshell(input.Text, input.Position);
        }

        input.CancelCapture();
        return expression;
    }

    /// <summary>False for the characters that start, end or escape something in some context.</summary>
    private static bool IsOrdinary(char c)
    {
        const ulong Below64 = (1UL << '\t') | (1UL << '\n') | (1UL << ' ') | (1UL << '"') | (1UL << '$') | (1UL << '&') | (1UL << '\'')
            | (1UL << '(') | (1UL << ')') | (1UL << ';') | (1UL << '<') | (1UL << '>');
        const ulong From64 = (1UL << ('[' - 64)) | (1UL << ('\\' - 64)) | (1UL << (']' - 64)) | (1UL << ('`' - 64))
            | (1UL << ('|' - 64)) | (1UL << ('}' - 64));
        return c >= 128 || (((c < 64 ? Below64 : From64) >> c) & 1) == 0;
    }

    private void SkipOrdinary()
    {
        string text = input.Text;
        int position = input.Position;
        while ((uint)position < (uint)text.Length && IsOrdinary(text[position]))
        {
            position++;
        }

        input.Position = position;
    }

    /// <summary>Where a word ends if it is plain text, quotes and <c>$name</c>, as most are; otherwise -1.</summary>
    private static int SimpleWordEnd(string text, int position)
    {
        for (char quote = '\0'; position < text.Length - 1; position++)
        {
            char c = text[position];
            if (IsOrdinary(c) || (quote == '\'' && c != quote))
            {
                continue;
            }

            if (c is '"' or '\'' && (quote == '\0' || quote == c))
            {
                quote = quote == c ? '\0' : c;
            }
            else if (c is '\\' or '`' || (c == '$' && !(Identifiers.IsPart(text[position + 1]) || text[position + 1] is '@' or '#')))
            {
                return -1;
            }
            else if (quote == '\0' && c != '$')
            {
                return c is ' ' or '\n' or ';' or ')' ? position : -1;
            }
        }

        return -1;
    }

    private Word ScanInParts(Expect expect)
    {
        int firstCommand = _commands.Count;
        int start = input.BeginCapture();
        Word[]? elements = null;
        int elementsEnd = 0;
        char lastOrdinary = '\0';
        bool seenBracket = false;
        while (!input.AtEndOfAlias)
        {
            int next = input.PeekJoined();
            char previous = lastOrdinary;
            lastOrdinary = '\0';
            if (next == SourceReader.End)
            {
                break;
            }

            if (IsOrdinary((char)next))
            {
                SkipOrdinary();
                lastOrdinary = input.Text[input.Position - 1];
            }
            else if (!WordShapes.IsMetacharacter(next))
            {
                bool opensSubscript = next == '[' && !seenBracket && OpensSubscript(start, expect);
                seenBracket |= next == '[';
                input.Position++;
                SkipAfter(next, opensSubscript);
            }
            else if (next == '(' && previous == '=' && OpensArray(start, expect))
            {
                elements = ScanElements();
                elementsEnd = input.Offset;
            }
            else if (!TrySkipMetacharacter(next, previous, expect))
            {
                break;
            }
        }

        // `a=(b)c` assigns the string "(b)c".
        elements = input.Offset == elementsEnd ? elements : null;
        if (elements is not null || _commands.Count > firstCommand)
        {
            return new Word(input.EndCapture(start)) { Commands = TakeCommands(firstCommand, start), Elements = elements };
        }

        Word word = _pool.Get(input.CapturedSince(start));
        input.CancelCapture();
        return word;
    }

    private bool OpensSubscript(int start, Expect expect) => input.Offset == start
        ? (expect & Expect.Element) != 0
        : (expect & Expect.Subscript) != 0 && Identifiers.IsValid(input.CapturedSince(start));

    private bool OpensArray(int start, Expect expect) =>
        (expect & Expect.Array) != 0 && WordShapes.ValueStart(input.CapturedSince(start)) == input.Offset - start;

    private void SkipAfter(int taken, bool opensSubscript)
    {
        if (opensSubscript)
        {
            SkipGroup('[', ']', input.Line, nestsExpansions: true);
        }
        else if (taken != '$' || !input.AtEndOfAlias)
        {
            SkipQuotedOrExpansion(taken);
        }
    }

    private bool TrySkipMetacharacter(int next, char previous, Expect expect)
    {
        bool isRegex = (expect & Expect.Regex) != 0;
        switch (next)
        {
            case '|' when isRegex:
                input.Position++;
                return true;
            case '(' when isRegex:
            case '(' when previous is '?' or '*' or '+' or '@' or '!' && ((expect & Expect.Pattern) != 0 || context.ExtendedGlob):
                SkipPatternGroup();
                return true;
            case '<' or '>' when AtProcessSubstitution:
                input.Position++;
                input.TryTake('(');
                ScanSubstitution();
                return true;
            default:
                return false;
        }
    }

    private void SkipPatternGroup()
    {
        int firstCommand = _commands.Count;
        input.Position++;
        SkipGroup('(', ')', input.Line);
        for (int i = firstCommand; i < _commands.Count; i++)
        {
            _commands[i] = _commands[i] with { PrintsAsWritten = true };
        }
    }

    /// <summary>Skips what the character just taken opens, if anything.</summary>
    private void SkipQuotedOrExpansion(int taken, bool inDoubleQuotes = false, bool nestsExpansions = true)
    {
        switch (taken)
        {
            case '\\' when input.Peek() != SourceReader.End:
                input.Position++;
                break;
            case '\'':
                int line = input.Line;
                input.Position = input.SkipTo('\'') ? input.Position + 1 : throw SyntaxErrors.Unclosed('\'', line);
                break;
            case '"':
                SkipDoubleQuoted();
                break;
            case '`':
                SkipEscapedUntil('`');
                break;
            case '$' when input.TryTake('\''):
                SkipEscapedUntil('\'');
                break;
            case '$' when nestsExpansions || input.Peek() is '(' or '$':
                SkipExpansion(inDoubleQuotes);
                break;
        }
    }

    /// <summary>Takes the next character that is not ordinary, inside something that <paramref name="closer"/> must end.</summary>
    private int TakeSpecial(char closer, int openingLine, bool joinsLines = true)
    {
        while (true)
        {
            SkipOrdinary();
            int next = joinsLines ? input.PeekJoined() : input.Peek();
            if (next == SourceReader.End)
            {
                throw SyntaxErrors.Unclosed(closer, openingLine);
            }

            if (!IsOrdinary((char)next))
            {
                input.Position++;
                return next;
            }
        }
    }

    private void SkipEscapedUntil(char closer)
    {
        int line = input.Line;
        for (int taken; (taken = TakeSpecial(closer, line, joinsLines: closer == '`')) != closer;)
        {
            if (taken == '\\')
            {
                SkipQuotedOrExpansion(taken);
            }
        }
    }

    private void SkipDoubleQuoted()
    {
        int line = input.Line;
        for (int taken; (taken = TakeSpecial('"', line)) != '"';)
        {
            if (taken == '$')
            {
                SkipExpansion(inDoubleQuotes: true);
            }
            else if (taken is '\\' or '`')
            {
                SkipQuotedOrExpansion(taken);
            }
        }
    }

    private void SkipExpansion(bool inDoubleQuotes)
    {
        int next = input.PeekJoined();
        if (next is not ('(' or '{' or '[' or '$'))
        {
            return;
        }

        input.Position++;
        switch (next)
        {
            case '(':
                ScanSubstitution(mayBeArithmetic: true);
                break;
            case '{':
                SkipBraces(inDoubleQuotes);
                break;
            case '[':
                SkipGroup('[', ']', input.Line);
                break;
        }
    }

    private void SkipBraces(bool inDoubleQuotes)
    {
        LimitException.ProbeStack();
        int line = input.Line;

        // In POSIX mode "${x:-'}" is complete, while "${x#'}'}" still quotes.
        bool ignoresSingleQuotes = inDoubleQuotes && context.Posix && !WordPrinter.HasPatternOperator(input.Rest);
        for (int taken; (taken = TakeSpecial('}', line)) != '}';)
        {
            if (taken is '<' or '>' && input.TryTake('('))
            {
                ScanSubstitution();
            }
            else if (taken != '\'' || !ignoresSingleQuotes)
            {
                SkipQuotedOrExpansion(taken, inDoubleQuotes);
            }
        }
    }

    /// <summary>Skips through the bracket that matches the one just taken. Only a subscript sees <c>${...}</c> as a unit.</summary>
    private void SkipGroup(char opener, char closer, int line, bool nestsExpansions = false)
    {
        LimitException.ProbeStack();
        for (int taken; (taken = TakeSpecial(closer, line)) != closer;)
        {
            if (taken != opener)
            {
                SkipQuotedOrExpansion(taken, nestsExpansions: nestsExpansions);
                continue;
            }

            (string text, int position) = (input.Text, input.Position - 1);
            SkipGroup(opener, closer, line, nestsExpansions);
            if (_arithmeticAttempts > 0 && position > 0 && text[position - 1] == '(' && input.PeekJoined() != ')')
            {
                RememberSubshell(text, position);
            }
        }
    }

    private void RememberSubshell(string text, int position)
    {
        if (!ReferenceEquals(_subshellText, text))
        {
            _subshellText = text;
            _subshellStarts = [];
        }

        _subshellStarts!.Add(position);
    }

    /// <summary>Reads from after the <c>(</c> of a substitution through its <c>)</c>.</summary>
    private void ScanSubstitution(bool mayBeArithmetic = false)
    {
        substitutions.Enter();
        int start = input.Offset;
        if (input.PeekJoined() == '(')
        {
            ScanDoubleParentheses(start, mayBeArithmetic);
        }
        else if (lexer.ExpandsAliases && !context.Posix)
        {
            ScanSubstitutionWithAliases(start);
        }
        else
        {
            Command command = substitutions.Parse(lexer);
            _commands.Add(new EmbeddedCommand(start, input.Offset - 1, command));
        }

        substitutions.Leave();
    }

    /// <summary>Bash finds the end of <c>$(a)</c>, and prints it, with no regard for aliases, but runs it with them.</summary>
    private void ScanSubstitutionWithAliases(int start)
    {
        int line = input.Line;
        bool? outer = lexer.PassedOverAlias;
        lexer.PassedOverAlias = false;
        Command written = substitutions.Parse(lexer);
        bool hasAlias = lexer.PassedOverAlias == true;
        lexer.PassedOverAlias = outer is null ? null : outer | hasAlias;
        Command? expanded = hasAlias && outer is null ? substitutions.TryParseApart(input.CapturedSince(start).ToString(), line) : null;
        _commands.Add(new EmbeddedCommand(start, input.Offset - 1, expanded ?? written) { WithoutAliases = written });
    }

    /// <summary>Bash only matches brackets here, so a syntax error in <c>$((a) | fi)</c> waits until the word is expanded.</summary>
    private void ScanDoubleParentheses(int start, bool mayBeArithmetic)
    {
        int firstCommand = _commands.Count;
        int line = input.Line;
        input.Position++;
        SkipGroup('(', ')', line);
        if (mayBeArithmetic && input.TryTake(')'))
        {
            return;
        }

        SkipGroup('(', ')', line);
        _commands.Truncate(firstCommand);
        if (substitutions.TryParseApart(input.CapturedSince(start).ToString(), line) is { } command)
        {
            _commands.Add(new EmbeddedCommand(start, input.Offset - 1, command) { PrintsAsWritten = true });
        }
    }

    private Word[] ScanElements()
    {
        input.Position++;
        int line = input.Line;
        int start = input.Offset;
        int first = _elements.Count;
        var joined = new StringBuilder();
        for (lexer.AdvancePastNewlines(Expect.Element); lexer.Kind == TokenKind.Word; lexer.AdvancePastNewlines(Expect.Element))
        {
            Word element = lexer.Word!;
            int offset = start + (joined.Length > 0 ? joined.Append(' ').Length : 0);
            foreach (EmbeddedCommand command in element.Commands ?? [])
            {
                _commands.Add(command with { Start = command.Start + offset, End = command.End + offset });
            }

            joined.Append(element.Text);
            _elements.Add(element);
        }

        if (lexer.Kind != TokenKind.CloseParenthesis)
        {
            SyntaxMessage[] messages = lexer.Kind == TokenKind.End
                ? [SyntaxErrors.UnclosedMessage(')', line)]
                : SyntaxErrors.NearToken(lexer.Current, input);
            throw new SyntaxException(messages, lexer.Column) { Status = 1, IsRecoverable = !context.Posix };
        }

        input.ReplaceCaptured(start, joined.Append(')').ToString());
        return _elements.TakeFrom(first);
    }

    private EmbeddedCommand[]? TakeCommands(int first, int wordStart)
    {
        if (_commands.Count == first)
        {
            return null;
        }

        EmbeddedCommand[] commands = _commands.TakeFrom(first);
        foreach (ref EmbeddedCommand command in commands.AsSpan())
        {
            command = command with { Start = command.Start - wordStart, End = command.End - wordStart };
        }

        return commands;
    }
}
