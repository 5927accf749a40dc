namespace BashSemantics.Utilities.Programs;

/// <summary><c>getopt</c>, as util-linux has it: puts a script's arguments in a standard order and form.</summary>
internal sealed class Getopt()
    : Utility("+a|alternative l|longoptions= n|name= o|options= q|quiet Q|quiet-output s|shell= T|test u|unquoted", troubleStatus: 2)
{
    private const int IsEnhanced = 4;

    private readonly StringBuilder result = new();
    private string letters = "";
    private string[] longNames = [];
    private bool quotes;
    private int next;

    protected override void Run()
    {
        if (Options.Has("T"))
        {
            Status = IsEnhanced;
            return;
        }

        Options.Choice("s", "sh", "bash");
        letters = Options.Value("o")
            ?? (Operands.Count > 0 ? Operands[next++] : throw UtilityException.Usage("missing optstring argument"));
        longNames = [.. Options.Values("l").SelectMany(list => list.Split([',', ' ', '\t', '\n'], StringSplitOptions.RemoveEmptyEntries))];

        // The old form, whose first argument is the letters, predates quoting.
        quotes = !Options.Has("u") && Call.Arguments[1].StartsWith('-');
        List<string> operands = [];
        while (next < Operands.Count && Operands[next++] is not "--" and var argument)
        {
            if (argument is ['-', _, ..])
            {
                TakeFlags(argument);
            }
            else if (letters.StartsWith('-'))
            {
                AddWord(argument);
            }
            else
            {
                operands.Add(argument);
                if (letters.StartsWith('+') || Variable("POSIXLY_CORRECT") is not null)
                {
                    break;
                }
            }
        }

        result.Append(" --");
        operands.Concat(Operands.Skip(next)).ToList().ForEach(AddWord);
        if (!Options.Has("Q"))
        {
            Out.Write(result + "\n");
        }
    }

    private void AddWord(string word) => result.Append(' ').Append(quotes ? $"'{word.Replace("'", @"'\''")}'" : word);

    private void Complain(string message)
    {
        if (!Options.Has("q") && !letters.TrimStart('+', '-').StartsWith(':'))
        {
            WriteError($"{Options.Value("n") ?? Name}: {message}\n");
        }

        Status = 1;
    }

    private int IndexOfLetter(char letter) => letter is ':' or '+' or '-' ? -1 : letters.IndexOf(letter);

    private void TakeFlags(string argument)
    {
        string dashes = argument[1] == '-' ? "--" : "-";
        string[] parts = argument[dashes.Length..].Split('=', 2);
        string[] matches = Array.FindAll(longNames, name => name.TrimEnd(':') == parts[0]) is [var exact, ..]
            ? [exact]
            : Array.FindAll(longNames, name => name.StartsWith(parts[0], StringComparison.Ordinal));
        if (dashes == "-" && (!Options.Has("a") || (IndexOfLetter(argument[1]) >= 0 && (argument.Length == 2 || matches.Length == 0))))
        {
            TakeLetters(argument);
        }
        else if (matches is not [var declared])
        {
            string choices = string.Concat(matches.Select(name => $" '{dashes}{name.TrimEnd(':')}'"));
            Complain(
                matches.Length == 0 ? $"unrecognized option '{argument}'" : $"option '{argument}' is ambiguous; possibilities:{choices}");
        }
        else if (parts.Length > 1 && !declared.EndsWith(':'))
        {
            Complain($"option '{dashes}{declared}' doesn't allow an argument");
        }
        else
        {
            string name = declared.TrimEnd(':');
            AddFlag(
                "--" + name, declared.Length - name.Length, parts.ElementAtOrDefault(1), $"option '{dashes}{name}' requires an argument");
        }
    }

    private void TakeLetters(string cluster)
    {
        for (int at = 1, colons = 0; at < cluster.Length && colons == 0; at++)
        {
            int index = IndexOfLetter(cluster[at]);
            if (index < 0)
            {
                Complain($"invalid option -- '{cluster[at]}'");
                continue;
            }

            colons = letters.AsSpan(index + 1) switch { [':', ':', ..] => 2, [':', ..] => 1, _ => 0 };
            AddFlag($"-{cluster[at]}", colons, at
                + 1 < cluster.Length ? cluster[(at + 1)..] : null, $"option requires an argument -- '{cluster[at]}'");
        }
    }

    /// <summary>One colon means that the flag needs a value, and two that it may have one attached.</summary>
    private void AddFlag(string flag, int colons, string? attached, string complaint)
    {
        if (colons == 1 && attached is null && next == Operands.Count)
        {
            Complain(complaint);
            return;
        }

        result.Append(' ').Append(flag);
        if (colons > 0)
        {
            AddWord(attached ?? (colons == 1 ? Operands[next++] : ""));
        }
    }
}
