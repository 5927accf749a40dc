namespace BashSemantics.Utilities.Find;

/// <summary>Parses the operators of an expression, and the options that stand among its tests.</summary>
internal sealed class ExpressionParser(Utility find, Words words, Plan plan, Actions actions)
{
    private readonly Tests tests = new(find, words);

    /// <summary>An expression with no action prints the files for which it holds.</summary>
    public Predicate<Visit> Parse()
    {
        Predicate<Visit> expression = words.Next is null ? _ => true : ParseList();
        if (words.Next is not null)
        {
            throw new UtilityException("invalid expression; you have too many ')'");
        }

        Predicate<Visit>? print = actions.HasAny ? null : actions.Parse("-print", words);
        return print is null ? expression : file => expression(file) && !plan.HasQuit && print(file);
    }

    private Predicate<Visit> ParseList()
    {
        List<Predicate<Visit>> parts = ParseMany(ParseAlternatives, () => words.Take(","));
        return parts is [var only] ? only : file => parts.Aggregate(false, (_, part) => part(file));
    }

    private Predicate<Visit> ParseAlternatives()
    {
        List<Predicate<Visit>> parts = ParseMany(ParseConjunction, () => words.Take("-o", "-or"));
        return parts is [var only] ? only : file => parts.Exists(part => part(file));
    }

    private Predicate<Visit> ParseConjunction()
    {
        List<Predicate<Visit>> parts = ParseMany(
            ParseTerm, () => words.Take("-a", "-and") || words.Next is not (null or ")" or "," or "-o" or "-or"));
        return file => parts.TrueForAll(part => !plan.HasQuit && part(file));
    }

    private static List<Predicate<Visit>> ParseMany(Func<Predicate<Visit>> parse, Func<bool> continues)
    {
        List<Predicate<Visit>> parts = [parse()];
        while (continues())
        {
            parts.Add(parse());
        }

        return parts;
    }

    private Predicate<Visit> ParseTerm()
    {
        LimitException.ProbeStack();
        string word = words.Take();
        switch (word)
        {
            case "!" or "-not":
                Predicate<Visit> negated = ParseTerm();
                return file => !negated(file);
            case "(":
                Predicate<Visit> inner = ParseList();
                if (!words.Take(")"))
                {
                    throw new UtilityException("invalid expression; a ')' is missing");
                }

                return inner;
            case "-maxdepth":
                plan.MaximumDepth = Depth(word);
                break;
            case "-mindepth":
                plan.MinimumDepth = Depth(word);
                break;
            case "-depth" or "-d":
                plan.ContentsFirst = true;
                break;
            case "-xdev" or "-mount":
                plan.StaysOnDevice = true;
                break;
            case "-follow":
                plan.Links = 'L';
                break;
            case "-ignore_readdir_race" or "-noignore_readdir_race":
                plan.IgnoresVanished = word[1] == 'i';
                break;
            case "-files0-from":
                plan.RootList = words.ArgumentOf(word);
                break;
            case "-daystart":
                tests.CountFromEndOfToday();
                break;
            case "-noleaf" or "-nowarn" or "-warn":
                break;
            default:
                return tests.Parse(word) ?? actions.Parse(word, words) ?? throw new UtilityException(
                    word.StartsWith('-') ? $"unknown predicate `{word}'" : $"paths must precede expression: `{word}'");
        }

        return _ => true;
    }

    private long Depth(string name)
    {
        string text = words.ArgumentOf(name);
        if (!Numbers.TryParse(text, out long depth) || depth < 0)
        {
            throw new UtilityException($"Expected a positive decimal integer argument to {name}, but got {find.Quote(text)}");
        }

        return depth;
    }
}
