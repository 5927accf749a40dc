using BashSemantics.Utilities.Time;

namespace BashSemantics.Utilities.Diff;

/// <summary>Compares the contents of two files, and reports in the style that the flags ask for.</summary>
internal sealed class FileDiff
{
    private enum Style { Normal, Unified, Context, Ed, Rcs, SideBySide, Merged }

    private readonly Utility diff;
    private readonly Options options;
    private readonly DiffPrinter printer;
    private readonly Style style;
    private readonly int context;

    public FileDiff(Utility diff)
    {
        this.diff = diff;
        options = diff.Options;
        printer = new DiffPrinter(diff);
        Style[] asked = [.. options.Given.Select(given => StyleOf(given.Flag)).OfType<Style>().Distinct()];
        style = asked switch
        {
            [] => options.Has("p") ? Style.Context : Style.Normal,
            [var only] => only,
            _ => throw UtilityException.Usage("conflicting output style options"),
        };
        if (style is Style.Unified or Style.Context)
        {
            string flag = options.Last("U", "unified", "C", "context", "#") ?? "U";
            context = (int)Math.Min(diff.NumberOption(flag, 3, "invalid context length"), 1 << 29);
        }
    }

    /// <summary>These styles show files that are the same too.</summary>
    private bool ShowsCommonLines => style is Style.SideBySide or Style.Merged && !options.Has("q");

    /// <summary>Returns whether they differ. A status is null for a file that is absent and counts as empty.</summary>
    public bool Compare(string left, FileStatus? first, string right, FileStatus? second, bool nested)
    {
        if (Load(left, first, 0) is not { } before || (left == right ? before : Load(right, second, 1)) is not { } after)
        {
            return false;
        }

        bool binary = !options.Has("a") && (before.IsBinary || after.IsBinary);
        bool differ = !before.Bytes.SequenceEqual(after.Bytes);
        bool settled = binary || (options.Has("q") && !options.HasAny("b", "B", "E", "i", "I", "w", "Z"));
        if (!settled && (differ || ShowsCommonLines))
        {
            differ = CompareLines(before, after, nested);
        }

        if (differ && (binary || options.Has("q")))
        {
            diff.Out.WriteLine($"{(options.Has("q") ? "Files" : "Binary files")} {before.Name} and {after.Name} differ");
        }
        else if (!differ && options.Has("s"))
        {
            diff.Out.WriteLine($"Files {before.Name} and {after.Name} are identical");
        }

        return differ;
    }

    private static Style? StyleOf(string flag) => flag switch
    {
        "normal" => Style.Normal,
        "u" or "U" or "unified" => Style.Unified,
        "c" or "C" or "context" => Style.Context,
        "e" => Style.Ed,
        "n" => Style.Rcs,
        "y" => Style.SideBySide,
        _ => MergeWriter.Flags.Contains(flag) ? Style.Merged : null,
    };

    private static string ShowName(string path) =>
        path.Any(c => c is <= ' ' or '"' or '\\') ? PathQuoting.Apply(path, QuotingStyle.C, utf8: false) : path;

    private Document? Load(string path, FileStatus? status, int side)
    {
        using Input? input = status is null ? null : diff.OpenInput(path);
        ReadOnlyMemory<byte> content = input?.TakeRest() ?? default;
        if (status is not null && input is not { Failed: false })
        {
            return null;
        }

        if (options.Has("strip-trailing-cr"))
        {
            content = ByteString.ToBytes(ByteString.FromBytes(content.Span).Replace("\r\n", "\n"));
        }

        string? label = options.Values("L").ElementAtOrDefault(side);
        string? heading = label;
        if (label is null && style is Style.Unified or Style.Context)
        {
            string timeFormat = style == Style.Context && !diff.Utf8 ? "%a %b %e %T %Y" : Moment.FullFormat;
            heading = $"{ShowName(path)}\t{Moment.FromFileTime(status?.Modified ?? 0).Format(timeFormat, diff.Zone)}";
        }

        return new Document(label ?? path, heading ?? "", content);
    }

    private bool CompareLines(Document before, Document after, bool nested)
    {
        var comparer = new Comparer(diff, before, after, printer.TabSize);
        long horizon = diff.NumberOption("horizon-lines", 0, "invalid horizon length");
        List<Change> all = comparer.Changes((int)Math.Clamp(horizon, context, 1 << 29));
        List<Change> changes = all.FindAll(comparer.Matters);
        if (options.Has("q") || (changes.Count == 0 && !ShowsCommonLines))
        {
            return changes.Count > 0;
        }

        if (nested)
        {
            IEnumerable<string> flags =
                diff.Call.Arguments.Skip(1).Where(word => !diff.Operands.Contains(word)).Select(PathQuoting.QuotedIfNeeded);
            diff.Out.WriteLine(string.Join(' ', ["diff", .. flags, ShowName(before.Name), ShowName(after.Name)]));
        }

        var writer = new HunkWriter(diff, printer, before, after);
        switch (style)
        {
            case Style.Unified or Style.Context:
                writer.WriteWithContext(comparer.Hunks(all, context), context, style == Style.Unified);
                break;
            case Style.SideBySide:
                new SideBySideWriter(diff, printer).Write(before, after, changes);
                break;
            case Style.Merged:
                new MergeWriter(diff, printer, before, after).Write(changes);
                break;
            case Style.Ed:
                changes.Reverse();
                changes.ForEach(writer.WriteForEd);
                break;
            default:
                changes.ForEach(style == Style.Rcs ? writer.WriteForRcs : writer.WriteNormal);
                break;
        }

        return changes.Count > 0;
    }
}
