namespace BashSemantics.Utilities.Filters;

/// <summary><c>fmt</c>: gathers lines of like indentation into paragraphs, and fills those.</summary>
internal sealed class Fmt() : Utility("# c|crown-margin p|prefix= s|split-only t|tagged-paragraph u|uniform-spacing w|width= g|goal=")
{
    private const int TabSize = 8, UsualWidth = 75, Widest = 2500, UsualTagIndent = 3;

    private readonly List<Line> paragraph = [];
    private LineBreaker breaker = null!;
    private string prefix = "";
    private int indent;
    private bool sawTabs;

    /// <param name="Margin">Where the prefix starts.</param>
    /// <param name="Indent">Where the text starts.</param>
    private sealed record Line(int Margin, int Indent, string Text);

    protected override void Run()
    {
        long goal = NumberOption("g", -1, "invalid width");
        long width = NumberOption(Options.Last("w", "#") ?? "w", goal < 0 ? UsualWidth : goal + 10, "invalid width");
        if (width > Widest || goal > width)
        {
            throw new UtilityException($"invalid width: {Quote(Math.Max(width, goal).Text())}: Numerical result out of range");
        }

        breaker = new LineBreaker((int)width, (int)(goal < 0 ? Math.Round(width * 0.93) : goal));
        prefix = (Options.Value("p") ?? "").Trim(' ');
        foreach (Input input in Inputs())
        {
            indent = 0;
            sawTabs = false;
            while (input.ReadLine() is { } text)
            {
                Take(text);
            }

            Flush();
        }
    }

    /// <summary>Passes over blanks, and returns the column after them.</summary>
    private int SkipBlanks(string text, ref int at, int column)
    {
        for (; at < text.Length && text[at] is ' ' or '\t'; at++)
        {
            sawTabs |= text[at] == '\t';
            column += text[at] == '\t' ? TabSize - (column % TabSize) : 1;
        }

        return column;
    }

    private void Take(string text)
    {
        int at = 0, margin = prefix == "" ? 0 : SkipBlanks(text, ref at, 0);
        bool hasPrefix = text.AsSpan(at).StartsWith(prefix);
        at += hasPrefix ? prefix.Length : 0;
        var line = new Line(margin, SkipBlanks(text, ref at, margin + prefix.Length), text[at..]);
        if (!hasPrefix || line.Text == "" || line.Indent < margin + (Options.Value("p") ?? "").TrimStart(' ').Length)
        {
            Flush();
            Out.WriteLine(line.Text == "" ? text.TrimEnd(' ', '\t') : text);
            return;
        }

        if (!Continues(line))
        {
            Flush();
        }

        paragraph.Add(line);
    }

    private bool Continues(Line line) => paragraph.Count > 0 && !Options.Has("s") && line.Margin == paragraph[0].Margin && paragraph switch
    {
        [_] when Options.Has("c") => true,
        [var first] when Options.Has("t") => line.Indent != first.Indent,
        _ => line.Indent == paragraph[^1].Indent,
    };

    private void AddWords(Line line, List<ParagraphWord> words)
    {
        for (int at = 0, column = line.Indent; at < line.Text.Length;)
        {
            int end = line.Text.IndexOfAny([' ', '\t'], at) is >= 0 and int blank ? blank : line.Text.Length;
            string word = line.Text[at..end];
            at = end;
            int space = SkipBlanks(line.Text, ref at, column += word.Length) - column;
            column += space;
            bool endsLine = at == line.Text.Length, endsSentence = ParagraphWord.EndsWithStop(word) && (endsLine || space > 1);
            int usualSpace = endsSentence ? 2 : 1;
            words.Add(new ParagraphWord(word, endsLine || Options.Has("u") ? usualSpace : space, endsSentence));
        }
    }

    private void Flush()
    {
        if (paragraph is not [var first, ..])
        {
            return;
        }

        if (paragraph.Count > 1 || !Options.Has("t") || Options.HasAny("c", "s"))
        {
            indent = paragraph[^1].Indent;
        }
        else if (indent == first.Indent)
        {
            indent = first.Indent == 0 ? UsualTagIndent : 0;
        }

        List<ParagraphWord> words = [];
        paragraph.ForEach(line => AddWords(line, words));
        int[] ends = breaker.Break(words, first.Indent, indent);
        for (int start = 0; start < words.Count; start = ends[start])
        {
            int column = MoveTo(0, first.Margin) + prefix.Length;
            Out.Write(prefix);
            column = MoveTo(column, start == 0 ? first.Indent : indent);
            for (int i = start; i < ends[start]; i++)
            {
                Out.Write(words[i].Text);
                column += words[i].Text.Length;
                column = MoveTo(column, i + 1 < ends[start] ? column + words[i].Space : column);
            }

            Out.Write('\n');
        }

        paragraph.Clear();
    }

    /// <summary>With tabs if the input had any, unless a space would do.</summary>
    private int MoveTo(int column, int target)
    {
        int lastStop = target / TabSize * TabSize;
        if (sawTabs && column + 1 < lastStop)
        {
            Out.Repeat('\t', (lastStop / TabSize) - (column / TabSize));
            column = lastStop;
        }

        Out.Repeat(' ', target - column);
        return Math.Max(column, target);
    }
}
