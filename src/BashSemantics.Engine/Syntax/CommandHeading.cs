namespace BashSemantics.Engine.Syntax;

/// <summary>A command as <c>$BASH_COMMAND</c> and <c>set -x</c> show it: for a loop or <c>case</c>, only its first line.</summary>
internal static class CommandHeading
{
    public static string Of(Command command) => command switch
    {
        ForCommand loop => $"{(loop.IsSelect ? "select" : "for")} {loop.Variable} in {Join(loop.Words)}",
        CaseCommand choice => $"case {WordPrinter.Print(choice.Subject)} in ",
        _ => CommandPrinter.Print(command),
    };

    private static string Join(Word[] words) => string.Join(' ', Array.ConvertAll(words, WordPrinter.Print));
}
