using BashSemantics.Engine.Execution;
using BashSemantics.Engine.State;

namespace BashSemantics.Engine.Builtins;

/// <summary><c>set</c>: changes options and positional parameters, or lists the variables.</summary>
internal sealed class Set() : Builtin("set [-abefhkmnptuvxBCEHPT] [-o option-name] [--] [-] [arg ...]")
{
    public override bool IsSpecial => true;

    /// <summary>One line of the listing, as a table or as the command that would set it.</summary>
    public static string Describe(Shell shell, string option, bool asCommand)
    {
        bool on = shell.Is(OptionNames.FindSet(option));
        return asCommand ? $"set {(on ? '-' : '+')}o {option}\n" : TableRow(option, on);
    }

    public static string TableRow(string option, bool on) => $"{option,-15}\t{(on ? "on" : "off")}\n";

    public override int Run(Invocation call)
    {
        ArraySegment<string> words = call.Operands;
        if (words.Count == 0)
        {
            return VariableListing.Assignments(call);
        }

        if (FindBadLetter(words) is { } bad)
        {
            return bad == "--" && words.Contains("--help") ? call.ShowHelp() : call.Misuse($"{bad}: invalid option");
        }

        if (call.Shell.Is(SetOptions.Restricted) && words.TakeWhile(word => word is ['-' or '+', ..] and not "--").Any(LiftsRestriction))
        {
            call.Misuse("+r: invalid option");
            return Status.Failure;
        }

        bool replacesArguments = false;
        while (words.Count > 0 && words[0] is ['-' or '+', ..] word)
        {
            words = words[1..];
            if (word is "-" or "--")
            {
                replacesArguments = word == "--";
                call.Shell.SetFlag(word == "-" ? SetOptions.XTrace | SetOptions.Verbose : SetOptions.None, false);
                break;
            }

            if (!TryApply(call, word, ref words))
            {
                return call.EndIfPosix(Status.Misuse);
            }
        }

        if (replacesArguments || words.Count > 0)
        {
            call.Shell.Arguments = words;
        }

        return Status.Success;
    }

    private static bool LiftsRestriction(string word) => word[0] == '+' && word.Contains('r', StringComparison.Ordinal);

    /// <summary>Letters are checked before any takes effect.</summary>
    private static string? FindBadLetter(ArraySegment<string> words)
    {
        for (int i = 0; i < words.Count && words[i] is ['-' or '+', ..] and not ("-" or "--") and string word; i++)
        {
            foreach (char letter in word.AsSpan(1))
            {
                if (letter != 'o' && OptionNames.ForLetter(letter) == SetOptions.None)
                {
                    return $"{word[0]}{letter}";
                }

                if (letter == 'o' && i + 1 < words.Count && words[i + 1] is not ['-' or '+', ..])
                {
                    i++;
                }
            }
        }

        return null;
    }

    private static bool TryApply(Invocation call, string word, ref ArraySegment<string> rest)
    {
        bool on = word[0] == '-';
        foreach (char letter in word.AsSpan(1))
        {
            if (letter != 'o')
            {
                call.Shell.Change(OptionNames.ForLetter(letter), on);
            }
            else if (rest.Count == 0 || rest[0] is "" or ['-' or '+', ..])
            {
                call.Write(string.Concat(OptionNames.Set.Select(option => Describe(call.Shell, option, asCommand: !on))));
            }
            else if (OptionNames.FindSet(rest[0]) is not SetOptions.None and var option)
            {
                call.Shell.Change(option, on);
                rest = rest[1..];
            }
            else
            {
                call.Fail($"{rest[0]}: invalid option name");
                return false;
            }
        }

        return true;
    }
}
