using System.Text;

namespace BashSemantics.Engine.Syntax;

/// <summary>
/// A word as written, less its line continuations and with <c>$'...'</c> decoded. Parsing only finds where it ends;
/// <see cref="WordParser"/> takes it apart when it first runs.
/// </summary>
internal sealed class Word(string text, WordDetails? details = null)
{
    public string Text { get; } = text;

    /// <summary>Whether the text is all there is to the word, so that it can stand for any equal one.</summary>
    public bool IsOnlyText => details is null;

    /// <summary>Each outermost <c>$(...)</c>, <c>&lt;(...)</c> and <c>&gt;(...)</c> that was parsed with the word, in order.</summary>
    public EmbeddedCommand[] Commands => details?.Commands ?? [];

    /// <summary>For <c>name=(...)</c>, the words inside. <see cref="Text"/> then has them joined by single spaces.</summary>
    public Word[]? Elements => details?.Elements;

    /// <summary>Where the text is in its file. Only a word that may hold a command has it.</summary>
    public SourceMap? Origin => details?.Origin;

    /// <summary>Joins stretches of one word, as braces do.</summary>
    public static Word Concat(Word[] pieces)
    {
        var text = new StringBuilder();
        List<EmbeddedCommand> commands = [];
        SourceMap? origin = null;
        foreach (Word piece in pieces)
        {
            foreach (EmbeddedCommand command in piece.Commands)
            {
                commands.Add(command.MovedBy(text.Length));
            }

            if (piece.Origin is not null)
            {
                (origin ??= new SourceMap()).Append(text.Length, piece.Origin, 0, piece.Text.Length);
            }

            text.Append(piece.Text);
        }

        return new Word(text.ToString(), new WordDetails([.. commands], null, origin));
    }

    /// <summary>A stretch of the word as a word of its own.</summary>
    public Word Slice(int start, int end)
    {
        if (details is null)
        {
            return new Word(Text[start..end]);
        }

        ListBuffer<EmbeddedCommand> inside = default;
        foreach (EmbeddedCommand command in Commands)
        {
            if (command.Start >= start && command.End < end)
            {
                inside.Add(command.MovedBy(-start));
            }
        }

        return new Word(Text[start..end], new WordDetails(inside.TakeFrom(0), null, Origin?.Slice(start, end)));
    }

    public override string ToString() => Text;
}

/// <summary>What few words have. <see cref="Word"/> describes each part.</summary>
internal sealed record WordDetails(EmbeddedCommand[]? Commands = null, Word[]? Elements = null, SourceMap? Origin = null);

internal enum SubstitutionKind
{
    /// <summary><c>$(...)</c></summary>
    Output,

    /// <summary><c>&lt;(...)</c> and <c>&gt;(...)</c></summary>
    Process,

    /// <summary><c>${ ...; }</c>, from bash 5.3</summary>
    InShell,

    /// <summary><c>${| ...; }</c>, whose value is what the commands leave in <c>REPLY</c></summary>
    Reply,
}

/// <summary>A command inside a word's text, from the character after its opening bracket to its closing one.</summary>
/// <param name="Line">The line on which its text starts.</param>
internal readonly record struct EmbeddedCommand(int Start, int End, Command Command, int Line, SubstitutionKind Kind)
{
    /// <summary>Bash prints it as written, not from its tree: <c>$((a) )</c>, and one in a pattern's group as in <c>@($(a))</c>.</summary>
    public bool PrintsAsWritten { get; init; }

    public EmbeddedCommand MovedBy(int distance) => this with { Start = Start + distance, End = End + distance };
}
