using System.Runtime.CompilerServices;
using System.Text;
using BashSemantics.Engine.Text;

namespace BashSemantics.Engine.Syntax;

/// <summary>Keeps the here-documents that a line opens, and reads their bodies when it ends.</summary>
internal sealed class HereDocumentReader(SourceReader input, IParserContext context)
{
    private const int TopLevel = -1;

    private ListBuffer<HereDocument> pending;

    // A newline inside $(...) does not start the documents opened before it.
    private int firstInSubstitution = TopLevel;

    public bool InSubstitution => firstInSubstitution != TopLevel;

    public bool HasPending => pending.Count > 0;

    public HereDocument Open(Word delimiter, bool stripsTabs)
    {
        string text = WordPrinter.Print(delimiter);
        bool isQuoted = WordShapes.FindUnquoted(text, 0, '\'') < text.Length
            || WordShapes.FindUnquoted(text, 0, '"') < text.Length
            || WordShapes.FindUnquoted(text, 0, '\\') < text.Length;
        var document = new HereDocument(isQuoted ? Quoting.RemoveQuotes(text) : text, isQuoted, stripsTabs);
        pending.Add(document);
        return document;
    }

    /// <summary>Returns what <see cref="LeaveSubstitution"/> needs.</summary>
    public int EnterSubstitution()
    {
        int outer = firstInSubstitution;
        firstInSubstitution = pending.Count;
        return outer;
    }

    public void LeaveSubstitution(int outer)
    {
        int count = pending.Count - firstInSubstitution;
        if (count > 0)
        {
            context.Warn(input.Line, $"command substitution: {count} unterminated here-document{(count == 1 ? "" : "s")}");
        }

        firstInSubstitution = outer;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void ReadPending()
    {
        int first = Math.Max(0, firstInSubstitution);
        if (first != pending.Count)
        {
            ReadBodies(first);
        }
    }

    private void ReadBodies(int first)
    {
        // After `alias a=$'cat <<E\nx\nE'`, the body is the lines that follow `a` in the script, and x runs as a command.
        SourceReader.Bookmark? aliases = input.SuspendAliases();
        foreach (HereDocument document in pending.TakeFrom(first))
        {
            ReadBody(document);
        }

        if (aliases is { } mark)
        {
            input.ResumeAliases(mark);
        }
    }

    private void ReadBody(HereDocument document)
    {
        int openingLine = input.LastLineRead;
        string delimiter = document.Delimiter;
        var body = new StringBuilder();
        SourceMap? origin = document.IsQuoted || input.Map is null ? null : new SourceMap();
        while (true)
        {
            if (input.Peek() == SourceReader.End)
            {
                WarnUndelimited(document, openingLine, input.LastLineRead);
                break;
            }

            int start = input.BeginCapture();
            SourceReader.Bookmark mark = input.Mark();
            ReadOnlySpan<char> whole = TakeLine(start, joinsLines: !document.IsQuoted);
            ReadOnlySpan<char> line = document.StripsTabs && !whole.SequenceEqual(delimiter) ? whole.TrimStart('\t') : whole;

            // The last line of `$(cat <<E` may be `E)`.
            bool closesSubstitution = InSubstitution && line.StartsWith(delimiter) && line[delimiter.Length..].Contains(')');
            if (closesSubstitution)
            {
                WarnUndelimited(document, openingLine, input.Line);
                input.Rewind(mark);
                for (int i = whole.Length - line.Length + delimiter.Length; i > 0; i--)
                {
                    input.PeekJoined();
                    input.Position++;
                }
            }

            bool isLast = closesSubstitution || line.SequenceEqual(delimiter);
            if (!isLast && origin is not null)
            {
                input.MapCaptured(start + whole.Length - line.Length, origin, body.Length);
            }

            input.CancelCapture();
            if (isLast)
            {
                break;
            }

            body.Append(line).Append('\n');
        }

        string text = body.ToString();
        bool mayRunCommands = !document.IsQuoted && text.AsSpan().ContainsAny('`', '(');
        document.Body = new Word(text, mayRunCommands ? new WordDetails(Origin: origin) : null);
    }

    /// <summary>Consumes a line and returns it without its newline.</summary>
    private ReadOnlySpan<char> TakeLine(int start, bool joinsLines)
    {
        while (true)
        {
            int next = joinsLines ? input.PeekJoined() : input.Peek();
            if (next == SourceReader.End)
            {
                return input.CapturedSince(start);
            }

            input.Position++;
            if (next == '\n')
            {
                return input.CapturedSince(start)[..^1];
            }

            if (next == '\\' && joinsLines && input.Peek() == '\\')
            {
                input.Position++;
            }

            int distance = input.Rest.IndexOfAny('\n', '\\');
            input.Position = distance < 0 ? input.Text.Length : input.Position + distance;
        }
    }

    private void WarnUndelimited(HereDocument document, int openingLine, int line) =>
        context.Warn(line, $"here-document at line {openingLine} delimited by end-of-file (wanted `{document.Delimiter}')");
}
