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

        ArraySegment<string> words = call.Operands.Count > 2 ? call.Operands[2..] : shell.Arguments.Words;
        long index = Integers.TryParse(shell.Find(Index)?.Text, out long given) && given > 1 ? Math.Min(given, words.Count + 1) : 1;
        int offset = OptionCursor.Get(shell);
        (string? letter, string? argument) = Next(shell, call.Operands[0], words, ref index, ref offset);
        shell.Assign(Index, new Scalar(index));
        OptionCursor.Set(shell, offset);
        if (argument is not null)
        {
            shell.Assign(Argument, argument);
        }
        else if (letter is not (null or "?") && shell.Variables[Argument]?.Has(VariableFlags.ReadOnly) == true)
        {
            shell.Report($"{Argument}: readonly variable");
        }
        else if (shell.Variables[Argument] is { } stale)
        {
            shell.Unset(stale);
        }

        if (!Identifiers.IsValid(call.Operands[1]))
        {
            return call.InvalidName(call.Operands[1]);
        }

        if (shell.Assign(call.Operands[1], letter ?? "?") || letter is null)
        {
            return Status.Of(letter is not null);
        }

        Target refusing = shell.Resolve(Name.Of(call.Operands[1]));
        bool isReadOnly = refusing is { Subscript: null, Variable: { } variable } && variable.Has(VariableFlags.ReadOnly);
        return isReadOnly ? Status.Misuse : Status.Failure;
    }

    /// <summary>The letter is null at the end of the options. The index passes a word only once all its letters are taken.</summary>
    private static (string? Letter, string? Argument) Next(
        Shell shell, string declared, ArraySegment<string> words, ref long index, ref int offset)
    {
        string word = index <= words.Count ? words[(int)index - 1] : "";
        if (offset == 0 || offset >= word.Length)
        {
            if (word is not ['-', _, ..] or "--")
            {
                if (word == "--")
                {
                    index++;
                }
                offset = 0;
                return (null, null);
            }

            offset = 1;
        }

        string letter = word[offset++].ToString(), rest = word[offset..];
        int known = letter == ":" ? -1 : declared.IndexOf(letter, StringComparison.Ordinal);
        bool takesValue = known >= 0 && declared.AsSpan(known + 1) is [':', ..];
        if (rest.Length == 0 || takesValue)
        {
            index++;
            offset = 0;
        }

        if (!takesValue)
        {
            return known >= 0 ? (letter, null) : Refuse(shell, declared, letter, isKnown: false);
        }

        if (rest.Length > 0)
        {
            return (letter, rest);
        }

        return index <= words.Count ? (letter, words[(int)index++ - 1]) : Refuse(shell, declared, letter, isKnown: true);
    }

    /// <summary>For a letter that is unknown or lacks its value. A leading colon leaves the message to the script.</summary>
    private static (string Letter, string? Argument) Refuse(Shell shell, string declared, string letter, bool isKnown)
    {
        if (declared is [':', ..])
        {
            return (isKnown ? ":" : "?", letter);
        }

        if (shell.Value("OPTERR") is not { Length: > 0 } setting || (Integers.TryParse(setting, out long reports) && reports != 0))
        {
            shell.Output.Write(2, $"{shell.ScriptName}: {(isKnown ? "option requires an argument" : "illegal option")} -- {letter}\n");
        }

        return ("?", null);
    }
}
