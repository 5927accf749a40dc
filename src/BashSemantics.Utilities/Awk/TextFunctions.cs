namespace BashSemantics.Utilities.Awk;

/// <summary>The built-in functions on strings. Positions count characters from 1.</summary>
internal static class TextFunctions
{
    public static Value Length(Runtime runtime, Expression[] arguments)
    {
        Cell? cell = arguments is [Variable variable] ? variable.Cell(runtime) : null;
        if (cell?.Table is { } table)
        {
            return table.Count;
        }

        string text = arguments.Length == 0 ? runtime.Record.Text : runtime.Text(cell?.Value ?? arguments[0].Evaluate(runtime));
        return runtime.CharacterIndex.Count(text);
    }

    public static Value Substring(Runtime runtime, Expression[] arguments)
    {
        string text = arguments[0].Text(runtime);
        double first = arguments[1].Number(runtime);
        double length = arguments.Length > 2 ? arguments[2].Number(runtime) : int.MaxValue;
        long Count(double number) => number > 0 ? (long)Math.Min(number, int.MaxValue) : 0;
        int start = runtime.CharacterIndex.Offset(text, Count(first - 1));
        return length >= text.Length
            ? text[start..]
            : text.Substring(start, Characters.Offset(text.AsSpan(start), Count(length), runtime.Awk.Utf8));
    }

    public static Value Index(Runtime runtime, Expression[] arguments)
    {
        string text = runtime.Fold(arguments[0].Text(runtime));
        return Position(runtime, text, text.IndexOf(runtime.Fold(arguments[1].Text(runtime)), StringComparison.Ordinal));
    }

    public static Value Split(Runtime runtime, Expression[] arguments)
    {
        string text = arguments[0].Text(runtime);
        if (arguments is [_, _, RegexConstant { Pattern: not "" } regex, ..])
        {
            return Fill(runtime, arguments, text, new Splitter(regex.Regex(runtime)), keepsEnds: false);
        }

        Value separator = arguments switch
        {
            [_, _, RegexConstant, ..] => "",
            [_, _, var given, ..] => given.Evaluate(runtime),
            _ => runtime.Splitting[SplitMode.Separator],
        };
        Splitter splitter = separator.IsPattern
            ? new Splitter(runtime.Regexes.Get(separator.Text!))
            : new Splitter(runtime, runtime.Text(separator), atNewlines: false);
        return Fill(runtime, arguments, text, splitter, keepsEnds: false);
    }

    public static Value SplitByPattern(Runtime runtime, Expression[] arguments)
    {
        string text = arguments[0].Text(runtime);
        RegexMatcher matcher = arguments.Length > 2
            ? arguments[2].Regex(runtime)
            : runtime.Regexes.Get(runtime.Text(runtime.Splitting[SplitMode.Pattern]));
        return Fill(runtime, arguments, text, new PatternFinder(matcher, runtime.Awk.Utf8), keepsEnds: text != "");
    }

    public static Value Match(Runtime runtime, Expression[] arguments)
    {
        string text = arguments[0].Text(runtime);
        RegexMatcher matcher = arguments[1].Regex(runtime);
        Table? table = arguments.Length > 2 ? BuiltinLibrary.TableOf(arguments[2], runtime) : null;
        Span<int> groups = table is null ? stackalloc int[2] : new int[2 * (matcher.GroupCount + 1)];
        bool found = matcher.Match<char>(text, 0, groups);
        table?.Clear();
        for (int i = 0; found && table is not null && i <= matcher.GroupCount; i++)
        {
            if (groups[2 * i] >= 0)
            {
                string part = text[groups[2 * i]..groups[(2 * i) + 1]];
                string prefix = i + runtime.Text(runtime.Global("SUBSEP").Value);
                table[i].Value = Value.FromInput(part);
                table[prefix + "start"].Value = Position(runtime, text, groups[2 * i]);
                table[prefix + "length"].Value = Characters.Count(part, runtime.Awk.Utf8);
            }
        }

        runtime.MatchLength.Value = found ? Characters.Count(text.AsSpan(groups[0]..groups[1]), runtime.Awk.Utf8) : -1;
        return runtime.MatchStart.Value = Position(runtime, text, found ? groups[0] : -1);
    }

