namespace BashSemantics.Utilities.Time;

/// <summary><c>date</c>: prints a time. It never sets the clock.</summary>
internal sealed class Date()
    : Utility("d|date= f|file= I|iso-8601=? R|rfc-email|rfc-2822 rfc-3339= r|reference= u|utc|universal|uct resolution s|set=")
{
    protected override void Run()
    {
        RequireOperands(0, 1);
        if (Options.Has("s"))
        {
            throw new UtilityException("setting the clock is not supported");
        }

        if (Options.Given.Select(given => given.Flag).Distinct().Count(flag => flag is "d" or "f" or "r" or "resolution") > 1)
        {
            throw UtilityException.Usage("the options to specify dates for printing are mutually exclusive");
        }

        string format = Format();
        Zone zone = Options.Has("u") ? Zone.Utc : Zone;
        if (Options.Value("r") is { } file)
        {
            UtilityException.ThrowIfFailed(Files.Stat(file, followLink: true, out FileStatus status), file.QuotedIfNeeded());
            Out.WriteLine(Moment.FromFileTime(status.Modified).Format(format, zone));
        }
        else if (Options.Has("resolution"))
        {
            Out.WriteLine(new Moment(0, (int)TimeSpan.NanosecondsPerTick).Format(Operands.Count == 0 ? "%s.%N" : format, zone));
        }
        else if (Options.Value("f") is { } list)
        {
            using Input input = RequireInput(list);
            while (input.ReadLine() is { } line)
            {
                Write(line, format, zone);
            }
        }
        else
        {
            Write(Options.Value("d"), format, zone);
        }
    }

    private void Write(string? text, string format, Zone zone)
    {
        if ((text is null ? Moment.Now : DateParser.Parse(text, Moment.Now, zone)) is { } moment)
        {
            Out.WriteLine(moment.Format(format, zone));
        }
        else
        {
            Fail($"invalid date {Quote(text!)}");
        }
    }

    private string Format() => (Options.Last("I", "R", "rfc-3339"), Operands) switch
    {
        (null, []) => "%a %b %e %H:%M:%S %Z %Y",
        (null, [['+', .. var format]]) => format,
        (_, [['+', ..]]) => throw new UtilityException("multiple output formats specified"),
        (_, [var other]) => throw new UtilityException($"invalid date {Quote(other)}"),
        ("R", _) => "%a, %d %b %Y %H:%M:%S %z",
        ("I", _) => Options.Choice("I", "date", "hours", "minutes", "seconds", "ns") switch
        {
            "hours" => "%FT%H%:z",
            "minutes" => "%FT%H:%M%:z",
            "seconds" => "%FT%T%:z",
            "ns" => "%FT%T,%N%:z",
            _ => "%F",
        },
        _ => Options.Choice("rfc-3339", "date", "seconds", "ns") switch { "seconds" => "%F %T%:z", "ns" => "%F %T.%N%:z", _ => "%F" },
    };
}
