using System.Collections;
using System.Management.Automation.Language;
using BashSemantics.Calls;
using BashSemantics.Engine.Text;
using BashSemantics.Values;

namespace BashSemantics.Import;

/// <summary>Undoes what PowerShell does to a function's arguments and not to a native command's.</summary>
internal static class NativeArguments
{
    /// <summary><c>$args</c> has <c>-x:y</c> and <c>-x.y</c> in two pieces, no <c>--</c>, and <c>a,b</c> as an array.</summary>
    public static List<object?> Restore(object?[] arguments, InvocationInfo invocation)
    {
        List<object?> restored = [.. arguments];
        string statement = PowerShellInternals.Statement(invocation) ?? "";
        if (statement.AsSpan().ContainsAny('-', ',')
            && Parser.ParseInput(statement, out _, out _)
                .Find(node => node is CommandAst, searchNestedScriptBlocks: false) is CommandAst command)
        {
            FollowSyntax(restored, [.. command.CommandElements.Skip(1)]);
        }

        for (int i = 0; i < restored.Count - 1; i++)
        {
            if (restored[i] is PSObject { BaseObject: string and [.., ':'] and string flag } marked
            && marked.Properties["<CommandParameterName>"] is not null
                && ValueConverter.Unwrap(restored[i + 1]) is not PSReference && !statement.Contains($"{flag} ", StringComparison.Ordinal))
            {
                restored[i] = flag + Join(restored[i + 1]);
                restored.RemoveAt(i + 1);
            }
        }

        return restored;
    }

    private static void FollowSyntax(List<object?> arguments, List<CommandElementAst> elements)
    {
        int splatted = arguments.Count - elements.Sum(Width), at = 0;
        if (splatted < 0 || (splatted > 0 && !elements.Exists(IsSplat)))
        {
            return;
        }

        CommandElementAst? previous = null;
        foreach (CommandElementAst element in elements)
        {
            if (element is CommandParameterAst { Extent.Text: "--" })
            {
                arguments.Insert(at++, "--");
            }
            else if (element is ArrayLiteralAst list && !HasSpaces(list))
            {
                arguments[at] = Join(arguments[at]);
            }

            if (previous is CommandParameterAst { Argument: null } && previous.Extent.EndOffset == element.Extent.StartOffset
                && element.Extent.Text.StartsWith('.'))
            {
                arguments[at - 1] = Join(arguments[at - 1]) + Join(arguments[at]);
                arguments.RemoveAt(at--);
            }

            previous = element;

            // With several splats there is no telling how they share the rest, so the first gets it all.
            at += IsSplat(element) ? Interlocked.Exchange(ref splatted, 0) : Width(element);
        }
    }

    private static bool IsSplat(CommandElementAst element) => element is VariableExpressionAst { Splatted: true };

    /// <summary>How many entries of <c>$args</c> the element makes.</summary>
    private static int Width(CommandElementAst element) => element switch
    {
        CommandParameterAst { Extent.Text: "--" } or VariableExpressionAst { Splatted: true } => 0,
        CommandParameterAst { Argument: not null } => 2,
        _ => 1,
    };

    private static bool HasSpaces(ArrayLiteralAst list) =>
        list.Elements.Sum(element => element.Extent.Text.Length + 1) != list.Extent.Text.Length + 1;

    private static string Join(object? value) => ValueConverter.Unwrap(value) is IList items
        ? string.Join(',', items.Cast<object?>().Select(Join))
        : ByteString.ToUnicode(ValueConverter.ToText("An argument", value));
}
