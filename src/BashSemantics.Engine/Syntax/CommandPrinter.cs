namespace BashSemantics.Engine.Syntax;

/// <summary>Turns trees back into text, byte for byte as bash prints them.</summary>
internal static class CommandPrinter
{
    /// <summary>As <c>$BASH_COMMAND</c> and <c>jobs</c> show it.</summary>
    public static string Print(Command command) => new CommandWriter(new CommandLayout()).Write(command);

    /// <summary>As <c>declare -f</c> shows it, without the final newline.</summary>
    public static string PrintFunction(string name, Command body) =>
        new CommandWriter(new CommandLayout()).WriteFunction($"{Heading(name)} () \n{{ \n", body, CommandLayout.DefaultStep);

    /// <summary>The value of <c>BASH_FUNC_name%%</c>.</summary>
    public static string PrintExported(Command body) => new CommandWriter(new CommandLayout(step: 0)).WriteFunction("() { ", body, 1);

    /// <summary>A reserved word reads back as a name only after <c>function</c>.</summary>
    private static string Heading(string name) => Token.FindKeyword(name) == TokenKind.Word ? name : $"function {name}";
}
