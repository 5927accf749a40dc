namespace BashSemantics.Utilities.Machine;

/// <summary><c>pgrep</c>: finds processes by name and by other facts.</summary>
internal sealed class Pgrep() : Utility(
    "a|list-full c|count d|delimiter= f|full F|pidfile= g|pgroup= G|group= i|ignore-case l|list-name n|newest o|oldest O|older= P|parent= "
    + "s|session= t|terminal= u|euid= U|uid= v|inverse x|exact",
    troubleStatus: 2)
{
    protected override void Run()
    {
        RequireOperands(0, 1);
        List<Predicate<ProcessFacts>> tests = Tests();
        if (tests.Count == 0 && !Options.HasAny("n", "o"))
        {
            throw UtilityException.Usage("no matching criteria specified");
        }

        List<ProcessFacts> found = ProcessList.Read(this).FindAll(process => tests.TrueForAll(test => test(process)) != Options.Has("v"));
        if (Options.HasAny("n", "o") && found.Count > 0)
        {
            found = [.. found.OrderBy(process => (-process.Age, process.Id))];
            found = [Options.Has("n") ? found[^1] : found[0]];
        }

        if (Options.Has("c"))
        {
            Out.WriteLine(Numbers.Text(found.Count));
        }
        else if (found.Count > 0)
        {
            Out.WriteLine(string.Join(Options.Value("d") ?? "\n", found.Select(Show)));
        }

        Status = found.Count > 0 ? 0 : 1;
    }

    private string Show(ProcessFacts process) => Options.Last("a", "l") switch
    {
        "a" => $"{process.Id} {ProcessList.CommandLine(process)}",
        "l" => $"{process.Id} {process.Name}",
        _ => Numbers.Text(process.Id),
    };

    private List<Predicate<ProcessFacts>> Tests()
    {
        List<Predicate<ProcessFacts>> tests =
        [
            .. Options.Given.Where(given => given.Flag is "g" or "G" or "P" or "s" or "t" or "u" or "U")
                .Select(given => ProcessList.Among(this, given.Flag[0], given.Value!)),
            .. Options.Values("F").Select(file => ProcessList.Among(this, 'p', ReadAllText(file).Trim())),
        ];
        if (Options.Has("O"))
        {
            long seconds = NumberOption("O", 0, "invalid age");
            tests.Add(process => process.Age.TotalSeconds >= seconds);
        }

        if (Operands is [var pattern])
        {
            var regex = PosixRegex.Compile(pattern,
                RegexFlags.Extended | LocaleFlags | (Options.Has("x") ? RegexFlags.WholeSubject : 0)
                    | (Options.Has("i") ? RegexFlags.IgnoreCase : 0));
            tests.Add(process => regex.Match(Options.Has("f") ? ProcessList.CommandLine(process) : process.Name, 0, [], Cancellation));
        }

        return tests;
    }
}
