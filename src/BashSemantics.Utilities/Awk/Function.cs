namespace BashSemantics.Utilities.Awk;

/// <summary>A function that the script defines. Calls may be parsed before it has a body.</summary>
internal sealed class Function(string name)
{
    public string Name => name;

    public int ParameterCount { get; set; }

    public Statement? Body { get; set; }

    /// <summary>Parameters that are left null become local variables.</summary>
    public Value Invoke(Runtime runtime, Cell[] locals)
    {
        LimitException.ProbeStack();
        runtime.Cancellation.ThrowIfCancellationRequested();
        Statement body = Body ?? throw new UtilityException($"fatal: function `{name}' not defined");
        foreach (ref Cell local in locals.AsSpan())
        {
            local ??= new Cell();
        }

        Cell[] outer = runtime.Locals;
        runtime.Locals = locals;
        Flow flow = body.Execute(runtime);
        runtime.Locals = outer;
        return flow switch { Flow.Normal => Value.Unset, Flow.Return => runtime.Returned, _ => throw new FlowException(flow) };
    }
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
        var locals = new Cell[Math.Max(function.ParameterCount, arguments.Length)];
        for (int i = 0; i < arguments.Length; i++)
        {
            locals[i] = (arguments[i] as Variable)?.Cell(runtime) is { } cell
                ? new Cell { Value = cell.Value, Table = cell.Table, Origin = cell }
                : new Cell { Value = arguments[i].Evaluate(runtime) };
        }

        return function.Invoke(runtime, locals);
    }
}

/// <summary><c>@name(...)</c>, which calls the function that a variable names.</summary>
internal sealed class IndirectCall(Expression variable, Expression[] arguments) : Expression
{
    public override Value Evaluate(Runtime runtime)
    {
        string name = variable.Text(runtime);
        if (runtime.Functions.GetValueOrDefault(name) is { Body: not null } function)
        {
            return new FunctionCall(function, arguments).Evaluate(runtime);
        }

        return BuiltinLibrary.Find(name) is { } builtin && arguments.Length >= builtin.Least && arguments.Length <= builtin.Most
            ? builtin.Body(runtime, arguments)
            : throw new UtilityException($"fatal: `{name}' is not a function, so it cannot be called indirectly");
    }
}
