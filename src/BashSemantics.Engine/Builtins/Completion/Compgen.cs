using BashSemantics.Engine.Execution;
using BashSemantics.Engine.Expansion;
using BashSemantics.Engine.Patterns;
using BashSemantics.Engine.State;
using BashSemantics.Engine.Syntax;
using BashSemantics.Engine.Text;

namespace BashSemantics.Engine.Builtins;

/// <summary><c>compgen</c>: prints the completions of a word, unsorted, in the order of their sources.</summary>
internal sealed class Compgen() : Builtin($"compgen [-abcdefgjksuv] {CompletionRule.Synopsis} [word]")
{
    private const int AsksForRetry = 124;
    private static readonly string[] LineVariables = ["COMP_LINE", "COMP_POINT", "COMP_TYPE", "COMP_KEY"];

    public override int Run(Invocation call)
    {
        if (CompletionRule.Parse(call) is not { } rule)
        {
            return Status.Misuse;
        }

        foreach (char letter in "FC".Where(rule.Given.Has))
        {
            call.Fail($"warning: -{letter} option may not work as you expect");
        }

        List<string> matches = Generate(call.Shell, rule, call.Operands.FirstOrDefault(""));
        return matches.Count > 0 ? call.WriteLine(string.Join('\n', matches)) : Status.Of(rule.Given.IsEmpty);
    }

    private static List<string> Generate(Shell shell, CompletionRule rule, string word)
    {
        BuiltinOptions given = rule.Given;
        List<string> matches =
        [
            .. CompletionActions.Names.Intersect(rule.Actions).SelectMany(action => CompletionActions.Generate(shell, action, word)),
            .. given.Value('G') is { } pattern ? PathnameExpansion.Find(shell, pattern) : [],
            .. given.Value('W') is { } list ? CompletionWords.Matching(shell, list, word) : [],
            .. given.Value('F') is { } function ? FromFunction(shell, function, word) : [],
            .. given.Value('C') is { } command ? FromCommand(shell, command, word) : [],
        ];
        if (given.Value('X') is { } filter)
        {
            Filter(shell, matches, filter, word);
        }

        matches = matches.ConvertAll(match => given.Value('P') + match + given.Value('S'));
        if (rule.Options.Contains("plusdirs") || (matches.Count == 0 && rule.Options.Contains("dirnames")))
        {
            matches.AddRange(CompletionActions.Generate(shell, "directory", word));
        }

        if (matches.Count == 0 && rule.Options.Contains("bashdefault"))
        {
            matches.AddRange(word is ['$', .. string variable]
                ? CompletionActions.Generate(shell, "variable", variable).Select(name => $"${name}")
                : Glob.HasWildcards(word, extended: false) ? PathnameExpansion.Find(shell, word) : []);
        }

        return matches.Count == 0 && rule.Options.Contains("default") ? [.. CompletionActions.Generate(shell, "file", word)] : matches;
    }

    /// <summary>Removes what the pattern matches, or after <c>!</c> what it does not. In it, <c>&amp;</c> stands for the word.</summary>
    private static void Filter(Shell shell, List<string> matches, string filter, string word)
    {
        string escaped = Glob.Escape(word);
        string pattern = string.Join('&', filter.Split(@"\&").Select(part => part.Replace("&", escaped, StringComparison.Ordinal)));
        bool keeps = pattern is ['!', ..] && !(pattern is [_, '(', ..] && shell.Is(Shopt.ExtGlob));
        Glob glob = shell.Plans.Glob(keeps ? pattern[1..] : pattern, shell.MatchOptions);
        matches.RemoveAll(match => glob.IsMatch(match, shell.Process.Termination) != keeps);
    }

    private static string[] FromFunction(Shell shell, string name, string word)
    {
        if (shell.Functions.Find(name) is not { } function)
        {
            shell.Report($"completion: function `{name}' not found");
            return [];
        }

        DescribeEmptyLine(shell, VariableFlags.None);
        shell.AssignArray(shell.Resolve(Name.Of("COMP_WORDS")), Array.Empty<string>());
        shell.Assign("COMP_CWORD", "-1");
        int status = FunctionCall.Run(shell, function, new[] { "compgen", word, "" });
        string[] replies = status is Status.NotFound or AsksForRetry ? [] : [.. VariableLookup.ValuesOf(shell.Find("COMPREPLY"))];
        Forget(shell, [.. LineVariables, "COMP_WORDS", "COMP_CWORD", "COMPREPLY"]);
        return replies;
    }

    private static string[] FromCommand(Shell shell, string command, string word)
    {
        DescribeEmptyLine(shell, VariableFlags.Exported);
        string output =
            shell.SubstituteOutput(new Substitution(new CommandPart(new Word($"{command} 'compgen' {Quoting.Single(word)} ''"))));
        Forget(shell, LineVariables);

        // A backslash joins lines. No output holds a NUL, so that can stand in for the pair.
        return [.. output.Replace("\\\n", "\0", StringComparison.Ordinal).Split('\n', StringSplitOptions.RemoveEmptyEntries)
            .Select(line => line.Replace("\0", "\\\n", StringComparison.Ordinal))];
    }

    private static void DescribeEmptyLine(Shell shell, VariableFlags flags)
    {
        foreach (string name in LineVariables)
        {
            if (shell.Assign(name, name == "COMP_LINE" ? "" : "0") && shell.Variables[Name.Of(name)] is { } variable)
            {
                shell.Variables.Own(variable).Flags |= flags;
            }
        }
    }

    private static void Forget(Shell shell, string[] names)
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
