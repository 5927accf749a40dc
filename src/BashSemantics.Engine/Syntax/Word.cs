namespace BashSemantics.Engine.Syntax;

/// <summary>
/// A word as written, less its line continuations. Parsing only finds where it ends, so defining a library is cheap;
/// <see cref="WordParser"/> takes it apart when it first runs.
/// </summary>
internal sealed class Word(string text)
{
    public string Text { get; } = text;

    /// <summary>Each outermost <c>$(...)</c>, <c>&lt;(...)</c> and <c>&gt;(...)</c> that was parsed with the word, in order.</summary>
    public EmbeddedCommand[]? Commands { get; init; }

    /// <summary>For <c>name=(...)</c>, the words inside. <see cref="Text"/> then has them joined by single spaces.</summary>
    public Word[]? Elements { get; init; }

    /// <summary>A stretch of the word as a word of its own.</summary>
    public Word Slice(int start, int end)
    {
        ListBuffer<EmbeddedCommand> inside = default;
        foreach (EmbeddedCommand command in Commands ?? [])
        {
            if (command.Start >= start && command.End < end)
            {
                inside.Add(command.MovedBy(-start));
            }
        }

        return new Word(Text[start..end]) { Commands = inside.Count > 0 ? inside.TakeFrom(0) : null };
    }

    public override string ToString() => Text;
}

/// <summary>A command inside a word's text, from the character after its <c>(</c> to the position of its <c>)</c>.</summary>
internal readonly record struct EmbeddedCommand(int Start, int End, Command Command)
{
    /// <summary>Bash prints it as written, not from its tree: <c>$((a) )</c>, and one in a pattern's group as in <c>@($(a))</c>.</summary>
    public bool PrintsAsWritten { get; init; }

    /// <summary>If set, the tree to print, since <see cref="Command"/> may have aliases expanded.</summary>
    public Command? WithoutAliases { get; init; }

    public EmbeddedCommand MovedBy(int distance) => this with { Start = Start + distance, End = End + distance };
}
