using System.Runtime.CompilerServices;
using BashSemantics.Engine.Text;

namespace BashSemantics.Engine.Syntax;

/// <summary>
/// The grammar of lists, pipelines, simple commands and definitions. Each method starts at its first token and stops at the first
/// token that is not its own.
/// </summary>
internal sealed class CommandParser(Lexer lexer, IParserContext context)
{
    private readonly RedirectionParser redirections = new(lexer);
    private CompoundParser? compounds;
    private ListBuffer<ListItem> items;
    private ListBuffer<AndOrLink> links;
    private ListBuffer<Command> stages;
    private ListBuffer<Word> words;

    public Lexer Lexer => lexer;

    private CompoundParser Compounds => compounds ??= new CompoundParser(lexer, this);

    /// <summary>A complete command, or null if the line has none. Stops at its newline.</summary>
    public Command? ParseLine()
    {
        lexer.Advance(Expect.Command);
        Command? command = lexer.Current.StartsCommand ? ParseItems(spansLines: false) : null;
        return lexer.Kind is TokenKind.Newline or TokenKind.End ? command : throw lexer.Unexpected();
    }

    /// <summary>Starts before the opening brace, and leaves any redirections after the closing one.</summary>
    public Command ParseGroup()
    {
        lexer.Advance(Expect.Command);
        return Compounds.Parse();
    }

    /// <summary>Starts before the first token and stops at the closing bracket, after which the enclosing word goes on.</summary>
    public Command ParseSubstitution(SubstitutionKind kind)
    {
        int outer = lexer.HereDocuments.EnterSubstitution();
        bool wasInBraces = lexer.IsInBraceSubstitution;
        lexer.IsInBraceSubstitution = kind >= SubstitutionKind.InShell;
        if (kind == SubstitutionKind.Reply)
        {
            lexer.SkipCharacter();
        }

        lexer.AdvancePastNewlines(Expect.Command);
        Command command = lexer.Current.StartsCommand
            ? ParseList()
            : new CommandList(lexer.Line, []) { Span = lexer.SpanFrom(lexer.Start) };
        lexer.Require(lexer.IsInBraceSubstitution ? TokenKind.CloseBrace : TokenKind.CloseParenthesis);
        lexer.IsInBraceSubstitution = wasInBraces;
        lexer.HereDocuments.LeaveSubstitution(outer);
        return command;
    }

    /// <summary>The body of a compound command: one or more commands on any number of lines.</summary>
    public Command ParseList()
    {
        lexer.SkipNewlines(Expect.Command);
        return ParseItems(spansLines: true);
    }

