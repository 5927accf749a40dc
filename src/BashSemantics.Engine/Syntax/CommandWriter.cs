using BashSemantics.Engine.Text;

namespace BashSemantics.Engine.Syntax;

/// <summary>Lays out each kind of command. Inside a substitution, bash keeps the newlines between commands.</summary>
internal sealed class CommandWriter(CommandLayout text, bool keepsNewlines = false)
{
    // In a function each command of a list, and the inside of braces, gets a line of its own.
    private bool inFunction;
    private int connections;

    public string Write(Command command)
    {
        Append(command);
        text.FlushDocuments();
        return text.ToString();
    }

    public string WriteFunction(string header, Command body, int indentation)
    {
        text.Append(header);
        AppendFunctionBody(body, indentation);
        return text.ToString();
    }

    private void Append(Command command)
    {
        LimitException.ProbeStack();
        switch (command)
        {
            case SimpleCommand simple:
                AppendSimple(simple);
                break;
            case Pipeline pipeline:
                AppendPipeline(pipeline);
                break;
            case AndOrList list:
                AppendAndOr(list);
                break;
            case CommandList list:
                AppendList(list.Items);
                break;
            case RedirectedCommand redirected:
                Append(redirected.Body);
                text.Append(" ").AppendRedirections(redirected.Redirections, connections > 0);
                break;
            case FunctionDefinition function:
                text.Append("function ").Append(function.Name).Append(" () ").NewLine().Append("{ \n");
                AppendFunctionBody(function.Body, text.InnerIndentation);
                text.AfterDocument &= function.Body is RedirectedCommand { Body: GroupCommand };
                break;
            case CoprocCommand coproc:
                text.Append("coproc ").Append(coproc.Name?.Text ?? "COPROC").Append(" ");
                Append(coproc.Body);
                break;
            default:
                AppendCompound(command);
                break;
        }
    }

    private void AppendCompound(Command command)
    {
        switch (command)
        {
            case GroupCommand group when inFunction:
                AppendBlock("{ ", group.Body);
                text.NewLine().Append("}");
                break;
            case GroupCommand group:
                AppendInline("{ ", group.Body).Terminate().Append(" }");
                break;
            case SubshellCommand subshell:
                AppendInline("( ", subshell.Body).Append(" )");
                break;
            case IfCommand conditional:
                AppendIf(conditional);
                break;
            case WhileCommand loop:
                AppendInline(loop.IsUntil ? "until " : "while ", loop.Test).Terminate();
                AppendLoopBody(" do", loop.Body);
                break;
            case ForCommand loop:
                text.Append(loop.IsSelect ? "select " : "for ").Append(loop.Variable).Append(" in ").Append(loop.Words, " ");
                text.Append(";").NewLine();
                AppendLoopBody("do", loop.Body);
                break;
            case ArithmeticForCommand loop:
                text.Append("for ((").Append([loop.Start, loop.Test, loop.Step], "; ").Append("))").NewLine();
                AppendLoopBody("do", loop.Body);
                break;
            case CaseCommand selection:
                AppendCase(selection);
                break;
            case ArithmeticCommand arithmetic:
                text.Append("((").Append(arithmetic.Expression).Append("))");
                break;
            case ConditionalCommand conditional:
                Append("[[ ", conditional.Condition).Append(" ]]");
                break;
        }
    }

    private void AppendSimple(SimpleCommand command)
    {
        text.Append([.. command.Assignments, .. command.Words], " ");
        if (command.Redirections.Length > 0)
        {
            text.Append(command.Assignments.Length + command.Words.Length > 0 ? " " : "");
            text.AppendRedirections(command.Redirections, connections > 0);
        }
    }

    private void AppendPipeline(Pipeline pipeline)
    {
        text.Append(pipeline.Timing switch { Timing.Default => "time ", Timing.Posix => "time -p ", _ => "" });
        text.Append(pipeline.Negated ? "! " : "");
        if (pipeline.Stages is [Command only])
        {
            Append(only);
            return;
        }

        connections++;
        for (int i = 0; i < pipeline.Stages.Length; i++)
        {
            if (i > 0)
            {
                text.Append(" |").FlushDocuments(" ");
                text.Append(" ");
            }

            Append(pipeline.Stages[i]);
        }

        text.FlushDocuments();
        connections--;
    }

