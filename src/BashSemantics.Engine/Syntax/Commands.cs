namespace BashSemantics.Engine.Syntax;

/// <summary>A node of the immutable syntax tree. <paramref name="Line"/> is what <c>$LINENO</c> shows while it runs.</summary>
internal abstract record Command(int Line)
{
    /// <summary>
    /// The same in every parse of a file. With the command's type, it tells the command from all others there. It never changes once
    /// the command can run.
    /// </summary>
    public required SourceSpan Span { get; set; }
}

internal sealed record SimpleCommand(int Line, Word[] Assignments, Word[] Words, Redirection[] Redirections) : Command(Line);

internal enum Timing { None, Default, Posix }

/// <summary>
/// Two or more stages, or any number under <c>!</c> or <c>time</c>. A stage before <c>|&amp;</c> ends in <c>2&gt;&amp;1</c>.
/// </summary>
internal sealed record Pipeline(int Line, Command[] Stages, bool Negated, Timing Timing) : Command(Line);

internal readonly record struct AndOrLink(bool IsAnd, Command Command);

internal sealed record AndOrList(int Line, Command First, AndOrLink[] Rest) : Command(Line);

internal enum Separator { None, Semicolon, Newline, Background }

internal readonly record struct ListItem(Command Command, Separator Separator);

/// <summary>Commands in sequence. A lone foreground command is not wrapped in one; <c>$()</c> holds an empty one.</summary>
internal sealed record CommandList(int Line, ListItem[] Items) : Command(Line);

/// <summary>A compound command followed by redirections.</summary>
internal sealed record RedirectedCommand(int Line, Command Body, Redirection[] Redirections) : Command(Line);

internal sealed record GroupCommand(int Line, Command Body) : Command(Line);

internal sealed record SubshellCommand(int Line, Command Body) : Command(Line);

/// <summary>An <c>elif</c> is another <see cref="IfCommand"/> in <paramref name="Else"/>.</summary>
internal sealed record IfCommand(int Line, Command Test, Command Then, Command? Else) : Command(Line);

internal sealed record WhileCommand(int Line, bool IsUntil, Command Test, Command Body) : Command(Line);

/// <summary><c>for</c> or <c>select</c>. With no <c>in</c>, <paramref name="Words"/> holds <c>"$@"</c>.</summary>
internal sealed record ForCommand(int Line, bool IsSelect, Word Variable, Word[] Words, Command Body) : Command(Line);

/// <summary>An omitted clause is the word <c>1</c>.</summary>
internal sealed record ArithmeticForCommand(int Line, Word Start, Word Test, Word Step, Command Body) : Command(Line);

internal enum CaseEnding { Break, FallThrough, TestNext }

internal sealed record CaseClause(Word[] Patterns, Command? Body, CaseEnding Ending);

internal sealed record CaseCommand(int Line, Word Subject, CaseClause[] Clauses) : Command(Line);

/// <summary><paramref name="Expression"/> is the text between <c>((</c> and <c>))</c>.</summary>
internal sealed record ArithmeticCommand(int Line, Word Expression) : Command(Line);

internal sealed record ConditionalCommand(int Line, Condition Condition) : Command(Line);

/// <summary>Its line is that of the name. Redirections on the definition are part of the body.</summary>
internal sealed record FunctionDefinition : Command
{
    /// <summary>The command, or a <see cref="DeferredBody"/> until someone asks for it.</summary>
    private object body;

    public FunctionDefinition(int line, Word name, Command body)
        : base(line) => (Name, this.body) = (name, body);

    public FunctionDefinition(int line, Word name, DeferredBody body)
        : base(line) => (Name, this.body) = (name, body);

    public Word Name { get; }

    public Command Body
    {
        get
        {
            if (body is DeferredBody deferred)
            {
                // Threads that ask at once must get the same tree.
                Interlocked.CompareExchange(ref body, deferred.Parse(), deferred);
            }

            return (Command)body;
        }
    }
}

internal sealed record CoprocCommand(int Line, Word? Name, Command Body) : Command(Line);
