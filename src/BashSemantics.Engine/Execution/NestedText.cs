using BashSemantics.Engine.State;
using BashSemantics.Engine.Syntax;

namespace BashSemantics.Engine.Execution;

/// <summary>Text that a running command hands to the <see cref="Evaluator"/>.</summary>
/// <param name="Label">What a syntax error names after the file, such as <c>eval</c>.</param>
internal readonly record struct NestedText(string Text, string? Label, int FirstLine)
{
    /// <summary>Where the text is in a file, if it is in one.</summary>
    public SourceMap? Origin { get; init; }

    /// <summary>Whether its lines go into the history, as those that <c>fc</c> has had edited do.</summary>
    public bool IsRecorded { get; init; }

    public Parser Open(Shell shell) => new(Text, shell, FirstLine, Origin);

    /// <summary>What the text compiled to before, if it was one command and would be read in the same way now.</summary>
    public Node? FindCompiled(Shell shell)
    {
        Reading reading = ReadingIn(shell);
        return shell.Plans.Find<Compiled>(Text, reading.Variant) is { } known && known.Reading == reading ? known.Node : null;
    }

    /// <summary>Call it before the command runs, which may change how text is read.</summary>
    public void Remember(Shell shell, Node node)
    {
        Reading reading = ReadingIn(shell);
        shell.Plans.Add(Text, reading.Variant, new Compiled(reading, node));
    }

    private Reading ReadingIn(Shell shell) => new(
        FirstLine, Origin, shell.Is(Shopt.Expand_Aliases) ? shell.Aliases : null,
        shell.Is(Shopt.ExtGlob), shell.Is(SetOptions.Posix), shell.LacksUnicode,
        shell.Compatibility);

    /// <summary>All that decides, beside the text, what it parses to.</summary>
    private readonly record struct Reading(
        int Line, SourceMap? Origin, AssociativeArray? Aliases, bool ExtendedGlob, bool Posix, bool LacksUnicode, int Compatibility)
    {
        public int Variant => Line + (Origin?.GetHashCode() ?? 0);

        // The generated comparison would need code that is not precompiled.
        public bool Equals(Reading other) => Line == other.Line && Origin == other.Origin && Aliases == other.Aliases
            && ExtendedGlob == other.ExtendedGlob && Posix == other.Posix && LacksUnicode == other.LacksUnicode
            && Compatibility == other.Compatibility;

        public override int GetHashCode() => Variant;
    }

    private sealed record Compiled(Reading Reading, Node Node);
}
