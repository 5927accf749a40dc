namespace BashSemantics.Utilities.Awk;

/// <summary>Where a value lives: a cell or, without one, a field. The default is <c>$0</c>.</summary>
internal readonly struct Place(Cell? cell, int field = 0)
{
    public const int FieldCount = -1;

    public Value Get(Runtime runtime)
    {
        if (cell is not null)
        {
            return cell.Value;
        }

        return field == FieldCount ? runtime.Record.Count : runtime.Record[field];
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

internal abstract class Variable(string name) : Target
{
    public abstract Cell Cell(Runtime runtime);

    public Table Table(Runtime runtime) => Cell(runtime).Table ?? Cell(runtime).AsTable(name);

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

internal sealed class Element(Variable table, Expression key) : Target
{
    public override Place Locate(Runtime runtime) => new(table.Table(runtime)[key.Text(runtime)]);
}

internal sealed class Field(Expression index) : Target
{
    public override Place Locate(Runtime runtime) => new(null, Record.Index(index.Number(runtime)));

    public override double Number(Runtime runtime) => runtime.Record.Number(Record.Index(index.Number(runtime)));
}

internal sealed class FieldCount : Target
{
    public override Place Locate(Runtime runtime) => new(null, Place.FieldCount);
}
