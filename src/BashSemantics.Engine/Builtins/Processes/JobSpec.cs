using BashSemantics.Engine.Execution;
using BashSemantics.Engine.State;
using BashSemantics.Engine.Text;

namespace BashSemantics.Engine.Builtins;

/// <summary><c>%1</c>, <c>%+</c>, <c>%-</c>, <c>%name</c> and <c>%?text</c>.</summary>
internal static class JobSpec
{
    /// <summary>A null spec means the current job. On failure it has reported why.</summary>
    public static Job? Find(Invocation call, IReadOnlyList<Job> jobs, string? spec)
    {
        Job[] matches = Matches(call.Shell.Jobs, jobs, spec ?? "%");
        if (matches is [Job only])
        {
            return only;
        }

        if (matches.Length > 1)
        {
            call.Fail($"{spec!.TrimStart('%', '?')}: ambiguous job spec");
        }

        if (matches.Length == 0 || call.Name is "jobs" or "disown")
        {
            call.Fail($"{spec ?? "current"}: no such job");
        }

        return null;
    }

    /// <summary>By process id or by spec, among the jobs that <c>jobs</c> would list. On failure it has reported why.</summary>
    public static Job? FindListed(Invocation call, string word)
    {
        JobTable table = call.Shell.Jobs;
        if (!Integers.TryParse(word, out long id))
        {
            return Find(call, table.All, word);
        }

        if (table.FindByProcess(id) is { } job && table.All.Contains(job))
        {
            return job;
        }

        call.Fail($"{word}: no such job");
        return null;
    }

    public static Job[] Matches(JobTable table, IReadOnlyList<Job> jobs, string spec) => (spec is ['%', ..] ? spec[1..] : spec) switch
    {
        "" or ['%' or '+', ..] => [.. jobs.Where(job => job == table.Current)],
        ['-', ..] => [.. jobs.Where(job => job == (table.Previous ?? table.Current))],
        ['?', .. string part] => [.. jobs.Where(job => job.Text.Contains(part, StringComparison.Ordinal))],
        string digits when Integers.TryParse(digits, out long number) => [.. jobs.Where(job => job.Number == number)],
        string start => [.. jobs.Where(job => job.Text.StartsWith(start, StringComparison.Ordinal))],
    };
}
