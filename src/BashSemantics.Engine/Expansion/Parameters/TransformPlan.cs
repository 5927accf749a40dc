using BashSemantics.Engine.State;
using BashSemantics.Engine.Text;

namespace BashSemantics.Engine.Expansion;

/// <summary><c>${x@Q}</c> and its kin.</summary>
internal sealed class TransformPlan(Parameter parameter, char letter, string word, bool quoted) : ParameterPlan(parameter, quoted)
{
    protected override ParameterValue Evaluate(ExpansionContext context)
    {
        Parameter resolved = Parameter.Resolve(context);
        Variable? variable = resolved.Reference is { } reference ? context.Find(reference.Name) : null;
        if (variable?.Has(VariableFlags.Element) == true && letter is 'a' or 'A')
        {
            variable = null;
        }

        // Under `set -u`, ${a@a} needs some element, but not element 0.
        bool describesArray = letter is 'a' or 'A' && resolved is VariableParameter && variable?.Array?.Count > 0;
        ParameterValue value = describesArray ? resolved.Read(context) : resolved.Require(context, Parameter);
        if (value.IsSet && !"QEPAKakUuL".Contains(letter, StringComparison.Ordinal))
        {
            throw context.Fatal($"{word}: bad substitution");
        }

        return letter switch
        {
            'a' when !value.IsSet && variable is not null && !(value.IsList && variable.IsSet) => new(variable.AttributeLetters),
            'A' when resolved is AllArguments && value.IsSet => SetCommand(context, value),
            'A' when value.IsList && variable?.Has(VariableFlags.Array) == true =>
                value with { List = DeclarationText.Of(variable, context.UsesBytes).Split(' ', value.Joins ? 1 : 3) },
            'A' when variable is not null => new(Declaration(variable, value.IsList ? variable.Text : value.Text, context.UsesBytes)),
            'K' when value is { IsList: true, IsSet: true } && variable?.Array is { } array =>
                new(DeclarationText.Pairs(array, context.UsesBytes, beforeKey: "", afterKey: " ")),
            'k' when value.IsList && variable?.Array is { } array =>
                value with { List = array.Keys().Zip(array.Values()).SelectMany(pair => new[] { pair.First, pair.Second }).ToArray() },
            _ when value.IsList => value with { List = Map(context, value, letter, variable) },
            _ => new(value.Text is null ? null : Apply(context, value.Text, letter, variable)),
        };
    }

    private static ParameterValue SetCommand(ExpansionContext context, ParameterValue arguments)
    {
        string[] words = Map(context, arguments, 'Q', null);
        return arguments.Joins
            ? new ParameterValue($"set -- {(arguments with { List = words }).Join(context)}")
            : arguments with { List = (string[])["set", "--", .. words] };
    }

    private static string[] Map(ExpansionContext context, ParameterValue value, char letter, Variable? variable) =>
        Array.ConvertAll(value.List.ToArray(), text => Apply(context, text, letter, variable));

    private static string Apply(ExpansionContext context, string text, char letter, Variable? variable) => letter switch
    {
        'E' => BackslashEscapes.DecodeAnsiC(text, context.LacksUnicode),
        'P' => Prompt(context, text),
        'U' => LetterCase.Change(text, CaseChange.Upper, all: true, context.UsesBytes),
        'u' => LetterCase.Change(text, CaseChange.Upper, all: false, context.UsesBytes),
        'L' => LetterCase.Change(text, CaseChange.Lower, all: true, context.UsesBytes),
        'a' or 'A' => variable?.AttributeLetters ?? "",
        _ => Quote(context, text),
    };

    private static string Quote(ExpansionContext context, string text)
    {
        string quoted = Quoting.ForReuse(text, context.UsesBytes);
        context.Limits.CheckString(quoted.Length);
        return quoted;
    }

    private static string Prompt(ExpansionContext context, string text)
    {
        LimitException.ProbeStack();
        try
        {
            LimitException.CheckDepth(++context.PromptDepth, "prompts");
            return PromptExpansion.Expand(context, text);
        }
        catch (ShellAbortException abort) when (abort.Scope == AbortScope.Command)
        {
            // The error has been reported, and the prompt stays unexpanded.
            return text;
        }
        finally
        {
            context.PromptDepth--;
        }
    }

    private static string? Declaration(Variable variable, string? text, bool bytes)
    {
        string assignment = text is null ? variable.Name.Text : $"{variable.Name}={Quoting.ForReuse(text, bytes)}";
        if (variable.Has(VariableFlags.Declarable))
        {
            return $"declare -{variable.AttributeLetters} {assignment}";
        }

        return text is null ? null : assignment;
    }
}
