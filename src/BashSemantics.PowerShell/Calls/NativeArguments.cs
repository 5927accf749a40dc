using System.Collections;
using System.Management.Automation.Language;
using BashSemantics.Engine.Text;
using BashSemantics.Internals;
using BashSemantics.Values;

namespace BashSemantics.Calls;

/// <summary>
/// Undoes what PowerShell does to the arguments of a function or cmdlet and not to a native command's: it drops <c>--</c>, and
/// breaks <c>-x:y</c> and <c>-x.y</c> in two.
/// </summary>
internal static class NativeArguments
{
    /// <summary>For a command that has no parameters of its own, so that every <c>--</c> is an argument.</summary>
    /// <param name="expand">What an unquoted word stands for.</param>
    public static List<object?> OfFunction(List<TypedArgument> typed, InvocationInfo invocation, Func<string, object> expand) =>
        Restore(typed, DoubleDashes(typed, invocation), argument => argument.Syntax switch
        {
            ArrayLiteralAst list when !HasSpaces(list) => Join(argument.Value),
            _ when IsBareWord(argument.Syntax) && ValueConverter.Unwrap(argument.Value) is string word => expand(word),
            _ => argument.Value,
        });

    /// <summary>For a cmdlet, whose first <c>--</c> only ends its own parameters.</summary>
    /// <param name="remaining">Those of <paramref name="typed"/> that none of the parameters has taken.</param>
    public static List<object?> OfCmdlet(List<TypedArgument> typed, List<TypedArgument> remaining, InvocationInfo invocation)
    {
        List<int> dashes = DoubleDashes(typed, invocation);
        if (dashes.Count > 0)
        {
            dashes.RemoveAt(0);
        }

        return Restore(remaining, dashes, argument => argument.Value);
    }

    /// <param name="dashes">The offset of each <c>--</c> to put back.</param>
    private static List<object?> Restore(List<TypedArgument> typed, List<int> dashes, Func<TypedArgument, object?> valueOf)
    {
        List<object?> words = [];
        TypedArgument? previous = null;
        foreach (TypedArgument argument in typed)
        {
            for (; dashes.Count > 0 && dashes[0] < argument.Syntax?.Extent.StartOffset; dashes.RemoveAt(0))
            {
                words.Add("--");
            }

            if (argument.Flag is { } flag)
            {
                AddFlag(words, flag, argument);
            }
            else if (previous is not null && Continues(previous, argument))
            {
                words[^1] = Join(words[^1]) + Join(argument.Value);
            }
            else
            {
                words.Add(valueOf(argument));
            }

            previous = argument;
        }

        dashes.ForEach(_ => words.Add("--"));
        return words;
    }

    private static void AddFlag(List<object?> words, string flag, TypedArgument argument)
    {
        if (!flag.EndsWith(':'))
        {
            words.Add(flag);
        }
        else if (argument.HasSpaceAfterFlag || ValueConverter.Unwrap(argument.Value) is PSReference)
        {
            words.Add(flag);
            words.Add(argument.Value);
        }
        else
        {
            words.Add(flag + Join(argument.Value));
        }
    }

    /// <summary>Whether the two were typed as one word that starts with a dash.</summary>
    private static bool Continues(TypedArgument previous, TypedArgument argument) =>
        previous.Syntax is { Extent: var first } && argument.Syntax is { Extent: var second }
        && first.EndOffset == second.StartOffset && first.Text.StartsWith('-')
        && (first.Text.EndsWith(':') || second.Text.StartsWith('.')) && ValueConverter.Unwrap(argument.Value) is not PSReference;

    private static List<int> DoubleDashes(List<TypedArgument> typed, InvocationInfo invocation)
    {
        Ast? command = typed.Find(argument => argument.Syntax is not null)?.Syntax;
        while (command is not (null or CommandAst))
        {
            command = command.Parent;
        }

        // With no other argument there is no tree to reach, as in `f --`.
        if (command is null && invocation.Line?.Contains("--", StringComparison.Ordinal) == true && invocation.OffsetInLine > 0)
        {
            command = Parser.ParseInput(invocation.Line[(invocation.OffsetInLine - 1)..], out _, out _)
                .Find(node => node is CommandAst, searchNestedScriptBlocks: false);
        }

        List<int> offsets = [];
        foreach (CommandElementAst element in (command as CommandAst)?.CommandElements ?? (IEnumerable<CommandElementAst>)[])
        {
            if (element is CommandParameterAst { ParameterName: "-" })
            {
                offsets.Add(element.Extent.StartOffset);
            }
        }

        return offsets;
    }

    /// <summary>As for a native command, a variable's value is not a pattern, though <c>$folder/*.txt</c> is.</summary>
    private static bool IsBareWord(Ast? syntax) => syntax is StringConstantExpressionAst { StringConstantType: StringConstantType.BareWord }
        or ExpandableStringExpressionAst { StringConstantType: StringConstantType.BareWord };

    private static bool HasSpaces(ArrayLiteralAst list) =>
        list.Elements.Sum(element => element.Extent.Text.Length + 1) != list.Extent.Text.Length + 1;

    private static string Join(object? value) => ValueConverter.Unwrap(value) is IList items
        ? string.Join(',', items.Cast<object?>().Select(Join))
        : ByteString.ToUnicode(ValueConverter.ToText("An argument", value));
}
