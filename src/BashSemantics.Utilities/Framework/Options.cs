namespace BashSemantics.Utilities.Framework;

/// <summary>
/// A parsed command line, by the rules of getopt_long. Flags are declared in one string, such as <c>"n|lines= q|quiet|silent"</c>.
/// Each has its spellings joined by <c>|</c> and is asked for by the first; <c>=</c> means that it takes a value and <c>=?</c> that it
/// may. The flag <c>#</c> is a number, as in <c>-5</c>. With a leading <c>+</c>, the first operand ends the flags.
/// </summary>
internal sealed class Options(List<string> operands)
{
    private readonly record struct Flag(string[] Names, bool NeedsValue, bool AllowsValue);

    public List<string> Operands { get; } = operands;

    /// <summary>The flags in the order given.</summary>
    public List<(string Flag, string? Value)> Given { get; } = [];

    /// <summary>For each operand, how many of <see cref="Given"/> came before it.</summary>
    public List<int> FlagsBefore { get; } = [];

    /// <summary>How a value is quoted in a message.</summary>
    public Func<string, string> Quote { get; set; } = text => $"'{text}'";

    public static Options Parse(string declaration, List<string> arguments)
    {
        var options = new Options([]);
        List<Flag>? flags = null;
        bool ended = false;
        for (int i = 0; i < arguments.Count; i++)
        {
            string argument = arguments[i];
            if (ended || argument.Length < 2 || argument[0] != '-')
            {
                options.Operands.Add(argument);
                options.FlagsBefore.Add(options.Given.Count);
                ended |= declaration.StartsWith('+');
            }
            else if (argument == "--")
            {
                ended = true;
            }
            else if (argument[1] == '-')
            {
                options.TakeLong(flags ??= Declare(declaration), arguments, ref i);
            }
            else
            {
                options.TakeShort(flags ??= Declare(declaration), arguments, ref i);
            }
        }

        return options;
    }

    public static string Describe(string declaration)
    {
        var text = new StringBuilder();
        foreach (Flag flag in Declare(declaration))
        {
            text.Append("  ").AppendJoin(", ", flag.Names.Select(Spell));
            if (flag.AllowsValue)
            {
                text.Append(flag.NeedsValue ? " VALUE" : "[=VALUE]");
            }

            text.Append('\n');
        }

        return text.ToString();
    }

    public bool Has(string flag) => Last(flag) is not null;

    /// <summary>Which of some flags that override each other came last, if any.</summary>
    public string? Last(params ReadOnlySpan<string> flags)
    {
        for (int i = Given.Count - 1; i >= 0; i--)
        {
            if (flags.Contains(Given[i].Flag))
            {
                return Given[i].Flag;
            }
        }

        return null;
    }

    /// <summary>The last value given to the flag.</summary>
    public string? Value(string flag) => Has(flag) && Values(flag) is [.., var last] ? last : null;

    public List<string> Values(string flag)
    {
        List<string> values = [];
        foreach ((string given, string? value) in Given)
        {
            if (given == flag && value is not null)
            {
                values.Add(value);
            }
        }

        return values;
    }

    /// <summary>The flag's value, which must be one of the choices or the start of one.</summary>
    public string? Choice(string flag, params ReadOnlySpan<string> choices) =>
        Value(flag) is { } value ? Choose(value, Spell(flag), choices) : null;

    public bool HasAny(params ReadOnlySpan<string> flags) => Last(flags) is not null;

    /// <summary>The value of whichever of the flags came last.</summary>
    public string? LastValue(params ReadOnlySpan<string> flags) =>
        Last(flags) is { } flag ? Given.FindLast(given => given.Flag == flag).Value : null;

