namespace BashSemantics.Utilities.Awk;

internal enum SplitMode { Separator, Widths, Pattern }

/// <summary>Finds the fields of a text one at a time.</summary>
internal interface IFieldFinder
{
    /// <summary>Start with <paramref name="position"/> at 0. <paramref name="index"/> is how many have been found.</summary>
    bool TryNext(string text, int index, ref int position, out int start, out int end);
}

/// <summary><c>FS</c>, <c>FIELDWIDTHS</c> and <c>FPAT</c>, of which the last to be assigned splits the records.</summary>
internal sealed class Splitting(Runtime runtime)
{
    private readonly Value[] values = [" ", "", "[^[:space:]]+"];
    private SplitMode mode;
    private IFieldFinder? finder;
    private bool paragraphs, ignoresCase;

    public static string[] VariableNames { get; } = ["FS", "FIELDWIDTHS", "FPAT"];

    public string ModeName => VariableNames[(int)mode];

    public IFieldFinder Finder
    {
        get
        {
            bool inParagraphs = runtime.RecordSeparator.Value.Text is "";
            if (finder is null || inParagraphs != paragraphs || runtime.Regexes.IgnoresCase != ignoresCase)
            {
                ignoresCase = runtime.Regexes.IgnoresCase;
                paragraphs = inParagraphs;
                finder = CreateFinder();
            }

            return finder;
        }
    }

    public Value this[SplitMode which]
    {
        get => values[(int)which];
        set
        {
            values[(int)which] = value;
            mode = which;

            // Bad widths are reported at once.
            finder = which == SplitMode.Widths ? CreateFinder() : null;
            runtime.FindGlobal("PROCINFO")?.Table?["FS"].Value = ModeName;
        }
    }

    private IFieldFinder CreateFinder()
    {
        string text = runtime.Text(this[mode]);
        return mode switch
        {
            SplitMode.Widths => new WidthFinder(text, runtime.Awk.Utf8),
            SplitMode.Pattern => new PatternFinder(runtime.Regexes.Get(text), runtime.Awk.Utf8),
            _ => new Splitter(runtime, text, paragraphs),
        };
    }
}

/// <summary>Fields of fixed widths, each written <c>[skip:]width</c>. The last may be <c>*</c>, for the rest.</summary>
internal sealed class WidthFinder : IFieldFinder
{
    private readonly List<(long Skip, long Width)> columns = [];
    private readonly bool utf8;

    public WidthFinder(string widths, bool utf8)
    {
        this.utf8 = utf8;
        string[] words = widths.Split([' ', '\t'], StringSplitOptions.RemoveEmptyEntries);
        foreach (string word in words)
        {
            string[] parts = word.Split(':', 2);
            long skip = 0, width = int.MaxValue;
            bool isRest = parts[^1] == "*" && columns.Count == words.Length - 1;
            if ((parts.Length == 2 && !Numbers.TryParse(parts[0], out skip)) || !(isRest || Numbers.TryParse(parts[^1], out width))
                || skip < 0 || width <= 0)
            {
                throw new UtilityException($"fatal: invalid FIELDWIDTHS value, for field {columns.Count + 1}, near `{word}'");
            }

            columns.Add((skip, width));
        }
    }

    public bool TryNext(string text, int index, ref int position, out int start, out int end)
    {
        start = end = position;
        if (index >= columns.Count || position >= text.Length)
        {
            return false;
        }

        start += Characters.Offset(text.AsSpan(start), columns[index].Skip, utf8);
        position = end = start + Characters.Offset(text.AsSpan(start), columns[index].Width, utf8);
        return true;
    }
}

/// <summary>Fields that are the matches of a pattern. An empty match right after a field is none.</summary>
internal sealed class PatternFinder(RegexMatcher matcher, bool utf8) : IFieldFinder
{
    public bool TryNext(string text, int index, ref int position, out int start, out int end)
    {
        start = end = position;
        Span<int> bounds = [0, 0];
        if (position >= text.Length || !matcher.Match<char>(text, position, bounds))
        {
            return false;
        }

        if (index > 0 && bounds[1] == position
            && !matcher.Match<char>(text, position + Characters.Offset(text.AsSpan(position), 1, utf8), bounds))
        {
            return false;
        }

        start = bounds[0];
        position = end = bounds[1];
        return true;
    }
}
