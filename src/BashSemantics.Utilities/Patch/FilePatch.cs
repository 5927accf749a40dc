namespace BashSemantics.Utilities.Patch;

/// <summary>A line with its newline, if it has one. The mark is a space, <c>-</c> or <c>+</c>.</summary>
internal sealed record PatchLine(char Mark, string Text);

/// <param name="OldStart">How many lines come before it.</param>
/// <param name="Heading">What followed the line numbers.</param>
internal sealed record Hunk(int OldStart, int NewStart, List<PatchLine> Lines, string Heading = "")
{
    public List<string> Old => [.. Lines.Where(line => line.Mark != '+').Select(line => line.Text)];

    public int NewCount => Lines.Count(line => line.Mark != '-');

    public int ContextBefore => Lines.TakeWhile(line => line.Mark == ' ').Count();

    public int ContextAfter => Lines.Count - 1 - Lines.FindLastIndex(line => line.Mark != ' ');

    public Hunk Reversed() => new(
        NewStart, OldStart, Lines.ConvertAll(line => line with { Mark = line.Mark switch { '-' => '+', '+' => '-', _ => ' ' } }), Heading);

    /// <summary>In the unified format, with the removals of each change before its additions.</summary>
    public string Show(int shift)
    {
        static string Range(int start, int count) => count switch { 0 => $"{start},0", 1 => $"{start + 1}", _ => $"{start + 1},{count}" };
        var text = new StringBuilder($"@@ -{Range(OldStart + shift, Old.Count)} +{Range(NewStart + shift, NewCount)} @@{Heading}\n");
        int group = 0;
        foreach ((PatchLine line, _) in Lines.Select(line => (line, Group: line.Mark == ' ' ? ++group : group)).ToList()
            .OrderBy(item => (item.Group, " -+".IndexOf(item.line.Mark))))
        {
            text.Append(line.Mark).Append(line.Text).Append(line.Text.EndsWith('\n') ? "" : "\n\\ No newline at end of file\n");
        }

        return text.ToString();
    }
}

/// <summary>One side of a file's header.</summary>
/// <param name="Stamp">The tab and the time after the name, if any.</param>
internal sealed record PatchSide(string? Name = null, string Stamp = "")
{
    public bool IsAbsent { get; init; }

    public UnixFileMode? Mode { get; init; }
}

/// <summary>The changes to one file.</summary>
internal sealed record FilePatch(PatchSide Old, PatchSide New, List<Hunk> Hunks)
{
    public string? IndexName { get; init; }

    /// <summary>From git's header: <c>renamed</c> or <c>copied</c>, if the file is.</summary>
    public string? Movement { get; init; }

    /// <summary>What git's header asks for and cannot be done, if anything.</summary>
    public string? Unsupported { get; init; }

    public FilePatch Reversed() => this with { Old = New, New = Old, Hunks = Hunks.ConvertAll(hunk => hunk.Reversed()) };
}
