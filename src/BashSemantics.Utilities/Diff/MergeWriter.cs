namespace BashSemantics.Utilities.Diff;

/// <summary>Writes both files as one, by the formats for groups and lines, or with <c>-D</c> as input for the C preprocessor.</summary>
internal sealed class MergeWriter(Utility diff, DiffPrinter printer, Document before, Document after)
{
    private readonly Output output = printer.Output;
    private readonly string oldLine = LineFormat(diff, "old"), newLine = LineFormat(diff, "new"), sameLine = LineFormat(diff, "unchanged");

    public static string[] Flags =>
    [
        "D", "line-format", "old-line-format", "new-line-format", "unchanged-line-format", "old-group-format", "new-group-format",
        "changed-group-format", "unchanged-group-format",
    ];

    public void Write(List<Change> changes)
    {
        string? name = diff.Options.Value("D")?.Replace("%", "%%");
        string? Given(string kind, string conditional) => name is null ? diff.Options.Value($"{kind}-group-format") : conditional;
        string? changed = Given("changed", $"#ifndef {name}\n%<#else /* {name} */\n%>#endif /* {name} */\n");
        string removed = Given("old", $"#ifndef {name}\n%<#endif /* ! {name} */\n") ?? changed ?? "%<";
        string added = Given("new", $"#ifdef {name}\n%>#endif /* {name} */\n") ?? changed ?? "%>";
        string same = Given("unchanged", "%=") ?? "%=";
        int x = 0, y = 0;
        foreach (Change change in changes.Append(new Change(before.Count, before.Count, after.Count, after.Count)))
        {
            if (x < change.OldStart || y < change.NewStart)
            {
                WriteGroup(same, new Change(x, change.OldStart, y, change.NewStart));
            }

            if (change.Adds || change.Removes)
            {
                WriteGroup(change.Letter switch { 'a' => added, 'd' => removed, _ => changed ?? removed + added }, change);
            }

            x = change.OldEnd;
            y = change.NewEnd;
        }
    }

    private static string LineFormat(Utility diff, string kind) => diff.Options.LastValue($"{kind}-line-format", "line-format") ?? "%l\n";

    private static long? Measure(char letter, Change group)
    {
        (int start, int end) = char.IsUpper(letter) ? (group.NewStart, group.NewEnd) : (group.OldStart, group.OldEnd);
        return char.ToLowerInvariant(letter) switch
        {
            'e' => start,
            'f' => start + 1,
            'l' => end,
            'm' => end + 1,
            'n' => end - start,
            _ => null,
        };
    }

    /// <summary>Takes the <c>(A=B?</c> of a conditional, and tells whether the two are equal.</summary>
    private static bool? TakeCondition(string format, ref int at, Change group)
    {
        int next = at + 1;
        long? Operand(char then)
        {
            long? value = Numbers.Take(format, ref next) ?? (next < format.Length ? Measure(format[next++], group) : null);
            return next < format.Length && format[next++] == then ? value : null;
        }

        if (Operand('=') is not long first || Operand('?') is not long second)
        {
            return null;
        }

        at = next;
        return first == second;
    }

    /// <summary>Takes what follows a percent sign in both kinds of format: another, a quoted character, or a number.</summary>
    private static string TakeDirective(string format, ref int at, Func<char, long?> measure)
    {
        int next = at;
        FormatSpec spec = Directive.Take(format, ref next);
        string? text = null;
        if (spec.Conversion == '%')
        {
            text = "%";
        }
        else if (spec.Conversion == 'c' && format.AsSpan(next) is ['\'', var first, _, ..])
        {
            next += 2;
            char? character = first == '\\' ? Escapes.TakeDigits(format, ref next, 8, 3) : first;
            text = next < format.Length && format[next++] == '\'' ? character?.ToString() : null;
        }
        else if (spec.Conversion is 'd' or 'o' or 'x' or 'X' && next < format.Length && measure(format[next++]) is long value)
        {
            text = NumberFormat.Integer(value, spec with { Width = Math.Max(0, spec.Width) });
        }

        if (text is not null)
        {
            at = next;
        }

        return text ?? "%";
    }

    private void WriteGroup(string format, Change group)
    {
        int at = 0;
        WriteGroup(format, ref at, null, group, shown: true);
    }

    private void WriteGroup(string format, ref int at, char? end, Change group, bool shown)
    {
        LimitException.ProbeStack();
        while (at < format.Length && format[at++] is var c && c != end)
        {
            char next = c == '%' && at < format.Length ? format[at] : '\0';
            if (next == '(' && TakeCondition(format, ref at, group) is bool equal)
            {
                WriteGroup(format, ref at, ':', group, shown && equal);
                WriteGroup(format, ref at, ')', group, shown && !equal);
            }
            else if (next is '<' or '=' or '>')
            {
                at++;
                if (shown)
                {
                    WriteLines(next, group);
                }
            }
            else
            {
                string text = c == '%' ? TakeDirective(format, ref at, letter => Measure(letter, group)) : c.ToString();
                output.Write(shown ? text : "");
            }
        }
    }

    private void WriteLines(char kind, Change group)
    {
        string format = kind switch { '<' => oldLine, '>' => newLine, _ => sameLine };
        (Document document, int start, int end) = kind == '>'
            ? (after, group.NewStart, group.NewEnd)
            : (before, group.OldStart, group.OldEnd);
        for (int index = start; index < end; index++)
        {
            for (int at = 0; at < format.Length;)
            {
                char c = format[at++];
                if (c != '%')
                {
                    output.Write(c);
                }
                else if (format.AsSpan(at) is ['l' or 'L', ..])
                {
                    printer.WriteText(format[at++] == 'L' ? document[index] : document[index].TrimEnd((byte)'\n'));
                }
                else
                {
                    output.Write(TakeDirective(format, ref at, letter => letter == 'n' ? index + 1 : null));
                }
            }
        }
    }
}
