namespace BashSemantics.Utilities.Awk;

/// <summary>How a statement ended.</summary>
internal enum Flow { Normal, Continue, Break, Return, Next, NextFile, Exit }

internal abstract class Statement
{
    public abstract Flow Execute(Runtime runtime);
}

internal sealed class Block(Statement[] statements) : Statement
{
    public override Flow Execute(Runtime runtime)
    {
        Flow flow = Flow.Normal;
        for (int i = 0; i < statements.Length && flow == Flow.Normal; i++)
        {
            flow = statements[i].Execute(runtime);
        }

        return flow;
    }
}

internal sealed class Evaluation(Expression expression) : Statement
{
    public override Flow Execute(Runtime runtime)
    {
        expression.Evaluate(runtime);
        return Flow.Normal;
    }
}

internal sealed class If(Expression condition, Statement then, Statement? otherwise) : Statement
{
    public override Flow Execute(Runtime runtime) =>
        condition.Test(runtime) ? then.Execute(runtime) : otherwise?.Execute(runtime) ?? Flow.Normal;
}

internal sealed class Loop(Expression condition, Statement? step, Statement body, bool testsFirst) : Statement
{
    public override Flow Execute(Runtime runtime)
    {
        for (bool again = !testsFirst || condition.Test(runtime); again; again = condition.Test(runtime))
        {
            runtime.Cancellation.ThrowIfCancellationRequested();
            if (body.Execute(runtime) is >= Flow.Break and var flow)
            {
                return flow == Flow.Break ? Flow.Normal : flow;
            }

            step?.Execute(runtime);
        }

        return Flow.Normal;
    }
}

internal sealed class ForIn(Target variable, Variable table, Statement body) : Statement
{
    public override Flow Execute(Runtime runtime)
    {
        foreach (string key in TableOrder.LoopKeys(runtime, table.Table(runtime)))
        {
            runtime.Cancellation.ThrowIfCancellationRequested();
            variable.Locate(runtime).Set(runtime, Value.FromInput(key));
            if (body.Execute(runtime) is >= Flow.Break and var flow)
            {
                return flow == Flow.Break ? Flow.Normal : flow;
            }
        }

        return Flow.Normal;
    }
}

internal sealed class Jump(Flow flow, Expression? value) : Statement
{
    public override Flow Execute(Runtime runtime)
    {
        if (flow == Flow.Return)
        {
            runtime.Returned = value!.Evaluate(runtime);
        }
        else if (value is not null)
        {
            runtime.Awk.Status = (int)(long)value.Number(runtime) & 0xFF;
        }

        return flow;
    }
}

/// <param name="cases">Each label, or null for <c>default</c>, with the statements up to the next.</param>
internal sealed class Switch(Expression subject, List<(Expression? Label, Statement Body)> cases) : Statement
{
    public override Flow Execute(Runtime runtime)
    {
        var value = new Constant(subject.Evaluate(runtime));
        int first = cases.FindIndex(item => item.Label switch
        {
            null => false,
            RegexConstant regex => new Match(value, regex, wanted: true).Test(runtime),
            var label => new Comparison(value, "==", label).Test(runtime),
        });
        if (first < 0)
        {
            first = cases.FindIndex(item => item.Label is null);
        }

        Flow flow = Flow.Normal;
        for (int i = first; i >= 0 && i < cases.Count && flow == Flow.Normal; i++)
        {
            flow = cases[i].Body.Execute(runtime);
        }

        return flow == Flow.Break ? Flow.Normal : flow;
    }
}

internal sealed class Delete(Variable target) : Statement
{
    public override Flow Execute(Runtime runtime)
    {
        if (target is Element element)
        {
            element.Remove(runtime);
        }
        else
        {
            target.Table(runtime).Clear();
        }

        return Flow.Normal;
    }
}

internal sealed class Print(Expression[] arguments, bool formatted, string redirection, Expression? destination) : Statement
{
    private Value[]? idleValues;

    public override Flow Execute(Runtime runtime)
    {
        // An argument may call a function that prints, even by this very statement, so all are evaluated before any is written.
        Value[] values = idleValues ?? new Value[arguments.Length];
        idleValues = null;
        for (int i = 0; i < values.Length; i++)
        {
            values[i] = arguments[i].Evaluate(runtime);
        }

        Output output = destination is null ? runtime.Output : runtime.Streams.Writer(destination.Text(runtime), redirection);
        if (formatted)
        {
            output.Write(runtime.Formatter.Format(runtime.Text(values[0]), values.AsSpan(1)));
        }
        else
        {
            WriteRecord(runtime, output, values);
        }

        if (output == runtime.Streams.StandardError)
        {
            output.Flush();
        }

        idleValues = values;
        return Flow.Normal;
    }

    private static void WriteRecord(Runtime runtime, Output output, Value[] values)
    {
        output.Write(values.Length == 0 ? runtime.Record.Text : runtime.OutputText(values[0]));
        for (int i = 1; i < values.Length; i++)
        {
            output.Write(runtime.Text(runtime.OutputFieldSeparator.Value));
            output.Write(runtime.OutputText(values[i]));
        }

        output.Write(runtime.Text(runtime.OutputRecordSeparator.Value));
    }
}
