namespace BashSemantics.Utilities.Machine;

/// <summary><c>ps</c>: lists processes, by POSIX's flags or by BSD's letters.</summary>
internal sealed class Ps() : Utility(
    "e|A a x f w p|q|pid= ppid= u|U|user= G|group= g|s|sid= t|tty= C= o|format= sort= no-headers|no-header|no-heading")
{
    /// <summary>Those that take no value. Null if there was no word of BSD's.</summary>
    private string? bsdLetters;

    protected override List<string> Arguments()
    {
        List<string> arguments = [];
        bool valueFollows = false;
        foreach (string word in base.Arguments())
        {
            if (valueFollows || (word.StartsWith('-') && word is not ("-aux" or "-auxw" or "-auxww")))
            {
                arguments.Add(word);
                valueFollows = !valueFollows && TakesValue(word);
                continue;
            }

            string rest = word.TrimStart('-', 'a', 'x', 'u', 'w', 'h');
            bsdLetters += word[..^rest.Length];
            valueFollows = rest is "o" or "p" or "U";
            arguments.AddRange(rest switch
            {
                "" => [],
                [>= '0' and <= '9', ..] => ["-p", rest],
                ['o' or 'p' or 'U', ..] => ["-" + rest],
                _ => throw UtilityException.Usage($"unsupported option (BSD syntax) '{rest[0]}'"),
            });
        }

        return arguments;
    }

    protected override void Run()
    {
        RequireOperands(0, 0);
        List<PsColumn> columns = Columns();
        List<ProcessFacts> all = ProcessList.Read(this);
        Predicate<ProcessFacts> isWanted = Selection(all.Find(process => process.Id == Files.Platform.Processes.HostId));
        IEnumerable<ProcessFacts> chosen = all.FindAll(isWanted);
        foreach (string key in Options.Values("sort").SelectMany(keys => keys.Split(',')).Reverse())
        {
            Func<ProcessFacts, IComparable> value = PsColumn.Named(key.TrimStart('+', '-'), this).Value;
            chosen = key.StartsWith('-') ? chosen.OrderByDescending(value) : chosen.OrderBy(value);
        }

        if (!Options.Has("no-headers") && !HasLetter('h') && columns.Exists(column => column.Heading != ""))
        {
            WriteRow(columns, column => column.Heading);
        }

        Status = 1;
        foreach (ProcessFacts process in chosen)
        {
            WriteRow(columns, column => column.Text(process));
            Status = 0;
        }
    }

    private static bool TakesValue(string flag) =>
        flag is "--pid" or "--ppid" or "--user" or "--group" or "--sid" or "--tty" or "--format" or "--sort"
        || flag[1..].TrimStart('e', 'A', 'a', 'x', 'f', 'w') is "p" or "q" or "u" or "U" or "G" or "g" or "s" or "t" or "C" or "o";

    private bool HasLetter(char letter) => bsdLetters?.Contains(letter) == true;

    private List<PsColumn> Columns()
    {
        List<string> formats = Options.Values("o");
        if (formats.Count == 0)
        {
            formats.Add((Options.Has("f"), bsdLetters is not null || Options.Has("x")) switch
            {
                _ when HasLetter('u') => "user,pid,%cpu,%mem,vsz,rss,tname,stat,start_time,bsdtime,args",
                (true, _) => "user=UID,pid,ppid,c,stime,tname,time,cmd",
                (_, true) => "pid,tname,stat,bsdtime,args",
                _ => "pid,tname,time,ucmd",
            });
        }

        return [.. formats.SelectMany(format => format.Split([',', ' '], StringSplitOptions.RemoveEmptyEntries)).Select(ParseColumn)];
    }

    /// <summary><c>NAME[:WIDTH][=HEADING]</c>.</summary>
    private PsColumn ParseColumn(string text)
    {
        string[] parts = text.Split('=', 2), nameAndWidth = parts[0].Split(':', 2);
        var column = PsColumn.Named(nameAndWidth[0], this);
        string heading = parts.ElementAtOrDefault(1) ?? column.Heading;
        int width = nameAndWidth is [_, var given] && ushort.TryParse(given, out ushort chosen) ? chosen : Math.Abs(column.Width);
        return column with { Heading = heading, Width = Math.Sign(column.Width) * Math.Max(width, heading.Length) };
    }

    private Predicate<ProcessFacts> Selection(ProcessFacts? host)
    {
        List<Predicate<ProcessFacts>> tests = [];
        foreach ((string flag, string? list) in Options.Given.Where(given => given is { Value: not null, Flag: not ("o" or "sort") }))
        {
            tests.Add(ProcessList.Among(this, flag switch { "ppid" => 'P', "g" => 's', _ => flag[0] }, list!));
        }

        bool anyUser = Options.HasAny("e", "a") || HasLetter('a'), anyTerminal = Options.HasAny("e", "x") || HasLetter('x');
        if (tests.Count == 0 || anyUser || anyTerminal)
        {
            bool sameTerminal = bsdLetters is null && !anyUser;
            tests.Add(process => (anyUser || process.User == Machine.EffectiveUserId)
                && (anyTerminal || (sameTerminal ? process.Terminal == host?.Terminal : process.Terminal is not null)));
        }

        return process => tests.Exists(test => test(process));
    }

    /// <summary>What a value takes beyond its column is made up from the padding of the next ones.</summary>
    private void WriteRow(List<PsColumn> columns, Func<PsColumn, string> textOf)
    {
        var row = new StringBuilder();
        int start = 0;
        for (int i = 0; i < columns.Count; i++)
        {
            int width = Math.Abs(columns[i].Width);
            string text = textOf(columns[i]);
            if (columns[i].Width < 0 && i < columns.Count - 1 && text.Length > width)
            {
                text = text[..width];
            }

            int place = columns[i].Width < 0 ? start : start + width - text.Length;
            row.Append(' ', Math.Max(i == 0 ? 0 : 1, place - row.Length)).Append(text);
            start += width + 1;
        }

        Out.WriteLine(row.ToString());
    }
}
