using BashSemantics.Engine.Expansion;
using BashSemantics.Engine.Syntax;

namespace BashSemantics.Engine.Execution;

/// <summary><c>target=(...)</c> among the arguments of a declaration.</summary>
/// <param name="Target">The text before the equals sign.</param>
internal sealed record ListAssignment(string Target, bool Appends, ArrayLiteral Values);

/// <summary>The words of <c>declare</c> and its kin, where one that looks like an assignment is neither split nor globbed.</summary>
internal sealed class DeclarationWords
{
    private readonly Argument[] arguments;
    private readonly DeclaringBuiltin builtin;

    public DeclarationWords(Word[] words, IBuiltinCatalog builtins)
    {
        int name = Array.FindIndex(words, word => builtins.Find(word.Text) is DeclaringBuiltin);
        builtin = (DeclaringBuiltin)builtins.Find(words[name].Text)!;
        arguments = new Argument[words.Length];
        for (int i = 0; i < words.Length; i++)
        {
            arguments[i] = Compile(words[i]);
        }
    }

    public ArraySegment<string> Expand(Shell shell)
    {
        var fields = new FieldList(arguments.Length);
        foreach ((WordPlan plan, bool isAssignment, ListAssignment? list) in arguments)
        {
            if (list is not null)
            {
                builtin.AssignList(shell, OptionsIn(fields), list);
            }

            if (isAssignment)
            {
                fields.Add(plan.Text(shell));
            }
            else
            {
                plan.AddFields(shell, fields);
            }
        }

        return fields.From(0);
    }

    private static Argument Compile(Word word)
    {
        if (!AssignmentShape.TryRead(word.Text, out AssignmentShape shape))
        {
            return new Argument(WordCompiler.Argument(word), IsAssignment: false);
        }

        if (word.Elements is { } elements)
        {
            var list = new ListAssignment(word.Text[..shape.TargetLength], shape.Appends, new ArrayLiteral(elements));
            return new Argument(new LiteralPlan(list.Target, quoted: true), IsAssignment: true, list);
        }

        WordPlan plan = WordCompiler.Argument(word, WordContext.Declaration);
        return new Argument(plan, IsAssignment: plan is not BracePlan);
    }

    private static BuiltinOptions OptionsIn(FieldList fields)
    {
        BuiltinOptions options = default;
        foreach (string word in fields.From(1))
        {
            foreach (char letter in word is ['-' or '+', ..] ? word : "")
            {
                if (char.IsAsciiLetter(letter))
                {
                    options.Add(letter, isOn: word[0] == '-', value: null);
                }
            }
        }

        return options;
    }

    private readonly record struct Argument(WordPlan Plan, bool IsAssignment, ListAssignment? List = null);
}
