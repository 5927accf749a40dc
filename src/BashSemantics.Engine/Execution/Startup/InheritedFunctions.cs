using BashSemantics.Engine.State;
using BashSemantics.Engine.Syntax;

namespace BashSemantics.Engine.Execution;

/// <summary>
/// An exported function reaches a child shell as text, which is in no file. For an observer's sake, its commands get back the places
/// that they have in the parent.
/// </summary>
internal static class InheritedFunctions
{
    public static void Relocate(FunctionTable imported, FunctionTable parents)
    {
        foreach (ShellFunction function in imported.All())
        {
            Command body = function.Body.Syntax;
            if (parents[function.Name]?.Body.Syntax is { Span.IsKnown: true } original
                && CommandPrinter.PrintExported(original) == CommandPrinter.PrintExported(body))
            {
                foreach ((Command copy, Command model) in Placed(body).Zip(Placed(original)))
                {
                    copy.Span = model.Span;
                }
            }
        }
    }

    /// <summary>Printing may wrap commands in braces and lists, and spells <c>elif</c> out, but keeps all else in order.</summary>
    private static IEnumerable<Command> Placed(Command body) =>
        CommandWalker.Walk(body).Where(command => ReferenceEquals(command, body) || command is not (GroupCommand or CommandList));
}
