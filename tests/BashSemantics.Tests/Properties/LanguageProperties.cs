using BashSemantics.Engine.Text;

namespace BashSemantics.Tests.Properties;

/// <summary>Generated scripts. <c>SEED</c> chooses other scripts, and <c>ROUNDS</c> multiplies their number.</summary>
public sealed class LanguageProperties
{
    private const int BatchSize = 400, MostShown = 40;

    [BashOracleFact]
    public void Arithmetic_agrees_with_bash() => AgreesWithBash("arithmetic");

    [BashOracleFact]
    public void Parameter_expansions_agree_with_bash() => AgreesWithBash("parameters");

    [BashOracleFact]
    public void Field_splitting_agrees_with_bash() => AgreesWithBash("splitting");

    [BashOracleFact]
    public void Braces_tildes_and_globs_agree_with_bash() => AgreesWithBash("words");

    [BashOracleFact]
    public void Nested_quotes_agree_with_bash() => AgreesWithBash("nesting");

    [BashOracleFact]
    public void Scopes_and_namerefs_agree_with_bash() => AgreesWithBash("scopes");

    [BashOracleFact]
    public void Namerefs_agree_with_bash() => AgreesWithBash("namerefs");

    [BashOracleFact]
    public void Traps_agree_with_bash() => AgreesWithBash("traps");

    [BashOracleFact]
    public void Posix_mode_agrees_with_bash() => AgreesWithBash("posix");

    [BashOracleFact]
    public void Quoted_values_are_written_as_bash_writes_them() => AgreesWithBash("quoting");

    [BashOracleFact]
    public void Data_never_runs_where_bash_does_not_run_it() => Compare(
        "injection", "start", SnippetBatch.InBash, (bash, engine) => bash.Contains("RAN") || !engine.Contains("RAN"), batches: 5);

    [UnixFact]
    public void Quoted_values_read_back_unchanged() =>
        Compare("quoting", "roundtrip", snippets => [.. snippets.Select(_ => "same\nstatus 0")]);

    // Any DEBUG trap turns the fast paths off, and `set -T` hands it to functions and subshells.
    [UnixFact]
    public void Fast_paths_agree_with_the_general_path() =>
        Compare("shortcuts", "start", snippets => SnippetBatch.InEngine([.. snippets.Select(text => $"set -T; trap '#' DEBUG; {text}")]));

    [BashOracleFact]
    public void Fast_paths_agree_with_bash() => AgreesWithBash("shortcuts");

    private static void AgreesWithBash(string grammar) => Compare(grammar, "start", SnippetBatch.InBash);

    private static void Compare(
        string grammar, string rule, Func<string[], string[]> reference, Func<string, string, bool>? agree = null, int batches = 1)
    {
        agree ??= string.Equals;
        string[] snippets = new GrammarFile(grammar).Generate(rule, GrammarFile.Rounds * batches * BatchSize);
        string[] failures =
        [
            .. from batch in snippets.Chunk(BatchSize)
               from run in batch.Zip(reference(batch), SnippetBatch.InEngine(batch))
               where !agree(run.Second, run.Third)
               orderby run.First.Length
               select $"{run.First}\n  expected: {run.Second.Replace('\n', '|')}\n  actual:   {run.Third.Replace('\n', '|')}",
        ];
        string shortest = ByteString.ToUnicode(string.Join('\n', failures.Take(MostShown)));
        Assert.True(failures.Length == 0, $"{failures.Length} of {snippets.Length} differ. The shortest:\n{shortest}");
    }
}
