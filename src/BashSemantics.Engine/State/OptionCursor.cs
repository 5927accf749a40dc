namespace BashSemantics.Engine.State;

/// <summary>
/// How far <c>getopts</c> is into a group of letters. Each binding of <c>OPTIND</c> has its own, so a function with
/// <c>local OPTIND</c> may run between the a and the b of <c>-ab</c>.
/// </summary>
internal sealed record OptionCursor(int Scope, int Offset, OptionCursor? Outer)
{
    public static int Get(ShellState shell) => shell.OptionCursor is { } cursor && cursor.Scope == ScopeOf(shell) ? cursor.Offset : 0;

    public static void Set(ShellState shell, int offset)
    {
        int scope = ScopeOf(shell);
        Drop(shell, scope);
        if (offset != 0)
        {
            shell.OptionCursor = new OptionCursor(scope, offset, shell.OptionCursor);
        }
    }

    /// <summary>Forgets the cursors of that scope and of those inside it.</summary>
    public static void Drop(ShellState shell, int scope)
    {
        while (shell.OptionCursor?.Scope >= scope)
        {
            shell.OptionCursor = shell.OptionCursor.Outer;
        }
    }

    private static int ScopeOf(ShellState shell) => shell.Variables[Names.OptionIndex]?.Scope ?? 0;
}
