namespace BashSemantics.Utilities.Diff;

/// <summary>Turns two documents into hunks of changes, leaving out what the flags say to ignore.</summary>
internal sealed class Comparer(Utility diff, Document before, Document after)
{
    private readonly Dictionary<string, int> numbers = [];
    private readonly string? spaces = diff.Options.Last("w") ?? diff.Options.Last("b") ?? diff.Options.Last("Z");
    private readonly bool ignoresCase = diff.Options.Has("i"), ignoresBlank = diff.Options.Has("B");
    private readonly PosixRegex? ignored = diff.Options.Has("I")
        ? PosixRegex.CompileAny(diff.Options.Values("I").ToArray(), diff.LocaleFlags)
        : null;

    public List<List<Change>> Hunks(int context, bool separate)
    {
        List<List<Change>> hunks = [];
        foreach (Change change in EditScript.Between([.. before.Lines.Select(Number)], [.. after.Lines.Select(Number)], context,
            diff.Cancellation))
        {
            if (separate || hunks.Count == 0 || change.OldStart - hunks[^1][^1].OldEnd >= (Matters(change) ? (2 * context) + 1 : context))
            {
                hunks.Add([]);
            }

            hunks[^1].Add(change);
        }

        return hunks.FindAll(hunk => hunk.Exists(Matters));
    }

    private bool Matters(Change change) =>
        !before.Lines[change.OldStart..change.OldEnd].Concat(after.Lines[change.NewStart..change.NewEnd]).All(line =>
            (ignoresBlank && Simplify(line) is "" or "\n") || (ignored?.Match(line.TrimEnd('\n'), 0, [], diff.Cancellation) ?? false));

    /// <summary>Lines that count as equal get the same number.</summary>
    private int Number(string line)
    {
        string key = Simplify(line);
        return numbers.TryGetValue(key, out int number) ? number : numbers[key] = numbers.Count;
    }

    private string Simplify(string line)
    {
        if (ignoresCase)
        {
            line = Characters.ChangeCase(line, upper: false, utf8: false);
        }

        if (spaces is null)
        {
            return line;
        }

        char[] blanks = [' ', '\t', '\n', '\v', '\f', '\r'];
        line = line.TrimEnd(blanks);
        return spaces == "Z" ? line
            : (spaces == "b" && line.IndexOfAny(blanks) == 0 ? " " : "")
            + string.Join(spaces == "b" ? " " : "", line.Split(blanks, StringSplitOptions.RemoveEmptyEntries));
    }
}
