namespace BashSemantics.Utilities.Bc;

/// <summary>How a statement ended.</summary>
internal enum BcFlow { Normal, Continue, Break, Return }

/// <summary>A parameter or an automatic variable. An array's name ends in <c>[]</c>.</summary>
internal sealed record BcLocal(string Name, bool ByReference = false);

internal sealed record BcFunction(List<BcLocal> Parameters, List<BcLocal> Automatics, Func<BcFlow> Body, bool IsVoid);

/// <summary>An expression, or else the name of an array.</summary>
internal sealed record BcArgument(Func<BcNumber>? Value, string? Array);

/// <summary>The variables, the functions and the output. A call hides the variables that it names, for its callees too.</summary>
internal sealed class BcMachine(Utility bc)
{
    private const int UsualLineLength = 70, LargestIndex = (1 << 24) - 1;

    /// <summary>A simple variable is element 0 of its table.</summary>
    private readonly Dictionary<string, Dictionary<int, BcNumber>> tables = [];
    private readonly long lineLength = Numbers.TryParse(bc.Variable("BC_LINE_LENGTH"), out long length) && length is 0 or > 2
        ? length
        : UsualLineLength;
    private int outputBase = 10, column;

    public Utility Bc => bc;

    public int Scale { get; private set; } = bc.Options.Has("l") ? 20 : 0;

    public int InputBase { get; private set; } = 10;

    public Dictionary<string, BcFunction> Functions { get; } = [];

    public BcNumber Returned { get; set; }

    public static int Index(BcNumber value, string array) =>
        value.Whole >= 0 && value.Whole <= LargestIndex
            ? (int)value.Whole
            : throw new BcException($"Array {array[..^2]} subscript out of bounds.");

    public BcNumber Get(string name, int index) => name switch
    {
        "scale" => new BcNumber(Scale),
        "ibase" => new BcNumber(InputBase),
        "obase" => new BcNumber(outputBase),
        _ => Table(name).GetValueOrDefault(index),
    };

    public BcNumber Set(string name, int index, BcNumber value)
    {
        switch (name)
        {
            case "scale":
                Scale = Setting(name, value, 0, BcNumber.MostDigits);
                break;
            case "ibase":
                InputBase = Setting(name, value, 2, 36);
                break;
            case "obase":
                outputBase = Setting(name, value, 2, int.MaxValue);
                break;
            default:
                Table(name)[index] = value;
                break;
        }

        return value;
    }

    public void Print(BcNumber value) => Write(Set("last", 0, value).ToText(outputBase));

    /// <summary>A long line is broken with a backslash.</summary>
    public void Write(string text)
    {
        foreach (char c in text)
        {
            column = c == '\n' ? 0 : column + 1;
            if (lineLength > 0 && column == lineLength - 1)
            {
                bc.Out.Write("\\\n");
                column = 1;
            }

            bc.Out.Write(c);
        }
    }

    public BcNumber Call(string name, List<BcArgument> arguments)
    {
        LimitException.ProbeStack();
        bc.Cancellation.ThrowIfCancellationRequested();
        if (!Functions.TryGetValue(name, out BcFunction? function))
        {
            BcNumber[] values = [.. arguments.Select(argument => argument.Value?.Invoke() ?? default)];
            return (bc.Options.Has("l") ? MathLibrary.Call(name, values, Scale, bc.Cancellation) : null)
                ?? throw new BcException($"Function {name} not defined.");
        }

        if (arguments.Count != function.Parameters.Count)
        {
            throw new BcException("Parameter number mismatch");
        }

        List<(string Name, Dictionary<int, BcNumber> Table)> locals =
        [
            .. function.Parameters.Zip(arguments, (parameter, argument) => (parameter.Name, Bind(parameter, argument))),
            .. function.Automatics.Select(local => (local.Name, new Dictionary<int, BcNumber>())),
        ];
        List<(string Name, Dictionary<int, BcNumber> Table)> hidden = locals.ConvertAll(local => (local.Name, Table(local.Name)));
        try
        {
            locals.ForEach(local => tables[local.Name] = local.Table);
            return function.Body() == BcFlow.Return ? Returned : default;
        }
        finally
        {
            hidden.ForEach(outer => tables[outer.Name] = outer.Table);
        }
    }

    private Dictionary<int, BcNumber> Bind(BcLocal parameter, BcArgument argument) => (parameter.Name.EndsWith(']'), argument) switch
    {
        (false, { Value: { } value }) => new() { [0] = value() },
        (true, { Array: { } array }) => parameter.ByReference ? Table(array) : new(Table(array)),
        _ => throw new BcException($"Parameter type mismatch, parameter {parameter.Name}."),
    };

    private Dictionary<int, BcNumber> Table(string name) =>
        tables.TryGetValue(name, out Dictionary<int, BcNumber>? table) ? table : tables[name] = [];

    private int Setting(string name, BcNumber value, int least, int most)
    {
        int setting = (int)System.Numerics.BigInteger.Clamp(value.Whole, least, most);
        if (setting != value.Whole)
        {
            bc.WriteError($"Runtime warning: {name} too {(setting == least ? "small" : "large")}, set to {setting}\n");
        }

        return setting;
    }
}
