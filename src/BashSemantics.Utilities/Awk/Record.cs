namespace BashSemantics.Utilities.Awk;

/// <summary><c>$0</c> and its fields. It splits only as far as the script looks, and joins only when the whole is asked for.</summary>
internal sealed class Record(Runtime runtime)
{
    private const int MostFields = 1 << 26;

    /// <summary>A part of the text, until the field is assigned and <c>Start</c> is negative.</summary>
    private struct Slot
    {
        public int Start, End;
    }

    private Slot[] slots = new Slot[16];
    private Value[] assigned = [];
    private string text = "";
    private string? joined;
    private IFieldFinder? finder;
    private int count, position;
    private bool complete = true, isString;

    /// <summary>What <c>OFS</c> was when a field last changed; null while the text is as it was read.</summary>
    private string? joiner;

    public string Text
    {
        get => joiner is null ? text : joined ??= Join();
        set
        {
            // A change of FS applies from the next record on.
            finder = runtime.Splitting.Finder;
            isString = false;
            text = value;
            joiner = null;
            count = 0;
            position = 0;
            complete = false;
        }
    }

    public int Count
    {
        get
        {
            SplitTo(int.MaxValue);
            return count;
        }

        set
        {
            Reserve(Math.Max(Count, value <= MostFields ? value : throw new UtilityException("fatal: too many fields")));
            if (assigned.Length < slots.Length)
            {
                Array.Resize(ref assigned, slots.Length);
            }

            slots.AsSpan(count, Math.Max(0, value - count)).Clear();
            count = value;
            joined = null;
            joiner = runtime.Text(runtime.OutputFieldSeparator.Value);
        }
    }

    public Value this[int index]
    {
        get
        {
            if (index == 0)
            {
                return isString ? Text : Value.FromInput(Text);
            }

            if (!SplitTo(index))
            {
                return Value.FromInput("");
            }

            Slot slot = slots[index - 1];
            return slot.Start >= 0 ? Value.FromInput(text[slot.Start..slot.End]) : assigned[index - 1];
        }

        set
        {
            if (index == 0)
            {
                Text = runtime.Text(value);
                isString = !value.IsNumeric(out _);
                return;
            }

            Count = Math.Max(Count, index);
            slots[index - 1].Start = -1;
            assigned[index - 1] = value;
        }
    }

    public static int Index(double number)
    {
        if (number <= -1 || double.IsNaN(number))
        {
            throw NegativeIndex(number);
        }

        return (int)Math.Min(number, int.MaxValue);
    }

    public double Number(int index) =>
        index > 0 && SplitTo(index) && slots[index - 1] is { Start: >= 0 } slot
            ? FloatText.ParsePrefix(text.AsSpan(slot.Start..slot.End), out _)
            : this[index].Number;

    private static UtilityException NegativeIndex(double number) => new($"fatal: attempt to access field {((long)number).Text()}");

    private bool SplitTo(int index)
    {
        while (count < index && !complete)
        {
            Reserve(count + 1);
            complete = !finder!.TryNext(text, count, ref position, out slots[count].Start, out slots[count].End);
            if (!complete)
            {
                count++;
            }
        }

        return count >= index;
    }

    private void Reserve(int size)
    {
        if (size > slots.Length)
        {
            Array.Resize(ref slots, Math.Max(size, 2 * slots.Length));
        }
    }

    private string Join()
    {
        var result = new StringBuilder(text.Length + 16);
        for (int i = 0; i < count; i++)
        {
            result.Append(i == 0 ? null : joiner)
                .Append(slots[i].Start < 0 ? runtime.Text(assigned[i]) : text.AsSpan(slots[i].Start..slots[i].End));
        }

        return result.ToString();
    }
}
