namespace BashSemantics.Engine.Syntax;

/// <summary>Visits every command of a tree, with those that its words and here-documents run.</summary>
internal static class CommandWalker
{
    /// <summary>
    /// The command and all those inside it, each before its own parts. Text that bash parses only when it runs, as in backquotes, is
    /// parsed here with no aliases, as far as it is valid; its commands have the spans that they have when they run.
    /// </summary>
    public static IEnumerable<Command> Walk(Command root)
    {
        var waiting = new Stack<Command>([root]);
        while (waiting.TryPop(out Command? command))
        {
            yield return command;
            List<Command> children = Children(command);
            for (int i = children.Count - 1; i >= 0; i--)
            {
                waiting.Push(children[i]);
            }
        }
    }

    /// <summary>The commands directly inside this one.</summary>
    public static List<Command> Children(Command command) => command switch
    {
        SimpleCommand simple => [.. In(simple.Assignments), .. In(simple.Words), .. In(simple.Redirections)],
        Pipeline pipeline => [.. pipeline.Stages],
        AndOrList list => [list.First, .. list.Rest.Select(link => link.Command)],
        CommandList list => [.. list.Items.Select(item => item.Command)],
        RedirectedCommand redirected => [redirected.Body, .. In(redirected.Redirections)],
        GroupCommand group => [group.Body],
        SubshellCommand subshell => [subshell.Body],
        IfCommand { Else: null } choice => [choice.Test, choice.Then],
        IfCommand choice => [choice.Test, choice.Then, choice.Else],
        WhileCommand loop => [loop.Test, loop.Body],
        ForCommand loop => [.. In(loop.Words), loop.Body],
        ArithmeticForCommand loop => [.. In([loop.Start, loop.Test, loop.Step], WordContext.Arithmetic), loop.Body],
        CaseCommand choice => [.. In([choice.Subject]), .. choice.Clauses.SelectMany(In)],
        ArithmeticCommand arithmetic => [.. In([arithmetic.Expression], WordContext.Arithmetic)],
        ConditionalCommand conditional => [.. In(conditional.Condition.Words())],
        FunctionDefinition function => [function.Body],
        CoprocCommand { Name: null } coproc => [coproc.Body],
        CoprocCommand coproc => [.. In([coproc.Name]), coproc.Body],
        _ => throw new ArgumentException($"Unknown kind of command: {command.GetType().Name}", nameof(command)),
    };

    private static IEnumerable<Command> In(CaseClause clause) =>
        clause.Body is null ? In(clause.Patterns) : In(clause.Patterns).Append(clause.Body);

    private static IEnumerable<Command> In(Redirection[] redirections) => redirections.SelectMany(redirection =>
        redirection.Document is { } document ? In([document.Body], WordContext.HereDocument) : In([redirection.Target]));

    private static IEnumerable<Command> In(Word[] words, WordContext context = WordContext.Unquoted) =>
        words.Where(word => !word.IsOnlyText).SelectMany(word => word.Elements is { } elements
            ? In(elements)
            : WordPart.Flatten(WordParser.Parse(word, context)).OfType<CommandPart>().SelectMany(In));

    private static List<Command> In(CommandPart part)
    {
        if (part.Syntax is not null)
        {
            return [part.Syntax];
        }

        List<Command> commands = [];
        var parser = new Parser(part.Source.Text, NeutralParserContext.Instance, firstLine: 1, part.Source.Origin);
        try
        {
            while (parser.TryParseNext(out Command? command))
            {
                if (command is not null)
                {
                    commands.Add(command);
                }
            }
        }
        catch (SyntaxException)
        {
            // The commands before the error do run.
        }

        return commands;
    }
}
