namespace BashSemantics.Utilities.Awk;

/// <summary>A function that the script defines. Calls may be parsed before it has a body.</summary>
internal sealed class Function(string name)
{
    public string Name => name;

    public int ParameterCount { get; set; }

    public Statement? Body { get; set; }
}

/// <summary>Carries <c>exit</c> or <c>next</c> out of a function, through the expression that called it.</summary>
internal sealed class FlowException(Flow flow) : Exception
{
    public Flow Flow => flow;
}

internal sealed class FunctionCall(Function function, Expression[] arguments) : Expression
{
    public override Value Evaluate(Runtime runtime)
    {
        LimitException.ProbeStack();
        runtime.Cancellation.ThrowIfCancellationRequested();
        Statement body = function.Body ?? throw new UtilityException($"fatal: function `{function.Name}' not defined");
        var locals = new Cell[Math.Max(function.ParameterCount, arguments.Length)];
        for (int i = 0; i < locals.Length; i++)
        {
            if (i >= arguments.Length)
            {
                locals[i] = new Cell();
            }
            else if ((arguments[i] as Variable)?.Cell(runtime) is { } cell)
            {
                locals[i] = new Cell { Value = cell.Value, Table = cell.Table, Origin = cell };
            }
            else
            {
                locals[i] = new Cell { Value = arguments[i].Evaluate(runtime) };
            }
        }

        Cell[] outer = runtime.Locals;
        runtime.Locals = locals;
        Flow flow = body.Execute(runtime);
        runtime.Locals = outer;
        return flow switch { Flow.Normal => Value.Unset, Flow.Return => runtime.Returned, _ => throw new FlowException(flow) };
    }
}
