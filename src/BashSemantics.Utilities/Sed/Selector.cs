namespace BashSemantics.Utilities.Sed;

/// <summary>Decides whether an instruction's addresses take the current line.</summary>
internal sealed class Selector
{
    private RegexMatcher? lastUsed;

    /// <summary>An empty expression stands for the one that ran last, whichever that was.</summary>
    public RegexMatcher Use(RegexMatcher? pattern) =>
        lastUsed = pattern ?? lastUsed ?? throw new UtilityException("no previous regular expression");

    public bool Selects(Instruction instruction, LineSource source, ReadOnlySpan<byte> line)
    {
        Address first = instruction.First!;
        Address? last = instruction.Last;
        long number = source.Number;
        if (last is null)
        {
            return Matches(first, source, line);
        }

        bool counted = last.Kind is AddressKind.Line or AddressKind.LinesAfter or AddressKind.NextMultiple;
        if (instruction.InRange)
        {
            instruction.InRange = counted ? number < instruction.RangeEnd : !Matches(last, source, line);
            return last.Kind != AddressKind.Line || number <= instruction.RangeEnd;
        }

        // `n` or `d` may have kept the first line of `2,4` from this instruction; the range then opens late.
        if (first.Kind == AddressKind.Line ? instruction.RangeWasOpened || number < first.Number : !Matches(first, source, line))
        {
            return false;
        }

        instruction.RangeWasOpened = true;
        instruction.RangeEnd = last.Kind switch
        {
            AddressKind.LinesAfter => number + Math.Min(last.Number, long.MaxValue - number),

            // `2,~2` goes on to line 4.
            AddressKind.NextMultiple when last.Number > 0 => number - (number % last.Number) + last.Number,
            _ => last.Number,
        };
        instruction.InRange = counted ? number < instruction.RangeEnd : last.Kind == AddressKind.Pattern || !Matches(last, source, line);
        return first.Kind != AddressKind.Line || last.Kind != AddressKind.Line || number == first.Number || number <= last.Number;
    }

    private bool Matches(Address address, LineSource source, ReadOnlySpan<byte> line) => address.Kind switch
    {
        AddressKind.Pattern => Use(address.Pattern).IsMatch(line),
        AddressKind.Line => source.Number == address.Number,
        AddressKind.Step => source.Number >= address.Number && (source.Number - address.Number) % address.Step == 0,
        _ => source.IsLast,
    };
}
