using BashSemantics.Engine.Syntax;

namespace BashSemantics.Tests.Syntax;

internal sealed class TestContext : IParserContext
{
    public bool ExtendedGlob { get; init; } = true;

    public bool Posix { get; init; }

    public bool LacksUnicode => false;

    public Dictionary<string, string> Aliases { get; } = [];

    public List<string> Warnings { get; } = [];

    public bool ExpandsAliases => Aliases.Count > 0;

    public string? FindAlias(string name) => Aliases.GetValueOrDefault(name);

    public void Warn(int line, string message) => Warnings.Add($"{line}: {message}");

    public Parser ByLines(string script)
    {
        var lines = new StringReader(script);
        return new Parser(() => lines.ReadLine() is { } line ? line + "\n" : null, this);
    }

    public static List<Command> ParseAll(Parser parser)
    {
        List<Command> commands = [];
        while (parser.TryParseNext(out Command? command))
        {
            commands.AddRange(command is null ? [] : [command]);
        }

        return commands;
    }

    public Command Parse(string script) => Assert.Single(ParseAll(new Parser(script, this)));

    /// <summary>What <c>declare -f</c> shows for the one function that the script defines, whichever way the script is read.</summary>
    public string Declare(string script)
    {
        var function = (FunctionDefinition)Parse(script);
        var byLines = (FunctionDefinition)Assert.Single(ParseAll(ByLines(script)));
        string printed = CommandPrinter.PrintFunction(function.Name.Text, function.Body);
        Assert.Equal(printed, CommandPrinter.PrintFunction(byLines.Name.Text, byLines.Body));
        return printed;
    }
}