    /// <summary>The choice that the value is, or alone is the start of.</summary>
    public string Choose(string value, string subject, params ReadOnlySpan<string> choices)
    {
        if (choices.Contains(value))
        {
            return value;
        }

        string[] all = [.. choices];
        string[] started = Array.FindAll(all, choice => choice.StartsWith(value, StringComparison.Ordinal));
        if (started is [var only] && value != "")
        {
            return only;
        }

        string valid = string.Concat(all.Select(choice => $"\n  - {Quote(choice)}"));
        string fault = started.Length > 1 ? "ambiguous" : "invalid";
        throw UtilityException.Usage($"{fault} argument {Quote(value)} for {Quote(subject)}\nValid arguments are:{valid}", 1);
    }

    private static List<Flag> Declare(string declaration)
    {
        List<Flag> flags = [];
        foreach (string entry in (declaration.TrimStart('+') + " help version").Split(' ', StringSplitOptions.RemoveEmptyEntries))
        {
            flags.Add(new Flag(entry.TrimEnd('=', '?').Split('|'), entry.EndsWith('='), entry.Contains('=')));
        }

        return flags;
    }

    private static int IndexOf(List<Flag> flags, string name)
    {
        for (int i = 0; i < flags.Count; i++)
        {
            if (Array.IndexOf(flags[i].Names, name) >= 0)
            {
                return i;
            }
        }

        return -1;
    }

    private void TakeLong(List<Flag> flags, List<string> arguments, ref int index)
    {
        string[] parts = arguments[index][2..].Split('=', 2);
        string? value = parts.ElementAtOrDefault(1);
        string name = CompleteLongName(flags, parts[0]) ?? throw UtilityException.Usage($"unrecognized option '{arguments[index]}'");
        Flag flag = flags[IndexOf(flags, name)];
        if (value is not null && !flag.AllowsValue)
        {
            throw UtilityException.Usage($"option '--{name}' doesn't allow an argument");
        }

        if (value is null && flag.NeedsValue)
        {
            if (++index == arguments.Count)
            {
                throw UtilityException.Usage($"option '--{name}' requires an argument");
            }

            value = arguments[index];
        }

        Given.Add((flag.Names[0], value));
    }

    private void TakeShort(List<Flag> flags, List<string> arguments, ref int index)
    {
        string cluster = arguments[index];
        for (int at = 1; at < cluster.Length;)
        {
            int digits = Numbers.CountDigits(cluster.AsSpan(at));
            if (digits > 0 && IndexOf(flags, "#") >= 0)
            {
                Given.Add(("#", cluster.Substring(at, digits)));
                at += digits;
                continue;
            }

            char letter = cluster[at++];
            int found = letter == '#' ? -1 : IndexOf(flags, letter.ToString());
            Flag flag = found >= 0 ? flags[found] : throw UtilityException.Usage($"invalid option -- '{letter}'");
            string? value = flag.AllowsValue && at < cluster.Length ? cluster[at..] : null;
            if (value is null && flag.NeedsValue)
            {
                if (++index >= arguments.Count)
                {
                    throw UtilityException.Usage($"option requires an argument -- '{letter}'");
                }

                value = arguments[index];
            }

            Given.Add((flag.Names[0], value));
            if (value is not null)
            {
                at = cluster.Length;
            }
        }
    }

    private static string Spell(string name) => name switch { "#" => "-NUMBER", [_] => $"-{name}", _ => $"--{name}" };

    private static string? CompleteLongName(List<Flag> flags, string start)
    {
        if (start.Length > 1 && IndexOf(flags, start) >= 0)
        {
            return start;
        }

        List<string> found = [];
        foreach (Flag flag in flags)
        {
            if (Array.Find(flag.Names, name => name.Length > 1 && name.StartsWith(start, StringComparison.Ordinal)) is { } match)
            {
                found.Add(match);
            }
        }

        if (found.Count > 1)
        {
            throw UtilityException.Usage(
                $"option '--{start}' is ambiguous; possibilities:{string.Concat(found.Select(name => $" '--{name}'"))}");
        }

        return found.FirstOrDefault();
    }
}
