namespace BashSemantics.Utilities.Terminal;

/// <summary><c>tty</c>: names the terminal on stdin.</summary>
internal sealed class Tty() : Utility("s|silent|quiet", troubleStatus: 2)
{
    protected override void Run()
    {
        RequireOperands(0, 0);
        string? name = Files.Descriptors[0] is { } input ? Tools.TerminalName(input) : null;
        if (!Options.Has("s"))
        {
            Out.WriteLine(name ?? "not a tty");
        }

        Status = name is null ? 1 : 0;
    }
}
