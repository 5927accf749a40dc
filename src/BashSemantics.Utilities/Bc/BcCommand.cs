namespace BashSemantics.Utilities.Bc;

/// <summary><c>bc</c>: runs the files and then stdin, a line at a time. An error ends only its line, and sets no status.</summary>
internal sealed class BcCommand() : Utility("l|mathlib q|quiet i|interactive")
{
    protected override List<string> Arguments() =>
        [.. Variable("BC_ENV_ARGS")?.Split(' ', StringSplitOptions.RemoveEmptyEntries) ?? [], .. base.Arguments()];

    protected override void Run()
    {
        var machine = new BcMachine(this);
        foreach (string name in Operands.Append("-"))
        {
            using Input input = RequireInput(name);
            var tokens = new BcLexer(input);
            var parser = new BcParser(tokens, machine);
            while (RunLine(parser, tokens, name == "-" ? "(standard_in)" : name))
            {
            }
        }
    }

    private bool RunLine(BcParser parser, BcLexer tokens, string label)
    {
        try
        {
            return parser.ParseLine()?.Invoke() is not null;
        }
        catch (BcSyntaxException fault)
        {
            WriteError($"{label} {tokens.LineNumber}: {fault.Message}\n");
            tokens.DropLine();
        }
        catch (BcException fault)
        {
            WriteError($"Runtime error: {fault.Message}\n");
        }

        return true;
    }
}
