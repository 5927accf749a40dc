using BashSemantics.Engine.Platform;

namespace BashSemantics.Engine.State;

/// <summary>Follows the variables that name locales. A locale that is not installed changes nothing.</summary>
internal static class Locales
{
    /// <summary>Call once the environment has been imported.</summary>
    public static void Start(ShellState shell)
    {
        shell.UsesBytes = true;
        Choose(shell);
        if (NonEmpty(shell, "LC_ALL") is { } all && !IsInstalled(shell, all))
        {
            shell.Output.Write(2, $"{shell.ShellName}: warning: setlocale: LC_ALL: cannot change locale ({all})\n");
        }
        else if (NonEmpty(shell, "LC_ALL") is null && NonEmpty(shell, "LC_CTYPE") is { } characters && !IsInstalled(shell, characters))
        {
            shell.Output.Write(2, $"{shell.ShellName}: warning: setlocale: LC_CTYPE: cannot change locale ({characters}): {Missing}\n");
        }
    }

    public static void Change(ShellState shell, string variable, string? value)
    {
        Choose(shell);
        bool counts = (variable == "LC_ALL" || (variable != "LANG" && NonEmpty(shell, "LC_ALL") is null))
            && shell.Variables[Name.Of(variable)]?.Has(VariableFlags.Temporary) != true;
        if (counts && value is { Length: > 0 } && !IsInstalled(shell, value))
        {
            shell.Report($"warning: setlocale: {variable}: cannot change locale ({value}): {Missing}");
        }
    }

    /// <summary>The locale that the variables choose for a category, such as <c>LC_COLLATE</c>.</summary>
    public static string NameFor(ShellState shell, string category) =>
        NonEmpty(shell, "LC_ALL") ?? NonEmpty(shell, category) ?? NonEmpty(shell, "LANG") ?? shell.Platform.Machine.DefaultLocale;

    private static string Missing => Errno.NoSuchFile.Message();

    private static void Choose(ShellState shell)
    {
        IMachine machine = shell.Platform.Machine;
        string characters = NameFor(shell, "LC_CTYPE"), order = NameFor(shell, "LC_COLLATE"), numbers = NameFor(shell, "LC_NUMERIC");
        if (IsInstalled(shell, characters))
        {
            shell.UsesBytes = characters is "C" or "POSIX" || machine.FindLocale(characters) is { IsUtf8: false };
        }

        shell.LacksUnicode = shell.UsesBytes && !characters.EndsWith(".UTF-8", StringComparison.Ordinal);
        if (IsInstalled(shell, order))
        {
            shell.Collation = machine.FindLocale(order);
        }

        if (IsInstalled(shell, numbers))
        {
            shell.Punctuation = machine.FindLocale(numbers)?.Punctuation;
        }
    }

    public static bool IsInstalled(ShellState shell, string locale) =>
        locale is "C" or "POSIX" or "C.UTF-8" || shell.Platform.Machine.HasLocale(locale);

    private static string? NonEmpty(ShellState shell, string name) => shell.Value(name) is { Length: > 0 } value ? value : null;
}
