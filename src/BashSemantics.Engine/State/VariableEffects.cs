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

    public static void ChooseLocale(ShellState shell)
    {
        string? locale = NonEmpty(shell, "LC_ALL") ?? NonEmpty(shell, "LC_CTYPE") ?? NonEmpty(shell, "LANG");
        shell.UsesBytes = locale is null or "C" or "POSIX";
    }

    private static void React(ShellState shell, string name, string? value)
    {
        switch (name)
        {
            case "PATH":
                shell.HashedCommands = null;
                break;
            case "OPTIND" when !Integers.TryParse(value, out long index) || index <= 1:
                shell.OptionLetterOffset = 0;
                break;
            case "LC_ALL" or "LC_CTYPE" or "LANG":
                ChooseLocale(shell);
                break;
            case "POSIXLY_CORRECT" when shell.Is(SetOptions.Posix) != (value is not null):
                OptionChanges.ApplyPosixMode(shell, value is not null);
                break;
            case "GLOBIGNORE" when value != "":
                shell.SetFlag(Shopt.DotGlob, value is not null);
                break;
            case "BASH_XTRACEFD" when string.IsNullOrEmpty(value):
                shell.TraceDescriptor = 2;
                break;
            case "BASH_XTRACEFD" when Integers.TryParse(value, out long number) && number is >= 0 and <= int.MaxValue && shell.Descriptor((int)number) is not null:
                shell.TraceDescriptor = (int)number;
                break;
            case "BASH_XTRACEFD":
                shell.Report($"{name}: {value}: invalid value for trace file descriptor");
                break;
        }
    }

    private static string? NonEmpty(ShellState shell, string name) => shell.Value(name) is { Length: > 0 } value ? value : null;
}
