using System.Globalization;
using System.Text;
using BashSemantics.Engine.Text;

namespace BashSemantics.Engine.Syntax;

/// <summary>The text of a command being printed: indentation, redirections, and here-documents that wait for a line's end.</summary>
internal sealed class CommandLayout(int step = CommandLayout.DefaultStep)
{
    public const int DefaultStep = 4;

    /// <summary>Each <c>elif</c> prints one level further in, and the text grows with the square of the depth.</summary>
    private const int WidestIndentation = 10_000;

    private readonly StringBuilder text = new();
    private ListBuffer<HereDocument> waiting;

    public int Indentation { get; set; }

    /// <summary>What <see cref="StepIn"/> would make the indentation.</summary>
    public int InnerIndentation => Indentation + step;

    /// <summary>True from the end of a here-document until the <c>;</c> that it stands in for.</summary>
    public bool AfterDocument { get; set; }

    public bool HasWaitingDocuments => waiting.Count > 0;

    public override string ToString() => text.ToString();

    public CommandLayout Append(string piece)
    {
        text.Append(piece);
        return this;
    }

    public CommandLayout Append(Word word) => Append(WordPrinter.Print(word));

    public CommandLayout Append(Word[] words, string separator)
    {
        for (int i = 0; i < words.Length; i++)
        {
            Append(i > 0 ? separator : "").Append(words[i]);
        }

        return this;
    }

    public void StepIn()
    {
        Indentation += step;
        if (Indentation > WidestIndentation)
        {
            throw new LimitException("maximum nesting level exceeded (too deep to print)");
        }
    }

    public void StepOut() => Indentation -= step;

    public void Indent() => text.Append(' ', Indentation);

    public CommandLayout NewLine()
    {
        text.Append('\n').Append(' ', Indentation);
        return this;
    }

    /// <summary>Adds <c>;</c> unless the command already ended. Bash is fooled by <c>echo \&amp;</c> too.</summary>
    public CommandLayout Terminate() => text[^1] is '&' or '\n' ? this : Append(";");

    /// <summary>Inside a list or pipeline, the bodies of here-documents wait until the operator after them is written.</summary>
    public void AppendRedirections(Redirection[] redirections, bool bodiesWait)
    {
        AfterDocument = false;
        for (int i = 0; i < redirections.Length; i++)
        {
            Append(i > 0 ? " " : "").Append(redirections[i]);
        }

        if (!bodiesWait)
        {
            FlushDocuments();
        }
    }

    public void FlushDocuments(string suffix = "")
    {
        if (!HasWaitingDocuments)
        {
            return;
        }

        text.Append('\n');
        foreach (HereDocument document in waiting.TakeFrom(0))
        {
            text.Append(document.Body.Text).Append(document.Delimiter).Append('\n');
        }

        text.Append(suffix);
        AfterDocument = true;
    }

    private void Append(Redirection redirection)
    {
        // The number is left out where it is the one in `hidden`: bash writes `0<> f`, and `1>&2` but `>&$x`.
        string target = redirection.Target.Text;
        int? duplicated = int.TryParse(target.AsSpan().TrimEnd('-'), NumberStyles.None, CultureInfo.InvariantCulture, out int n) ? n : null;
        bool isExplicit = duplicated is not null || target.EndsWith('-');
        (string symbol, int hidden) = redirection.Kind switch
        {
            RedirectionKind.Input => ("< ", 0),
            RedirectionKind.Output => ("> ", 1),
            RedirectionKind.Clobber => (">| ", 1),
            RedirectionKind.Append => (">> ", 1),
            RedirectionKind.ReadWrite => ("<> ", 1),
            RedirectionKind.OutputAndError => ("&> ", 1),
            RedirectionKind.AppendOutputAndError => ("&>> ", 1),
            RedirectionKind.DuplicateInput => (target == "-" ? ">&" : "<&", isExplicit ? -1 : 0),
            RedirectionKind.DuplicateOutput => (">&", isExplicit ? -1 : 1),
            RedirectionKind.HereDocument => (redirection.Document!.StripsTabs ? "<<-" : "<<", 0),
            _ => ("<<< ", 0),
        };
        if (redirection.Variable is not null)
        {
            text.Append('{').Append(redirection.Variable).Append('}');
        }
        else if (redirection.Descriptor != hidden)
        {
            text.Append(CultureInfo.InvariantCulture, $"{redirection.Descriptor}");
        }

        Append(symbol);
        if (redirection.Document is { } document)
        {
            Append(document.IsQuoted ? Quoting.Single(document.Delimiter) : document.Delimiter);
            waiting.Add(document);
        }
        else
        {
            Append(redirection.Target);
        }
    }
}
