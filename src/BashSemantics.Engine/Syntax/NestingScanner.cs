using BashSemantics.Engine.Text;

namespace BashSemantics.Engine.Syntax;

/// <summary>
/// Reads through the quotes, brackets and expansions of a word. It parses the commands inside them, since only the grammar can
/// tell where those end, and keeps them until the word takes them.
/// </summary>
internal sealed class NestingScanner(SourceReader input, IParserContext context, Lexer lexer, Substitutions substitutions)
{
    // Offsets are the reader's until the word ends.
    private ListBuffer<EmbeddedCommand> commands;

    // Where in subshellText a second `(` is known not to open arithmetic. Without it `((((a) ) ) )` takes quadratic time.
    private HashSet<int>? subshellStarts;
    private string? subshellText;
    private int arithmeticAttempts;

    public int CommandCount => commands.Count;

    /// <summary>Adopts the commands of a word that lies at <paramref name="offset"/> in the one being read.</summary>
    public void AddCommands(Word inner, int offset)
    {
        foreach (EmbeddedCommand command in inner.Commands)
        {
            commands.Add(command.MovedBy(offset));
        }
    }

    /// <summary>The details of the word that was captured since <paramref name="start"/>, or null if its text says all.</summary>
    /// <param name="firstCommand">What <see cref="CommandCount"/> was when the word began.</param>
    public WordDetails? TakeDetails(ReadOnlySpan<char> text, int start, int firstCommand, Word[]? elements = null)
    {
        // The scanner takes the quotes in "${x-'$(a)'}" for quotes, but expansion runs the command.
        bool mayRunCommands = commands.Count > firstCommand
            || (input.Map is not null && text.ContainsAny('`', '\'')
            && (text.Contains('`') || text.Contains("$(", StringComparison.Ordinal)));
        if (!mayRunCommands && elements is null)
        {
            return null;
        }

        EmbeddedCommand[] taken = commands.TakeFrom(firstCommand);
        foreach (ref EmbeddedCommand command in taken.AsSpan())
        {
            command = command.MovedBy(-start);
        }

        return new WordDetails(taken, elements, mayRunCommands && elements is null ? input.MapCaptured(start) : null);
    }

    /// <summary>At the second character of <c>((</c>, reads through <c>))</c>. Consumes nothing if these are two subshells.</summary>
    public Word? TryScanArithmetic()
    {
        if (ReferenceEquals(subshellText, input.Text) && subshellStarts!.Contains(input.Position))
        {
            return null;
        }

        int firstCommand = commands.Count;
        int start = input.BeginCapture() + 1;
        SourceReader.Bookmark mark = input.Mark();
        input.Position++;
        arithmeticAttempts++;
        SkipGroup('(', ')', input.Line);
        arithmeticAttempts--;
        int length = input.Offset - start - 1;
        Word? expression = null;
        if (input.TryTake(')'))
        {
            string text = input.CapturedSince(start)[..length].ToString();
            expression = new Word(text, TakeDetails(text, start, firstCommand));
        }
        else
        {
            commands.Truncate(firstCommand);
            input.Rewind(mark);
            RememberSubshell(input.Text, input.Position);
        }

        input.CancelCapture();
        return expression;
    }

    public void SkipOrdinary() => input.Position = WordShapes.EndOfOrdinary(input.Text, input.Position);

    public void SkipPatternGroup()
    {
        int firstCommand = commands.Count;
        input.Position++;
        SkipGroup('(', ')', input.Line);
        for (int i = firstCommand; i < commands.Count; i++)
        {
            commands[i] = commands[i] with { PrintsAsWritten = true };
        }
    }

    /// <summary>Skips what the character just taken opens, if anything.</summary>
    public void SkipQuotedOrExpansion(int taken, bool inDoubleQuotes = false, bool nestsExpansions = true, bool isOperand = false)
    {
        switch (taken)
        {
            case '\\' when input.Peek() != SourceReader.End:
                input.Position++;
                break;
            case '\'':
                SkipSingleQuoted();
                break;
            case '"':
                SkipDoubleQuoted();
                break;
            case '`':
                SkipEscapedUntil('`');
                break;
            case '$' when input.PeekJoined() is '\'' or '"' && (!inDoubleQuotes || context.ExtendedQuotes):
                RewriteDollarQuotes(staysQuoted: !isOperand);
                break;
            case '$' when nestsExpansions || input.Peek() is '(' or '$':
                SkipExpansion(inDoubleQuotes);
                break;
        }
    }

    /// <summary>Skips through the bracket that matches the one just taken. Only a subscript sees <c>${...}</c> as a unit.</summary>
    public void SkipGroup(char opener, char closer, int line, bool nestsExpansions = false)
    {
        LimitException.ProbeStack();
        while (TryTakeBefore(closer, line, out int taken))
        {
            if (taken != opener)
            {
                SkipQuotedOrExpansion(taken, nestsExpansions: nestsExpansions);
                continue;
            }

            string text = input.Text;
            int position = input.Position - 1;
            SkipGroup(opener, closer, line, nestsExpansions);
            if (arithmeticAttempts > 0 && position > 0 && text[position - 1] == '(' && input.PeekJoined() != ')')
            {
                RememberSubshell(text, position);
            }
        }
    }