    public static Value Substitute(Runtime runtime, Expression[] arguments, bool all)
    {
        RegexMatcher matcher = arguments[0].Regex(runtime);
        string replacement = arguments[1].Text(runtime);
        Place place;
        if (arguments.Length < 3)
        {
            place = default;
        }
        else if (arguments[2] is Target target)
        {
            place = target.Locate(runtime);
        }
        else
        {
            place = new Place(new Cell { Value = arguments[2].Evaluate(runtime) });
        }

        string text = runtime.Text(place.Get(runtime));
        int count = Replace(runtime, matcher, ref text, replacement, all ? 0 : 1, withGroups: false);
        if (count > 0)
        {
            place.Set(runtime, text);
        }

        return count;
    }

    public static Value GeneralSubstitute(Runtime runtime, Expression[] arguments)
    {
        RegexMatcher matcher = arguments[0].Regex(runtime);
        string replacement = arguments[1].Text(runtime);
        Value how = arguments[2].Evaluate(runtime);
        string text = arguments.Length > 3 ? arguments[3].Text(runtime) : runtime.Record.Text;
        Replace(runtime, matcher, ref text, replacement, how.Text is ['g' or 'G', ..] ? 0 : Math.Max(1, (int)how.Number), withGroups: true);
        return text;
    }

    /// <param name="keepsEnds">Whether what precedes the first field and follows the last are separators even when empty.</param>
    private static int Fill(Runtime runtime, Expression[] arguments, string text, IFieldFinder finder, bool keepsEnds)
    {
        Table fields = BuiltinLibrary.TableOf(arguments[1], runtime);
        Table? separators = arguments.Length > 3 ? BuiltinLibrary.TableOf(arguments[3], runtime) : null;
        if (fields == separators)
        {
            throw new UtilityException("fatal: cannot use the same array for the fields and the separators");
        }

        fields.Clear();
        separators?.Clear();
        int previousEnd = 0;
        for (int position = 0; finder.TryNext(text, fields.Count, ref position, out int start, out int end); previousEnd = end)
        {
            if (keepsEnds || start > 0 || fields.Count > 0)
            {
                separators?[fields.Count].Value = Value.FromInput(text[previousEnd..start]);
            }

            fields[fields.Count + 1].Value = Value.FromInput(text[start..end]);
        }

        if (keepsEnds || previousEnd < text.Length)
        {
            separators?[fields.Count].Value = Value.FromInput(text[previousEnd..]);
        }

        return fields.Count;
    }

    private static int Position(Runtime runtime, string text, int offset) =>
        offset < 0 ? 0 : Characters.Count(text.AsSpan(0, offset), runtime.Awk.Utf8) + 1;

    /// <summary>Replaces one occurrence, or all if that is 0, and returns how many it met.</summary>
    private static int Replace(Runtime runtime, RegexMatcher matcher, ref string text, string replacement, int occurrence, bool withGroups)
    {
        Span<int> groups = stackalloc int[withGroups ? 20 : 2];
        groups.Fill(-1);
        StringBuilder? result = null;
        int count = 0, copied = 0;
        var matches = new MatchWalk(matcher, runtime.Awk.Utf8);
        while ((occurrence == 0 || count < occurrence) && matches.TryNext<char>(text, groups))
        {
            if (++count >= occurrence)
            {
                (result ??= new StringBuilder(text.Length + 16)).Append(text, copied, groups[0] - copied);
                Expand(result, replacement, text, groups);
                copied = groups[1];
            }
        }

        text = result?.Append(text, copied, text.Length - copied).ToString() ?? text;
        return count;
    }

    private static void Expand(StringBuilder result, string replacement, string text, ReadOnlySpan<int> groups)
    {
        bool withGroups = groups.Length > 2;
        for (int at = 0; at < replacement.Length; at++)
        {
            // In sub and gsub, backslashes are special only on the way to an ampersand.
            (int group, int skipped) = replacement.AsSpan(at) switch
            {
                ['&', ..] => (0, 0),
                ['\\', >= '0' and <= '9' and var digit, ..] when withGroups => (digit - '0', 1),
                ['\\', _, ..] when withGroups => (-1, 1),
                ['\\', '&', ..] or ['\\', '\\', '&', ..] or ['\\', '\\', '\\', '&' or '\\', ..] => (-1, 1),
                ['\\', '\\', ..] when at >= 2 && replacement.AsSpan(at - 2, 2) is @"\\" => (-1, 1),
                _ => (-1, 0),
            };
            at += skipped;
            (int start, int end) = group < 0 ? (at, at + 1) : (groups[2 * group], groups[(2 * group) + 1]);
            result.Append(group < 0 ? replacement : text, Math.Max(0, start), end - start);
        }
    }
}
