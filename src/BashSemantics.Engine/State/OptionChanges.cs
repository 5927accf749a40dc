namespace BashSemantics.Engine.State;

/// <summary>Turns options on and off, along with those that bash ties to them.</summary>
internal static class OptionChanges
{
    public static void Change(this ShellState shell, SetOptions option, bool on)
    {
        shell.SetFlag(option, on);
        switch (option)
        {
            case SetOptions.Vi or SetOptions.Emacs when on:
                shell.SetFlag((SetOptions.Vi | SetOptions.Emacs) & ~option, false);
                break;
            case SetOptions.InteractiveComments:
                shell.SetFlag(Shopt.Interactive_Comments, on);
                break;
            case SetOptions.IgnoreEof:
                MirrorInVariable(shell, "IGNOREEOF", "10", on);
                break;
            case SetOptions.Posix:
                MirrorInVariable(shell, "POSIXLY_CORRECT", "y", on);
                ApplyPosixMode(shell, on);
                break;
        }
    }

    public static void Change(this ShellState shell, Shopt option, bool on)
    {
        for (Shopt level = Shopt.Compat31; on && option is >= Shopt.Compat31 and <= Shopt.Compat44 && level <= Shopt.Compat44; level++)
        {
            shell.SetFlag(level, false);
        }

        shell.SetFlag(option, on);
        switch (option)
        {
            case Shopt.ExtDebug:
                shell.SetFlag(SetOptions.ErrTrace | SetOptions.FuncTrace, on);
                break;
            case Shopt.Interactive_Comments:
                shell.SetFlag(SetOptions.InteractiveComments, on);
                break;
        }
    }

    public static void ApplyPosixMode(ShellState shell, bool on)
    {
        shell.SetFlag(SetOptions.Posix, on);
        shell.SetFlag(Shopt.Expand_Aliases, on);
        shell.SetFlag(Shopt.Shift_Verbose, on);
        if (on)
        {
            shell.SetFlag(Shopt.Inherit_ErrExit, true);
            shell.SetFlag(Shopt.SourcePath, true);
        }
    }

    private static void MirrorInVariable(ShellState shell, string name, string value, bool on)
    {
        Variable? variable = shell.Variables[Name.Of(name)];
        if (on && variable?.IsSet != true)
        {
            shell.Variables.Bind(0, Name.Of(name)).Set(value);
        }
        else if (!on && variable is not null)
        {
            shell.Variables.Remove(variable);
        }
    }
}