    /// <summary>Reads from after the opening bracket of a substitution through its closing one.</summary>
    public void ScanSubstitution(SubstitutionKind kind)
    {
        substitutions.Enter();
        int start = input.Offset, line = input.Line;
        if (input.PeekJoined() == '(')
        {
            ScanDoubleParentheses(start, kind);
        }
        else
        {
            // Outside POSIX mode, bash finds the end of $(a), and prints it, with no regard for aliases. They count when it runs.
            bool expandsAliases = lexer.ExpandsAliases;
            lexer.ExpandsAliases &= context.Posix;
            Command command = substitutions.Parse(lexer, kind);
            lexer.ExpandsAliases = expandsAliases;
            commands.Add(new EmbeddedCommand(start, input.Offset - 1, command, line, kind));
        }

        substitutions.Leave();
    }

    /// <summary>Takes the next character that is not ordinary. False where that is <paramref name="closer"/>, which must come.</summary>
    private bool TryTakeBefore(char closer, int openingLine, out int taken, bool joinsLines = true)
    {
        while (true)
        {
            SkipOrdinary();
            taken = joinsLines ? input.PeekJoined() : input.Peek();
            if (taken == SourceReader.End)
            {
                throw SyntaxErrors.Unclosed(closer, openingLine);
            }

            if (!WordShapes.IsOrdinary((char)taken))
            {
                input.Position++;
                return taken != closer;
            }
        }
    }

    /// <summary>Bash decodes <c>$'...'</c> and translates <c>$"..."</c> as it reads them, and the word keeps only the result.</summary>
    /// <param name="staysQuoted">False where the text goes in bare: <c>"${x:-$'a'}"</c> becomes <c>"${x:-a}"</c>.</param>
    private void RewriteDollarQuotes(bool staysQuoted)
    {
        int dollar = input.Offset - 1, line = input.Line;
        if (input.TryTake('\''))
        {
            SkipEscapedUntil('\'');
            string decoded = BackslashEscapes.DecodeAnsiC(input.CapturedSince(dollar)[2..^1], context.LacksUnicode);
            input.ReplaceCaptured(dollar, staysQuoted ? Quoting.Single(decoded) : decoded);
            return;
        }

        int firstCommand = commands.Count;
        input.ReplaceCaptured(dollar, "");
        input.Position++;
        SkipDoubleQuoted();
        string text = input.CapturedSince(dollar)[1..^1].ToString();
        if (context.Translate(text, line) is { } translation && translation != text)
        {
            commands.Truncate(firstCommand);
            input.ReplaceCaptured(dollar, context.ExpandsTranslations ? $"\"{translation}\"" : Quoting.Single(translation));
        }
    }

    private void SkipSingleQuoted()
    {
        int line = input.Line;
        if (!input.SkipTo('\''))
        {
            throw SyntaxErrors.Unclosed('\'', line);
        }

        input.Position++;
    }

    private void SkipEscapedUntil(char closer)
    {
        int line = input.Line;
        while (TryTakeBefore(closer, line, out int taken, joinsLines: closer == '`'))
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
        while (TryTakeBefore('"', line, out int taken))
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
                ScanSubstitution(SubstitutionKind.Output);
                break;
            case '{' when WordShapes.OpensCommands(input.Rest) && !input.IsExhausted:
                ScanSubstitution(input.Peek() == '|' ? SubstitutionKind.Reply : SubstitutionKind.InShell);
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
        bool isOperand = inDoubleQuotes && !WordShapes.HasPatternOperator(input.Rest);
        bool ignoresSingleQuotes = isOperand && context.Posix && context.Compatibility > 41;
        while (TryTakeBefore('}', line, out int taken))
        {
            if (taken is '<' or '>' && input.TryTake('('))
            {
                ScanSubstitution(SubstitutionKind.Process);
            }
            else if (taken != '\'' || !ignoresSingleQuotes)
            {
                SkipQuotedOrExpansion(taken, inDoubleQuotes, isOperand: isOperand);
            }
        }
    }

    private void RememberSubshell(string text, int position)
    {
        if (!ReferenceEquals(subshellText, text))
        {
            subshellText = text;
            subshellStarts = [];
        }

        subshellStarts!.Add(position);
    }

    /// <summary>Bash only matches brackets here, so a syntax error in <c>$((a) | fi)</c> waits until the word is expanded.</summary>
    private void ScanDoubleParentheses(int start, SubstitutionKind kind)
    {
        int firstCommand = commands.Count;
        int line = input.Line;
        input.Position++;
        SkipGroup('(', ')', line);
        if (kind == SubstitutionKind.Output && input.TryTake(')'))
        {
            return;
        }

        SkipGroup('(', ')', line);
        commands.Truncate(firstCommand);
        if (substitutions.TryParseApart(input.CapturedSince(start).ToString(), line, input.MapCaptured(start)) is { } command)
        {
            commands.Add(new EmbeddedCommand(start, input.Offset - 1, command, line, kind) { PrintsAsWritten = true });
        }
    }
}
