namespace BashSemantics.Utilities.Awk;

/// <summary>Where a value lives: a cell or, without one, a field. The default is <c>$0</c>.</summary>
internal readonly struct Place(Cell? cell, int field = 0)
{
    public const int FieldCount = -1;

    /// <summary>The variables that choose how records are split count down from here, by <see cref="SplitMode"/>.</summary>
    public const int FirstSplitMode = -2;

    public Value Get(Runtime runtime)
    {
        if (cell is not null)
        {
            return cell.Value;
        }

        return field switch
        {
            >= 0 => runtime.Record[field],
            FieldCount => runtime.Record.Count,
            _ => runtime.Splitting[(SplitMode)(FirstSplitMode - field)],
        };
    }

    public void Set(Runtime runtime, Value value)
    {
        if (cell is not null)
        {
            cell.Value = value;
        }
        else if (field == FieldCount)
        {
            runtime.Record.Count = Record.Index(value.Number);
        }
        else if (field <= FirstSplitMode)
        {
            runtime.Splitting[(SplitMode)(FirstSplitMode - field)] = value;
        }
        else
        {
            runtime.Record[field] = value;
        }
    }
}

/// <summary>An expression that can be assigned to. Locating it first means that <c>a[i++] += 1</c> steps only once.</summary>
internal abstract class Target : Expression
{
    public override Value Evaluate(Runtime runtime) => Locate(runtime).Get(runtime);

    public abstract Place Locate(Runtime runtime);
}

/// <summary>What may hold an array: a variable, or an element of another array.</summary>
internal abstract class Variable(string name) : Target
{
    public string Name => name;

    public abstract Cell Cell(Runtime runtime);

    public Table Table(Runtime runtime)
    {
        Cell cell = Cell(runtime);
        return cell.Table ?? cell.AsTable(name);
    }

    protected Cell Scalar(Cell cell)
    {
        if (cell.Table is not null)
        {
            throw Misuse();
        }

        return cell;
    }

    private UtilityException Misuse() => new($"fatal: attempt to use array `{name}' in a scalar context");
}

internal sealed class GlobalVariable(string name, Cell cell) : Variable(name)
{
    public override Cell Cell(Runtime runtime) => cell;

    public override Value Evaluate(Runtime runtime) => Scalar(cell).Value;

    public override Place Locate(Runtime runtime) => new(Scalar(cell));
}

internal sealed class LocalVariable(string name, int index) : Variable(name)
{
    public override Cell Cell(Runtime runtime) => runtime.Locals[index];

    public override Value Evaluate(Runtime runtime) => Scalar(Cell(runtime)).Value;

    public override Place Locate(Runtime runtime) => new(Scalar(Cell(runtime)));
}

internal sealed class Element(Variable table, Expression key) : Variable(table.Name)
{
    public override Cell Cell(Runtime runtime)
    {
        string text = key.Text(runtime);
        return table.Table(runtime)[text];
    }

    public override Value Evaluate(Runtime runtime) => Scalar(Cell(runtime)).Value;

    public override Place Locate(Runtime runtime) => new(Scalar(Cell(runtime)));

    public void Remove(Runtime runtime)
    {
        string text = key.Text(runtime);
        table.Table(runtime).Remove(text);
    }
}

internal sealed class SplitVariable(SplitMode mode) : Target
{
    public override Place Locate(Runtime runtime) => new(null, Place.FirstSplitMode - (int)mode);
}

internal sealed class Field(Expression index) : Target
{
    public override Place Locate(Runtime runtime) => new(null, Record.Index(index.Number(runtime)));

    public override Value Evaluate(Runtime runtime) => runtime.Record[Record.Index(index.Number(runtime))];

    public override double Number(Runtime runtime) => runtime.Record.Number(Record.Index(index.Number(runtime)));
}

internal sealed class FieldCount : Target
{
    public override Place Locate(Runtime runtime) => new(null, Place.FieldCount);
}
