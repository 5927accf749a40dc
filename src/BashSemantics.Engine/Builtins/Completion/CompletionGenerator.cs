using BashSemantics.Engine.Execution;
using BashSemantics.Engine.Expansion;
using BashSemantics.Engine.Patterns;
using BashSemantics.Engine.State;
using BashSemantics.Engine.Syntax;
using BashSemantics.Engine.Text;

namespace BashSemantics.Engine.Builtins;

/// <summary>Applies one rule to one line, for <c>compgen</c> or for the Tab key.</summary>
internal sealed class CompletionGenerator(Shell shell, CompletionRule rule, CompletionLine line)
{
    private const int AsksForRetry = 124, TabKey = 9;
    private static readonly string[] LineVariables = ["COMP_LINE", "COMP_POINT", "COMP_TYPE", "COMP_KEY"];

    /// <summary>The rule's <c>-o</c> options, which its function may change with <c>compopt</c>.</summary>
    public string[] Options { get; set; } = rule.Options;

    /// <summary>Whether the function has loaded another rule, which should be tried instead.</summary>
    public bool WantsRetry { get; private set; }

    public bool AreFileNames { get; private set; }

    private bool IsForKey => line.Current >= 0;

    /// <summary>At the Tab key, a word is matched without its quotes.</summary>
    private string Word => IsForKey ? Quoting.RemoveQuotes(line.Word) : line.Word;

    /// <summary>Unsorted, in the order of their sources.</summary>
    public List<string> Generate()
    {
        BuiltinOptions given = rule.Given;
        List<string> matches =
        [
            .. rule.Actions.Length > 0 ? FromActions() : [],
            .. given.Value('G') is { } pattern ? PathnameExpansion.Find(shell, pattern) : [],
            .. given.Value('W') is { } list ? CompletionWords.Matching(shell, list, line.Word) : [],
            .. given.Value('F') is { } function ? FromFunction(function) : [],
            .. given.Value('C') is { } command ? FromCommand(command) : [],
        ];
        if (given.Value('X') is { } filter)
        {
            Filter(matches, filter);
        }

        matches = matches.ConvertAll(match => given.Value('P') + match + given.Value('S'));
        AreFileNames = Options.Contains("filenames") || rule.Actions.Contains("file") || rule.Actions.Contains("directory");
        AddFallbacks(matches);
        return matches;
    }

    private IEnumerable<string> FromActions() =>
        CompletionActions.Names.Intersect(rule.Actions).SelectMany(action => CompletionActions.Generate(shell, action, Word));

    private void AddFallbacks(List<string> matches)
    {
        if (Options.Contains("plusdirs") || (matches.Count == 0 && Options.Contains("dirnames")))
        {
            AddFiles(matches, CompletionActions.Generate(shell, "directory", Word));
        }

        if (matches.Count == 0 && Options.Contains("bashdefault"))
        {
            if (Word is ['$', .. string variable])
            {
                matches.AddRange(CompletionActions.Generate(shell, "variable", variable).Select(name => $"${name}"));
            }
            else if (Glob.HasWildcards(Word, extended: false))
            {
                AddFiles(matches, PathnameExpansion.Find(shell, Word));
            }
        }

        if (matches.Count == 0 && Options.Contains("default"))
        {
            AddFiles(matches, CompletionActions.Generate(shell, "file", Word));
        }
    }

    private void AddFiles(List<string> matches, IEnumerable<string> files)
    {
        AreFileNames = true;
        matches.AddRange(files);
    }

    /// <summary>Removes what the pattern matches, or after <c>!</c> what it does not. In it, <c>&amp;</c> stands for the word.</summary>
    private void Filter(List<string> matches, string filter)
    {
        string escaped = Glob.Escape(Word);
        string pattern = string.Join('&', filter.Split(@"\&").Select(part => part.Replace("&", escaped, StringComparison.Ordinal)));
        bool keeps = pattern is ['!', ..] && !(pattern is [_, '(', ..] && shell.Is(Shopt.ExtGlob));
        Glob glob = shell.Plans.Glob(keeps ? pattern[1..] : pattern, shell.MatchOptions);
        matches.RemoveAll(match => glob.IsMatch(match, shell.Process.Termination) != keeps);
    }

    private string[] FromFunction(string name)
    {
        if (shell.Functions.Find(name) is not { } function)
        {
            shell.Report($"completion: function `{name}' not found");
            return [];
        }

        object? outer = shell.RunningCompletion;
        try
        {
            DescribeLine(VariableFlags.None);
            shell.AssignArray(shell.Resolve(Name.Of("COMP_WORDS")), (string[])[.. line.Words]);
            shell.Assign("COMP_CWORD", Integers.ToText(line.Current));
            shell.RunningCompletion = IsForKey ? this : outer;
            int status = FunctionCall.Run(shell, function, new[] { line.Command, line.Word, line.Previous });
            WantsRetry = status == AsksForRetry;
            return status is Status.NotFound or AsksForRetry ? [] : [.. VariableLookup.ValuesOf(shell.Find("COMPREPLY"))];
        }
        finally
        {
            shell.RunningCompletion = outer;
            Forget([.. LineVariables, "COMP_WORDS", "COMP_CWORD", "COMPREPLY"]);
        }
    }

    private string[] FromCommand(string command)
    {
        string output, arguments = string.Join(' ', Array.ConvertAll([line.Command, line.Word, line.Previous], Quoting.Single));
        try
        {
            DescribeLine(VariableFlags.Exported);
            output = shell.SubstituteOutput(new Substitution(new CommandPart(new Word($"{command} {arguments}"))));
        }
        finally
        {
            Forget(LineVariables);
        }

        // A backslash joins lines. No output holds a NUL, so that can stand in for the pair.
        return [.. output.Replace("\\\n", "\0", StringComparison.Ordinal).Split('\n', StringSplitOptions.RemoveEmptyEntries)
            .Select(text => text.Replace("\0", "\\\n", StringComparison.Ordinal))];
    }

    private void DescribeLine(VariableFlags flags)
    {
        int point = shell.UsesBytes ? line.Point : ByteString.CountCharacters(line.Text.AsSpan(0, line.Point));
        string key = Integers.ToText(IsForKey ? TabKey : 0);
        foreach ((string name, string value) in LineVariables.Zip([line.Text, Integers.ToText(point), key, key]))
        {
            if (shell.Assign(name, value) && shell.Variables[Name.Of(name)] is { } variable)
            {
                shell.Variables.Own(variable).Flags |= flags;
            }
        }
    }

    private void Forget(string[] names)
    {
        foreach (string name in names)
        {
            if (shell.Variables[Name.Of(name)] is { } variable && !variable.Has(VariableFlags.ReadOnly))
            {
                shell.Unset(variable);
            }
        }
    }
}
