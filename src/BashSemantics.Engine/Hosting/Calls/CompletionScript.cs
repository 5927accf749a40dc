using BashSemantics.Engine.Builtins;
using BashSemantics.Engine.Execution;
using BashSemantics.Engine.Expansion;
using BashSemantics.Engine.State;
using BashSemantics.Engine.Text;

namespace BashSemantics.Engine.Hosting.Calls;

/// <summary>What the Tab key does in bash, with the rules that <c>complete</c> has recorded. All text is byte strings.</summary>
/// <param name="point">Where the cursor is in <paramref name="text"/>.</param>
internal sealed class CompletionScript(string text, int point) : Script
{
    private const int MostRetries = 32;

    /// <summary>The end of the text before the cursor, which each match replaces. It is without its quotes.</summary>
    public string Replaced { get; private set; } = "";

    /// <summary>In the order to offer them. A directory ends in a slash.</summary>
    public List<string> Matches { get; private set; } = [];

    public bool AreFileNames { get; private set; }

    /// <summary>Whether the matches must go on the line as they are.</summary>
    public bool ForbidsQuotes { get; private set; }

    public override int Run(Shell shell)
    {
        var line = CompletionLine.Parse(text, point, shell.Value("COMP_WORDBREAKS") ?? "");
        Replaced = Quoting.RemoveQuotes(line.Word);

        // A library's `set -eu` is for its own code, and completers are not written for it.
        bool exitsOnError = shell.Is(SetOptions.ErrExit), needsVariables = shell.Is(SetOptions.NoUnset);
        shell.SetFlag(SetOptions.ErrExit | SetOptions.NoUnset, false);
        try
        {
            for (int retries = 0; retries < MostRetries && CompletionTable.Of(shell).FindFor(line.Command) is { } rule; retries++)
            {
                var generator = new CompletionGenerator(shell, rule, line);
                List<string> matches = generator.Generate();
                if (!generator.WantsRetry || ReferenceEquals(rule, CompletionTable.Of(shell).FindFor(line.Command)))
                {
                    Offer(shell, generator, matches);
                    break;
                }
            }
        }
        finally
        {
            shell.SetFlag(SetOptions.ErrExit, exitsOnError);
            shell.SetFlag(SetOptions.NoUnset, needsVariables);
        }

        return Status.Success;
    }

    private void Offer(Shell shell, CompletionGenerator generator, List<string> matches)
    {
        AreFileNames = generator.AreFileNames;
        ForbidsQuotes = generator.Options.Contains("noquote");
        Matches = [.. matches.Select(match => AreFileNames ? MarkDirectory(shell, match) : Unescape(match)).Distinct()];
        if (!generator.Options.Contains("nosort"))
        {
            Matches.Sort(StringComparer.Ordinal);
        }
    }

    private static string MarkDirectory(Shell shell, string path) =>
        !path.EndsWith('/') && shell.Files.IsDirectory(TildePlan.ExpandStart(shell, path)) ? $"{path}/" : path;

    /// <summary>Bash puts such a match on the line as it is, so a completer does its own quoting, and may add the closing space.</summary>
    private static string Unescape(string match)
    {
        string word = match.EndsWith("\\ ", StringComparison.Ordinal) ? match : match.TrimEnd(' ');
        bool isQuoted = word.Contains('\\', StringComparison.Ordinal) || word is ['\'', .., '\''] or ['"', .., '"'];
        return isQuoted ? Quoting.RemoveQuotes(word) : word;
    }
}
