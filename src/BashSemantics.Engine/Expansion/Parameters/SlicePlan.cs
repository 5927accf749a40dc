using BashSemantics.Engine.State;

namespace BashSemantics.Engine.Expansion;

/// <summary><c>${x:offset:length}</c>, of a string, an array or the arguments.</summary>
internal sealed class SlicePlan(Parameter parameter, ArithmeticPlan offset, ArithmeticPlan? length, string? lengthText, bool quoted)
    : ParameterPlan(parameter, quoted)
{
    public override Name? Subject => Parameter.Variable;

    public override TextEdit Edit(ExpansionContext context, TextBuffer buffer) =>
        buffer.IsAscii ? Locate(context, buffer.Text.Length) ?? new TextEdit(0, 0) : base.Edit(context, buffer);

    protected override string EvaluateScalar(ExpansionContext context, ScalarParameter scalar)
    {
        if (context.FindBuffer(scalar.Variable) is { IsAscii: true } buffer)
        {
            return EvaluateIn(context, buffer).Text!;
        }

        return scalar.RequireText(context) is { } text ? SliceText(context, text) ?? "" : "";
    }

    protected override ParameterValue Evaluate(ExpansionContext context)
    {
        if (context.FindBuffer(Parameter.Variable) is { IsAscii: true } buffer)
        {
            return EvaluateIn(context, buffer);
        }

        Parameter resolved = Parameter.Resolve(context);
        if (resolved is AllElements elements && elements.Find(context) is { IsSet: true } variable)
        {
            if (variable.Array is { } array)
            {
                return new(null, SliceArray(context, array), elements.Joins);
            }

            return SliceText(context, variable.Text!) is { } slice ? new(slice) : new(null, Array.Empty<string>(), elements.Joins);
        }

        ParameterValue value = resolved.Require(context, Parameter);
        if (resolved is AllArguments)
        {
            return value with { List = SliceArguments(context, value.List) };
        }

        return value.Text is { } text ? new(SliceText(context, text) ?? "") : value;
    }

    /// <summary>Null if the offset lies outside.</summary>
    private string? SliceText(ExpansionContext context, string text)
    {
        int size = context.Characters.Length(text);
        return Locate(context, size) is { } kept ? context.Characters.Slice(text, size, kept.Start, kept.Length) : null;
    }

    /// <summary>The characters to keep, or null if the offset lies outside.</summary>
    private TextEdit? Locate(ExpansionContext context, int size)
    {
        long start = Start(context, size);
        if (start < 0)
        {
            return null;
        }

        long given = length?.Evaluate(context, Parameter) ?? size;
        long count = given < 0 ? size + given - start : Math.Min(given, size - start);
        return count < 0 ? throw Negative(context) : new TextEdit((int)start, (int)count);
    }

    /// <summary>An offset is an index, whatever the gaps. In an associative array, 0 and 1 both mean the first element.</summary>
    private ArraySegment<string> SliceArray(ExpansionContext context, ShellArray array)
    {
        long start = Start(context, array is IndexedArray { End: var end } ? end : array.Count + 1);
        if (start < 0 || array.Count == 0)
        {
            return Array.Empty<string>();
        }

        ArraySegment<string> rest = array is IndexedArray indexed
            ? indexed.ValuesFrom(start)
            : array.Values()[(int)Math.Max(0, start - 1)..];
        return rest.Count == 0 ? rest : Take(context, rest);
    }

    private ArraySegment<string> SliceArguments(ExpansionContext context, ArraySegment<string> arguments)
    {
        long start = Start(context, arguments.Count + 1);
        if (start < 0)
        {
            return Array.Empty<string>();
        }

        return Take(context, start == 0 ? (string[])[context.ScriptName, .. arguments] : arguments[((int)start - 1)..]);
    }

    /// <summary>The offset counted from the front, or -1 if it lies outside.</summary>
    private long Start(ExpansionContext context, long size)
    {
        long start = offset.Evaluate(context, Parameter);
        if (start < 0)
        {
            start += size;
        }
        return start < 0 || start > size ? -1 : start;
    }

    private ArraySegment<string> Take(ExpansionContext context, ArraySegment<string> values)
    {
        long count = length?.Evaluate(context, Parameter) ?? values.Count;
        return count < 0 ? throw Negative(context) : values[..(int)Math.Min(count, values.Count)];
    }

    private ShellAbortException Negative(ExpansionContext context) =>
        context.Abort($"{lengthText}: substring expression < 0", Fatality.Never);
}
