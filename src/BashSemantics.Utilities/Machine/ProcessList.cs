namespace BashSemantics.Utilities.Machine;

/// <summary>What <c>ps</c> and <c>pgrep</c> choose from, and the lists by which they choose.</summary>
internal static class ProcessList
{
    /// <summary>By id. A shell or utility in the host shows as itself, in the place of the real process that lends it an id.</summary>
    public static List<ProcessFacts> Read(Utility owner)
    {
        List<ProcessFacts> inProcess = owner.Call.Programs.ListInProcess();
        Dictionary<int, ProcessFacts> all = owner.Tools.ListProcesses().ToDictionary(process => process.Id);
        ProcessFacts? host = all.GetValueOrDefault(owner.Files.Platform.Processes.HostId);
        foreach (ProcessFacts process in inProcess)
        {
            ProcessFacts real = all.GetValueOrDefault(process.Id) ?? process;
            all[process.Id] = real with
            {
                Name = process.Name,
                Arguments = process.Arguments,
                ParentId = process.ParentId == 0 ? real.ParentId : process.ParentId,
                Terminal = host?.Terminal,
            };
        }

        return [.. all.Values.OrderBy(process => process.Id)];
    }

    public static string CommandLine(ProcessFacts process) =>
        process.Arguments.Count == 0 ? $"[{process.Name}]" : string.Join(' ', process.Arguments).ReplaceLineEndings(" ");

    /// <summary>Tests one fact against a list that commas or spaces separate.</summary>
    /// <param name="fact">The letter of <c>pgrep</c>'s flag for it, <c>p</c> for the id or <c>C</c> for the name.</param>
    public static Predicate<ProcessFacts> Among(Utility owner, char fact, string list)
    {
        var accounts = new Accounts(owner.Files.Platform);
        string[] words = list.Split([',', ' '], StringSplitOptions.RemoveEmptyEntries);
        if (fact is 'C' or 't')
        {
            return process => words.Contains(fact == 'C' ? process.Name : process.Terminal);
        }

        long? Parse(string word) => fact switch
        {
            'u' or 'U' => accounts.UserId(word),
            'G' => accounts.GroupId(word),
            _ => Numbers.TryParse(word, out long id) && id >= 0 ? id : null,
        };
        long[] ids =
            [.. words.DefaultIfEmpty("").Select(word => Parse(word) ?? throw UtilityException.Usage($"invalid argument: '{word}'"))];
        return process => ids.Contains(fact switch
        {
            'u' or 'U' => process.User,
            'G' => process.Group,
            'P' => process.ParentId,
            'g' => process.GroupId,
            's' => process.SessionId,
            _ => (long)process.Id,
        });
    }
}
