using BashSemantics.Engine.Expansion;
using BashSemantics.Engine.Patterns;
using BashSemantics.Engine.State;
using BashSemantics.Engine.Syntax;

namespace BashSemantics.Engine.Execution;

/// <summary>Gives the lines of a script their history expansion and their entries, and those of an interactive shell a prompt.</summary>
/// <param name="prompts">Whether a person is to type the lines.</param>
internal sealed class HistoryRecorder(Shell shell, Parser parser, bool prompts) : ILineFilter
{
    private readonly PartialCommand grammar = new(shell);

    /// <summary>The command's lines so far, without the last newline. Null before its first.</summary>
    private string? lines;

    private bool hasEntry;

    /// <summary>Whether the running command was read from recorded lines, and not from <c>eval</c> or its kin.</summary>
    public static bool IsRecording(Shell shell) => shell.Is(SetOptions.History) && shell.History.RecordingLevel == shell.TraceLevel;

    /// <summary>Makes an entry, unless <c>HISTCONTROL</c> or <c>HISTIGNORE</c> rules the line out.</summary>
    public static bool Add(Shell shell, string line)
    {
        HistoryList history = shell.History;
        string[] controls = shell.Value("HISTCONTROL")?.Split(':') ?? [];
        string? previous = history.Count > 0 ? history[history.Count - 1].Text : null;
        bool ignoresBoth = controls.Contains("ignoreboth");
        history.HasCurrentLine = false;
        if ((line is [' ', ..] && (ignoresBoth || controls.Contains("ignorespace")))
            || (line == previous && (ignoresBoth || controls.Contains("ignoredups")))
            || IsIgnored(shell, line, previous))
        {
            return false;
        }

        if (controls.Contains("erasedups"))
        {
            history.RemoveCopiesOf(line);
        }

        history.Add(line);
        history.UnsavedCount++;
        history.EndsWithStored = false;
        return history.HasCurrentLine = true;
    }

    public void BeginCommand()
    {
        lines = null;
        if (prompts)
        {
            Prompts.RunCommands(shell);
        }
    }

    public void BeforeLine()
    {
        if (prompts)
        {
            Prompts.Show(shell, lines is null ? "PS1" : "PS2");
        }
    }

    public string? Apply(string line)
    {
        string? text = line.EndsWith('\n') ? line[..^1] : line;
        if (shell.Is(SetOptions.History))
        {
            shell.History.RecordingLevel = shell.TraceLevel;
            text = ExpandAndRecord(text, lines is null ? null : grammar.Examine(lines));
        }

        if (text is null)
        {
            return null;
        }

        lines = lines is null ? text : $"{lines}\n{text}";
        return $"{text}\n";
    }

    /// <summary>In a pattern, <c>&amp;</c> stands for the previous entry.</summary>
    private static bool IsIgnored(Shell shell, string line, string? previous) =>
        shell.Value("HISTIGNORE") is { Length: > 0 } patterns && PathnameExpansion.SplitAtColons(patterns).Exists(pattern =>
        {
            string[] parts = Array.ConvertAll(
                pattern.Split(@"\&"), part => part.Replace("&", Glob.Escape(previous ?? ""), StringComparison.Ordinal));
            return shell.Plans.Glob(string.Join('&', parts), shell.PatternOptions).IsMatch(line, shell.Process.Termination);
        });

    private string? ExpandAndRecord(string line, Unfinished? open)
    {
        bool runs = true;
        if (shell.Is(SetOptions.HistExpand) && open != Unfinished.HereDocument)
        {
            var expansion = new HistoryExpansion(shell, line, open);
            if (expansion.Expand(out string? problem) is not { } expanded)
            {
                shell.Report(parser.Line, problem!);
                return null;
            }

            if (expansion.HasExpanded)
            {
                shell.Output.Write(2, $"{expanded}\n");
            }

            (line, runs) = (expanded, !expansion.OnlyPrints);
        }

        if (open is { } unfinished && shell.Is(Shopt.CmdHist))
        {
            Continue(line, unfinished);
        }
        else if (line.Length > 0)
        {
            hasEntry = Add(shell, line);
        }

        return runs ? line : null;
    }

    /// <summary>Adds a later line to its command's entry, so that the entry means the same on one line.</summary>
    private void Continue(string line, Unfinished open)
    {
        HistoryList history = shell.History;
        bool isText = open >= Unfinished.HereDocument;
        bool isDropped = !isText && (line.Length == 0 || (line.TrimStart(' ', '\t') is ['#', ..] && !shell.Is(Shopt.LitHist)));
        if (!hasEntry || history.Count == 0 || isDropped)
        {
            return;
        }

        string entry = history[history.Count - 1].Text;
        bool isEscaped = (entry.Length - entry.AsSpan().TrimEnd('\\').Length) % 2 == 1;
        history.ReplaceLast(open switch
        {
            Unfinished.HereDocument => $"{entry}{(entry.EndsWith('\n') ? "" : "\n")}{line}\n",
            < Unfinished.HereDocument when isEscaped => entry[..^1] + line,
            _ when entry.EndsWith('\n') && !isText => shell.Is(Shopt.LitHist) ? entry + line : $"{entry} {line}",
            _ when isText || shell.Is(Shopt.LitHist) => $"{entry}\n{line}",
            _ => Joined(entry, line, grammar.Examine(entry)),
        });
    }

    private static string Joined(string entry, string line, Unfinished open) => open switch
    {
        Unfinished.Comment => $"{entry}\n{line}",
        Unfinished.Command when line.TrimStart(' ', '\t').Split(' ', '\t')[0] != "in" => $"{entry}; {line}",
        _ => $"{entry} {line}",
    };
}