    private Command ParseItems(bool spansLines)
    {
        LimitException.ProbeStack();
        int first = items.Count, start = lexer.Start;
        Separator separator;
        SourceSpan last;
        do
        {
            Command command = ParseAndOr();
            separator = lexer.Kind switch
            {
                TokenKind.Semicolon => Separator.Semicolon,
                TokenKind.Ampersand => Separator.Background,
                TokenKind.Newline when spansLines => Separator.Newline,
                _ => Separator.None,
            };
            if (separator != Separator.None)
            {
                lexer.Advance(Expect.Command);
            }

            last = separator == Separator.Background ? lexer.SpanFrom(start) : command.Span;
            if (spansLines)
            {
                lexer.SkipNewlines(Expect.Command);
            }

            bool isLast = separator == Separator.None || !lexer.Current.StartsCommand;
            if (isLast && items.Count == first && separator != Separator.Background)
            {
                return command;
            }

            items.Add(new ListItem(command, separator));
        }
        while (separator != Separator.None && lexer.Current.StartsCommand);

        Command head = items[first].Command;
        return new CommandList(head.Line, items.TakeFrom(first)) { Span = head.Span.Through(last) };
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Command ParseAndOr()
    {
        Command command = ParsePipeline();
        return lexer.Kind is TokenKind.And or TokenKind.Or ? ParseRestOfAndOr(command) : command;
    }

    private AndOrList ParseRestOfAndOr(Command command)
    {
        int first = links.Count;
        while (lexer.Kind is TokenKind.And or TokenKind.Or)
        {
            bool isAnd = lexer.Kind == TokenKind.And;
            lexer.AdvancePastNewlines(Expect.Command);
            Command next = ParsePipeline();
            links.Add(new AndOrLink(isAnd, next));
        }

        SourceSpan span = command.Span.Through(links[links.Count - 1].Command.Span);
        return new AndOrList(command.Line, command, links.TakeFrom(first)) { Span = span };
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Command ParsePipeline()
    {
        int start = lexer.Start;
        if (lexer.Kind is TokenKind.Bang or TokenKind.Time)
        {
            return ParsePrefixedPipeline(start);
        }

        Command stage = ParseCommand();
        return lexer.Kind is TokenKind.Pipe or TokenKind.PipeBoth ? ParseRestOfPipeline(stage, start, negated: false, Timing.None) : stage;
    }

    private Command ParsePrefixedPipeline(int start)
    {
        bool hasPrefix = ParsePipelinePrefix(out bool negated, out Timing timing);
        if (hasPrefix && lexer.Kind is TokenKind.Newline or TokenKind.Semicolon or TokenKind.End)
        {
            return new Pipeline(lexer.Line, [], negated, timing) { Span = lexer.SpanFrom(start) };
        }

        return ParseRestOfPipeline(ParseCommand(), start, negated, timing);
    }

    private Command ParseRestOfPipeline(Command stage, int start, bool negated, Timing timing)
    {
        int first = stages.Count;
        while (lexer.Kind is TokenKind.Pipe or TokenKind.PipeBoth)
        {
            stages.Add(lexer.Kind == TokenKind.Pipe ? stage : RedirectionParser.WithErrorsToOutput(stage));
            lexer.AdvancePastNewlines(Expect.Command);
            stage = ParseCommand();
        }

        if (stages.Count == first && !negated && timing == Timing.None)
        {
            return stage;
        }

        stages.Add(stage);
        return new Pipeline(stages[first].Line, stages.TakeFrom(first), negated, timing) { Span = lexer.SpanFrom(start) };
    }

    private bool ParsePipelinePrefix(out bool negated, out Timing timing)
    {
        negated = false;
        timing = Timing.None;
        bool found = false;
        for (; lexer.Kind == TokenKind.Bang || (lexer.Kind == TokenKind.Time && !TimeIsProgram()); found = true)
        {
            bool isTime = lexer.Kind == TokenKind.Time;
            lexer.Advance(Expect.Command);
            if (!isTime)
            {
                negated = !negated;
                continue;
            }

            if (timing == Timing.None)
            {
                timing = Timing.Default;
            }
            foreach (string option in (ReadOnlySpan<string>)["-p", "--"])
            {
                if (lexer.Current.IsWord(option))
                {
                    timing = Timing.Posix;
                    lexer.Advance(Expect.Command);
                }
            }
        }

        return found;
    }

    /// <summary>In POSIX mode, <c>time -v a</c> is left to the program.</summary>
    private bool TimeIsProgram() => context.Posix && context.Compatibility > 41 && lexer.SkipBlanksAndComment() == '-';

    private Command ParseCommand()
    {
        int start = lexer.Start;
        lexer.DemoteTime();
        switch (lexer.Kind)
        {
            case TokenKind.Word when !WordShapes.IsAssignment(lexer.Word!):
                return ParseFromWord(lexer.TakeWord(ArgumentsOf(lexer.Word!)), start);
            case TokenKind.Function:
                return ParseFunctionKeyword();
            case TokenKind.Coproc:
                return ParseCoproc();
            default:
                return lexer.Current.StartsCompound ? ParseCompound() : ParseSimple(null, start);
        }
    }

    private static Expect ArgumentsOf(Word name) =>
        WordShapes.TakesArrayArguments(ByteString.View(name.Text)) ? Expect.Array : Expect.Argument;

    /// <summary>The command whose first word was just taken.</summary>
    private Command ParseFromWord(Word word, int start)
    {
        if (lexer.Kind != TokenKind.OpenParenthesis)
        {
            return ParseSimple(word, start);
        }

        int line = lexer.Line;
        lexer.Advance(Expect.Command);
        lexer.Take(TokenKind.CloseParenthesis, Expect.Command);
        return ParseDefinition(line, word, start);
    }

    private SimpleCommand ParseSimple(Word? name, int start)
    {
        int firstWord = words.Count;
        int firstRedirection = redirections.Count;

        // $LINENO is where the parser stood once it knew the command to be simple: after a name, that takes one more token.
        int? line = name is null ? null : lexer.Line;
        Word[]? assignments = name is null ? null : [];
        Expect expect = name is null ? Expect.Assignment : ArgumentsOf(name);
        if (name is not null)
        {
            words.Add(name);
        }

        while (true)
        {
            if (lexer.Kind == TokenKind.Word)
            {
                Word word = lexer.Word!;
                if (assignments is null && !WordShapes.IsAssignment(word))
                {
                    assignments = words.TakeFrom(firstWord);
                    expect = expect == Expect.Assignment ? ArgumentsOf(word) : Expect.Argument;
                }

                words.Add(word);
            }
            else if (lexer.Current.StartsRedirection)
            {
                // `>f a=(1)` is an array, but `x=1 >f a=(1)` and `declare >f a=(1)` are errors.
                redirections.ParseThroughTarget();
                expect = words.Count == firstWord ? Expect.Assignment : Expect.Argument;
            }
            else
            {
                break;
            }

            line ??= lexer.Line;
            lexer.Advance(expect);
        }

        assignments ??= words.TakeFrom(firstWord);
        return new SimpleCommand(
            line ?? throw lexer.Unexpected(), assignments, words.TakeFrom(firstWord), redirections.TakeFrom(firstRedirection))
        {
            Span = lexer.SpanFrom(start),
        };
    }

    private Command ParseCompound()
    {
        int start = lexer.Start;
        return WithRedirections(Compounds.Parse(), start);
    }

    private Command WithRedirections(Command compound, int start)
    {
        int first = redirections.Count;
        while (lexer.Current.StartsRedirection)
        {
            redirections.ParseThroughTarget();
            lexer.Advance(Expect.Argument);
        }

        return redirections.Count == first
            ? compound
            : new RedirectedCommand(compound.Line, compound, redirections.TakeFrom(first)) { Span = lexer.SpanFrom(start) };
    }

    private FunctionDefinition ParseFunctionKeyword()
    {
        int start = lexer.Start;
        lexer.Advance(Expect.Argument);
        int line = lexer.Line;
        Word name = lexer.TakeWord(Expect.Command);
        if (lexer.Kind == TokenKind.OpenParenthesis)
        {
            int bodyStart = lexer.Start;
            lexer.Advance(Expect.Command);
            if (lexer.Kind != TokenKind.CloseParenthesis)
            {
                Command subshell = WithRedirections(Compounds.ParseRestOfSubshell(bodyStart), bodyStart);
                return new FunctionDefinition(line, name, subshell) { Span = lexer.SpanFrom(start) };
            }

            lexer.Advance(Expect.Command);
        }

        return ParseDefinition(line, name, start);
    }

    /// <summary>Starts after the name and any parentheses.</summary>
    private FunctionDefinition ParseDefinition(int line, Word name, int start)
    {
        lexer.SkipNewlines(Expect.Command);
        int bodyStart = lexer.Start;
        if (lexer.TrySkimGroup() is not { } deferred)
        {
            return new FunctionDefinition(line, name, ParseCompound()) { Span = lexer.SpanFrom(start) };
        }

        return lexer.Current.StartsRedirection
            ? new FunctionDefinition(line, name, WithRedirections(deferred.Parse(), bodyStart)) { Span = lexer.SpanFrom(start) }
            : new FunctionDefinition(line, name, deferred) { Span = lexer.SpanFrom(start) };
    }

    private CoprocCommand ParseCoproc()
    {
        int line = lexer.Line, start = lexer.Start;
        lexer.Advance(Expect.Command);
        lexer.DemoteTime();
        int wordStart = lexer.Start;
        Word? word = null;
        if (lexer.Kind == TokenKind.Word && !WordShapes.IsAssignment(lexer.Word!))
        {
            word = lexer.TakeWord(Expect.Command);
            lexer.DemoteTime();
        }

        return lexer.Current.StartsCompound
            ? new CoprocCommand(line, word, ParseCompound()) { Span = lexer.SpanFrom(start) }
            : new CoprocCommand(line, null, ParseSimple(word, wordStart)) { Span = lexer.SpanFrom(start) };
    }
}
