using BashSemantics.Engine.Execution;
using BashSemantics.Engine.Text;

namespace BashSemantics.Engine.Builtins;

/// <summary>What the options of <c>complete</c> or <c>compgen</c> ask for.</summary>
/// <param name="Options">The names given to <c>-o</c>.</param>
/// <param name="Actions">The names given to <c>-A</c>, or meant by letters.</param>
/// <param name="Given">Holds the values of the other options.</param>
internal sealed record CompletionRule(string[] Options, string[] Actions, BuiltinOptions Given)
{
    public const string Synopsis =
        "[-o option] [-A action] [-G globpat] [-W wordlist] [-F function] [-C command] [-X filterpat] [-P prefix] [-S suffix]";

    private const string ActionLetters = "abcdefgjksuv";

    private static readonly CharacterSet Metacharacters = new(" \t\n|&;()<>");
    private static readonly string[] LetterActions =
        "alias builtin command directory export file group job keyword service user variable".Split(' ');

    public static string[] OptionNames { get; } = "bashdefault default dirnames filenames noquote nosort nospace plusdirs".Split(' ');

    /// <summary>On failure it has reported why, and the builtin returns <see cref="Status.Misuse"/>.</summary>
    public static CompletionRule? Parse(Invocation call, string otherLetters = "")
    {
        if (!call.TryParseOptions($"{ActionLetters}o:A:G:W:P:S:X:F:C:{otherLetters}", out BuiltinOptions given))
        {
            return null;
        }

        if (FindError(given) is { } error)
        {
            call.Fail(error);
            return null;
        }

        List<string> actions = given.Values('A');
        for (int i = 0; i < ActionLetters.Length; i++)
        {
            if (given.Has(ActionLetters[i]))
            {
                actions.Add(LetterActions[i]);
            }
        }

        return new([.. given.Values('o')], [.. actions], given);
    }

    /// <summary>The options that would make this rule again.</summary>
    public IEnumerable<string> Words() =>
    [
        .. OptionNames.Intersect(Options).Select(name => $"-o {name}"),
        .. ActionLetters.Where((_, index) => Actions.Contains(LetterActions[index])).Select(letter => $"-{letter}"),
        .. CompletionActions.Names.Except(LetterActions).Intersect(Actions).Select(name => $"-A {name}"),
        .. "GWPSXC".Where(Given.Has).Select(letter => $"-{letter} {Quoting.Single(Given.Value(letter)!)}"),
        .. Given.Values('F').TakeLast(1).Select(name => $"-F {Quoting.ForListing(name, bytes: false)}"),
    ];

    private static string? FindError(in BuiltinOptions given)
    {
        if (given.Values('o').Find(name => StringArrays.IndexOf(OptionNames, name) < 0) is { } option)
        {
            return $"{option}: invalid option name";
        }

        if (given.Values('A').Find(name => !CompletionActions.Names.Contains(name)) is { } action)
        {
            return $"{action}: invalid action name";
        }

        return given.Values('F').Find(Metacharacters.IsIn) is { } function ? $"`{function}': not a valid identifier" : null;
    }
}
