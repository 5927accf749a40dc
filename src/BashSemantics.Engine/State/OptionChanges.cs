namespace BashSemantics.Engine.State;

/// <summary>Turns options on and off, along with those that bash ties to them.</summary>
internal static class OptionChanges
{
    public static void Change(this ShellState shell, SetOptions option, bool on)
    {
        if (option == SetOptions.Posix && on == shell.Is(option))
        {
            return;
        }

        shell.SetFlag(option, on);
        switch (option)
        {
            case SetOptions.Vi or SetOptions.Emacs when on:
                shell.SetFlag((SetOptions.Vi | SetOptions.Emacs) & ~option, false);
                break;
            case SetOptions.InteractiveComments:
                shell.SetFlag(Shopt.Interactive_Comments, on);
                break;
            case SetOptions.Restricted when on:
                ProtectVariables(shell);
                break;
            case SetOptions.History when on:
                HistoryFile.Start(shell);
                break;
            case SetOptions.Monitor:
                shell.Process.AskedForJobControl = on;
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
        if (option == Shopt.ExtDebug && !shell.Is(option))
        {
            shell.UndebuggedFrame = shell.Frame;
        }

        shell.SetFlag(option, on);
        switch (option)
        {
            case >= Shopt.Compat31 and <= Shopt.Compat44:
                int level = LevelOf(option);
                if (on || shell.Compatibility == level)
                {
                    SetCompatibility(shell, on ? level : BashVersion.Level);
                }

                shell.Variables.Bind(0, Name.Of("BASH_COMPAT")).Set(shell.Compatibility);
                break;
            case Shopt.ExtDebug:
                if (on)
                {
                    shell.OutermostArguments ??= shell.Arguments;
                }

                shell.SetFlag(SetOptions.ErrTrace | SetOptions.FuncTrace, on);
                break;
            case Shopt.Array_Expand_Once:
            case Shopt.Assoc_Expand_Once when !on:
                shell.SetFlag(Shopt.Array_Expand_Once, on);
                shell.SetFlag(Shopt.Assoc_Expand_Once, on);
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

    /// <summary>Takes the value of <c>BASH_COMPAT</c>, which is written as 4.4 or 44.</summary>
    public static void ApplyCompatibility(ShellState shell, string? value)
    {
        int level = value switch
        {
            null or "" => BashVersion.Level,
            [>= '0' and <= '9', >= '0' and <= '9'] or [>= '0' and <= '9', '.', >= '0' and <= '9'] =>
                ((value[0] - '0') * 10) + value[^1] - '0',
            _ => 0,
        };
        if (level < LevelOf(Shopt.Compat31) || level > BashVersion.Level)
        {
            shell.Report($"BASH_COMPAT: {value}: compatibility value out of range");
            level = BashVersion.Level;
        }

        SetCompatibility(shell, level);
    }

    private static int LevelOf(Shopt option) => option <= Shopt.Compat32 ? 31 + (option - Shopt.Compat31) : 40 + (option - Shopt.Compat40);

    private static void SetCompatibility(ShellState shell, int level)
    {
        shell.Compatibility = level;
        for (Shopt option = Shopt.Compat31; option <= Shopt.Compat44; option++)
        {
            shell.SetFlag(option, LevelOf(option) == level);
        }
    }

    private static void ProtectVariables(ShellState shell)
    {
        foreach (string name in (string[])["PATH", "SHELL", "ENV", "BASH_ENV", "HISTFILE"])
        {
            shell.Variables.Bind(shell.Variables[Name.Of(name)]?.Scope ?? 0, Name.Of(name)).Flags |= VariableFlags.ReadOnly;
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

/// <summary>The options that entering or leaving POSIX mode changes, as they were.</summary>
internal sealed class PosixOptions(ShellState before)
{
    private readonly bool expandsAliases = before.Is(Shopt.Expand_Aliases), shiftIsVerbose = before.Is(Shopt.Shift_Verbose);
    private readonly bool inheritsErrExit = before.Is(Shopt.Inherit_ErrExit), searchesPath = before.Is(Shopt.SourcePath);

    public void Restore(ShellState shell)
    {
        shell.SetFlag(Shopt.Expand_Aliases, expandsAliases);
        shell.SetFlag(Shopt.Shift_Verbose, shiftIsVerbose);
        shell.SetFlag(Shopt.Inherit_ErrExit, inheritsErrExit);
        shell.SetFlag(Shopt.SourcePath, searchesPath);
    }
}