    private void AppendAndOr(AndOrList list)
    {
        connections++;
        Append(list.First);
        foreach (AndOrLink link in list.Rest)
        {
            text.Append(link.IsAnd ? " && " : " || ").FlushDocuments(" ");
            AppendInline("", link.Command);
        }

        connections--;
    }

    private void AppendList(ListItem[] items)
    {
        connections++;
        for (int i = 0; i < items.Length; i++)
        {
            (Command command, Separator separator) = items[i];
            bool isLast = i == items.Length - 1;
            Append(command);

            // Bash groups `a; b & c` as `a; (b & c)`, and ends here-documents after the right side of each group.
            if (i > 0 && (separator != Separator.Background || items[i - 1].Separator != Separator.Semicolon && EndsGroup(items[i - 1])))
            {
                text.FlushDocuments();
            }

            if (separator == Separator.Background)
            {
                text.Append(" &").FlushDocuments(" ");
                text.Append(isLast ? "" : " ");
            }
            else if (!isLast)
            {
                AppendSeparator(keepsNewlines && separator == Separator.Newline);
            }
        }

        connections--;
    }

    private bool EndsGroup(ListItem item) => item.Separator == Separator.Background || keepsNewlines;

    private void AppendSeparator(bool isNewline)
    {
        bool followsDocument = text.HasWaitingDocuments || text.AfterDocument;
        text.AfterDocument = false;
        text.FlushDocuments();
        if (!followsDocument)
        {
            text.Append(isNewline ? "\n" : ";");
        }

        if (inFunction || (isNewline && followsDocument))
        {
            text.NewLine();
        }
        else if (!isNewline)
        {
            text.Append(" ");
        }
    }

    private CommandLayout AppendInline(string opener, Command command)
    {
        text.Append(opener);
        Append(command);
        text.FlushDocuments();
        return text;
    }

    private CommandLayout AppendBlock(string opener, Command body)
    {
        text.StepIn();
        text.Append(opener).NewLine();
        AppendInline("", body).StepOut();
        return text;
    }

    private void AppendLoopBody(string opener, Command body) => AppendBlock(opener, body).Terminate().NewLine().Append("done");

    private void AppendIf(IfCommand command)
    {
        text.Append("if ");
        Append(command.Test);
        text.Terminate();
        AppendBlock(" then", command.Then).Terminate().NewLine();
        if (command.Else is not null)
        {
            AppendBlock("else", command.Else).Terminate().NewLine();
        }

        text.Append("fi");
    }

    private void AppendCase(CaseCommand command)
    {
        text.Append("case ").Append(command.Subject).Append(" in ").StepIn();
        foreach (CaseClause clause in command.Clauses)
        {
            text.NewLine().Append(clause.Patterns, " | ");
            if (clause.Body is null)
            {
                text.Append(")\n");
            }
            else
            {
                AppendBlock(")", clause.Body);
            }

            text.NewLine().Append(clause.Ending switch { CaseEnding.FallThrough => ";&", CaseEnding.TestNext => ";;&", _ => ";;" });
        }

        text.StepOut();
        text.NewLine().Append("esac");
    }

    private void AppendFunctionBody(Command body, int indentation)
    {
        (Command inside, Redirection[]? redirections) = body switch
        {
            GroupCommand group => (group.Body, null),
            RedirectedCommand { Body: GroupCommand group } redirected => (group.Body, redirected.Redirections),
            _ => (body, null),
        };
        bool wasInFunction = inFunction;
        int outerIndentation = text.Indentation;
        inFunction = true;
        text.Indentation = indentation;
        text.Indent();
        AppendInline("", inside);
        inFunction = wasInFunction;
        text.Indentation = outerIndentation;
        text.NewLine().Append("}");
        if (redirections is not null)
        {
            text.Append(" ").AppendRedirections(redirections, connections > 0);
        }
    }

    private CommandLayout Append(string prefix, Condition condition)
    {
        LimitException.ProbeStack();
        text.Append(prefix);
        switch (condition)
        {
            case LogicalCondition logical:
                Append("", logical.Left);
                return Append(logical.IsAnd ? " && " : " || ", logical.Right);
            case NegatedCondition negated:
                return Append("! ", negated.Operand);
            case GroupedCondition grouped:
                return Append("( ", grouped.Operand).Append(" )");
            case UnaryCondition unary:
                return text.Append($"-{unary.Operator} ").Append(unary.Operand);
            default:
                var binary = (BinaryCondition)condition;
                return text.Append(binary.Left).Append($" {binary.Operator} ").Append(binary.Right);
        }
    }
}
