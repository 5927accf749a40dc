using BashSemantics.Engine.Execution;
using BashSemantics.Engine.Expansion;
using BashSemantics.Engine.State;
using BashSemantics.Engine.Text;

namespace BashSemantics.Engine.Builtins;

/// <summary><c>getopts</c>: takes the next option from the arguments.</summary>
internal sealed class Getopts() : Builtin("getopts optstring name [arg ...]")
{
    private static readonly Name Index = Names.OptionIndex, Argument = Name.Of("OPTARG");

    public override int Run(Invocation call)
    {
        Shell shell = call.Shell;
        if (!call.TryParseOptions("", out _))
        {
            return Status.Misuse;
        }

        if (call.Operands.Count < 2)
        {
            return call.Misuse();
        }

        ArraySegment<string> words = call.Operands.Count > 2 ? call.Operands[2..] : shell.Arguments;
        long index = Integers.TryParse(shell.Find(Index)?.Text, out long given) && given > 1 ? Math.Min(given, words.Count + 1) : 1;
        int offset = OptionCursor.Get(shell);
        (string? letter, string? argument) = Next(shell, call.Operands[0], words, ref index, ref offset);
        shell.Assign(Index, new Scalar(index));
        OptionCursor.Set(shell, offset);
        if (argument is not null)
        {
            shell.Assign(Argument, argument);
        }
        else if (shell.Variables[Argument] is { } stale)
        {
            shell.Unset(stale);
        }

        return !Identifiers.IsValid(call.Operands[1]) ? call.InvalidName(call.Operands[1])
            : !shell.Assign(call.Operands[1], letter ?? "?") ? (letter is null ? Status.Failure : Status.Misuse)
            : Status.Of(letter is not null);
    }

    /// <summary>The letter is null at the end of the options. The index passes a word only once all its letters are taken.</summary>
    private static (string? Letter, string? Argument) Next(Shell shell, string declared, ArraySegment<string> words, ref long index, ref int offset)
    {
        string word = index <= words.Count ? words[(int)index - 1] : "";
        if (offset == 0 || offset >= word.Length)
        {
            if (word is not ['-', _, ..] or "--")
            {
                (index, offset) = (word == "--" ? index + 1 : index, 0);
                return (null, null);
            }

            offset = 1;
        }

        string letter = word[offset++].ToString(), rest = word[offset..];
        int known = letter == ":" ? -1 : declared.IndexOf(letter, StringComparison.Ordinal);
        bool takesValue = known >= 0 && declared.AsSpan(known + 1) is [':', ..];
        (index, offset) = rest.Length == 0 || takesValue ? (index + 1, 0) : (index, offset);
        if (known >= 0 && (!takesValue || rest.Length > 0 || index <= words.Count))
        {
            return (letter, !takesValue ? null : rest.Length > 0 ? rest : words[(int)index++ - 1]);
        }

        if (declared is [':', ..])
        {
            return (known < 0 ? "?" : ":", letter);
        }

        if (shell.Value("OPTERR") is not { Length: > 0 } setting || (Integers.TryParse(setting, out long reports) && reports != 0))
        {
            shell.Output.Write(2, $"{shell.ScriptName}: {(known < 0 ? "illegal option" : "option requires an argument")} -- {letter}\n");
        }

        return ("?", null);
    }
}
