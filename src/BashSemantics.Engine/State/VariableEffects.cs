using System.Runtime.CompilerServices;
using BashSemantics.Engine.Text;

namespace BashSemantics.Engine.State;

/// <summary>What happens when a watched variable is assigned, unset or uncovered.</summary>
internal static class VariableEffects
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Apply(ShellState shell, Name name)
    {
        if (name.IsWatched)
        {
            React(shell, name.Text, shell.Variables[name]?.Text);
        }
    }

    /// <summary>As <see cref="Apply"/>, when the innermost scope closes.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Uncover(ShellState shell, Name name)
    {
        if (name.IsWatched && name == Names.OptionIndex)
        {
            OptionCursor.Drop(shell, shell.Variables.Scope);
            return;
        }

        Apply(shell, name);
    }

    private static void React(ShellState shell, string name, string? value)
    {
        switch (name)
        {
            case "PATH":
                shell.HashedCommands = shell.HashedCommands is null ? null : HashedCommands.Empty;
                break;
            case "OPTIND" when !Integers.TryParse(value, out long index) || index <= 1:
                OptionCursor.Set(shell, 0);
                break;
            case "LANG" or ['L', 'C', '_', ..]:
                Locales.Change(shell, name, value);
                break;
            case "HISTSIZE":
                shell.History.Limit(value);
                break;
            case "HISTFILESIZE" when shell.Command is not null:
                HistoryFile.Shorten(shell);
                break;
            case "IGNOREEOF":
                shell.SetFlag(SetOptions.IgnoreEof, value is not null);
                break;
            case "BASH_COMPAT":
                OptionChanges.ApplyCompatibility(shell, value);
                break;
            case "POSIXLY_CORRECT" when shell.Is(SetOptions.Posix) != (value is not null):
                OptionChanges.ApplyPosixMode(shell, value is not null);
                break;
            case "GLOBIGNORE" when value != "":
                shell.SetFlag(Shopt.DotGlob, value is not null);
                break;
            case "BASH_XTRACEFD" when string.IsNullOrEmpty(value):
                if (shell.TraceDescriptor > 2)
                {
                    shell.Files.Descriptors.Set(shell.TraceDescriptor, null);
                }

                shell.TraceDescriptor = 2;
                break;
            case "BASH_XTRACEFD" when Integers.TryParseIndex(value, out int number) && shell.Descriptor(number) is not null:
                shell.TraceDescriptor = number;
                break;
            case "BASH_XTRACEFD":
                shell.Report($"{name}: {value}: invalid value for trace file descriptor");
                break;
        }
    }
}
