namespace BashSemantics.Utilities.Diff;

/// <summary><c>cmp</c>: finds the bytes in which two files differ.</summary>
internal sealed class Cmp() : Utility("b|print-bytes s|silent|quiet l|verbose n|bytes= i|ignore-initial=", troubleStatus: 2)
{
    public override void ReportUnreadable(string name, Errno error, bool opening) =>
        throw new UtilityException(Options.Has("s") && opening ? null : $"{name}: {error.Message()}");

    protected override void Run()
    {
        RequireOperands(1, 4);
        using Input left = RequireInput(Operands[0]), right = RequireInput(Operands.ElementAtOrDefault(1) ?? "-");
        string[] skips = Options.Value("i")?.Split(':') ?? [Operands.ElementAtOrDefault(2) ?? "0", Operands.ElementAtOrDefault(3) ?? "0"];
        long Skip(string text)
        {
            if (!Numbers.TryParseSize(text, out long count))
            {
                throw UtilityException.Usage($"invalid --ignore-initial value '{text}'");
            }

            return count;
        }

        left.Skip(Skip(skips[0]));
        right.Skip(Skip(skips[^1]));
        if (left.File != right.File)
        {
            Compare(left, right, NumberOption("n", long.MaxValue, "invalid --bytes value"));
        }
    }

    private string Show(byte value) => Convert.ToString(value, 8).PadLeft(3) + (Options.Has("b") ? " " + Escapes.WithCaret(value) : "");

    private void Compare(Input left, Input right, long limit)
    {
        long Size(Input input) => input.File.Status is { Kind: FileKind.Regular } status ? status.Size : long.MaxValue;
        int width = Math.Min(limit, Math.Min(Size(left), Size(right))).Text().Length;
        long offset = 0;
        long lines = 0;
        bool atLineStart = true;
        while (offset < limit && !left.AtEnd && !right.AtEnd)
        {
            int available = (int)Math.Min(limit - offset, Math.Min(left.Buffered.Length, right.Buffered.Length));
            int same = left.Buffered[..available].CommonPrefixLength(right.Buffered);
            Span<byte> passed = left.Take(Math.Max(same, 1));
            byte other = right.Take(passed.Length)[0];
            offset += passed.Length;
            if (same == 0)
            {
                Status = 1;
            }

            if (same == 0 && !Options.Has("l"))
            {
                if (!Options.Has("s"))
                {
                    string bytes = Options.Has("b") ? $" is {Show(passed[0])} {Show(other)}" : "";
                    string unit = Utf8 || bytes != "" ? "byte" : "char";
                    Out.WriteLine($"{left.Name} {right.Name} differ: {unit} {offset}, line {lines + 1}{bytes}");
                }

                return;
            }

            if (same == 0)
            {
                Out.WriteLine($"{offset.Text().PadLeft(width)} {Show(passed[0]).PadRight(Options.Has("b") ? 8 : 0)} {Show(other)}");
            }

            lines += passed.Count((byte)'\n');
            atLineStart = passed[^1] == '\n';
        }

        if (offset < limit && left.AtEnd != right.AtEnd)
        {
            string place = offset switch
            {
                0 => "which is empty",
                _ when Options.Has("l") => $"after byte {offset}",
                _ when atLineStart => $"after byte {offset}, line {lines}",
                _ => $"after byte {offset}, in line {lines + 1}",
            };
            throw new UtilityException(Options.Has("s") ? null : $"EOF on {(left.AtEnd ? left : right).Name} {place}", 1);
        }
    }
}
