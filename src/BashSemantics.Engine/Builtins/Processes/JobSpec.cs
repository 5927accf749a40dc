using BashSemantics.Engine.Execution;
using BashSemantics.Engine.State;
using BashSemantics.Engine.Text;

namespace BashSemantics.Engine.Builtins;

/// <summary><c>%1</c>, <c>%+</c>, <c>%-</c>, <c>%name</c> and <c>%?text</c>.</summary>
internal static class JobSpec
{
    /// <summary>On failure it has reported why.</summary>
    public static Job? Find(Invocation call, IReadOnlyList<Job> jobs, string spec)
    {
        string text = spec is ['%', ..] ? spec[1..] : spec;
        Job[] matches = text switch
        {
            "" or "%" or "+" => [.. Ranked(jobs).Take(1)],
            "-" => [.. Ranked(jobs).Take(2).TakeLast(1)],
            ['?', .. string part] => [.. jobs.Where(job => job.Text.Contains(part, StringComparison.Ordinal))],
            _ when Integers.TryParse(text, out long number) => [.. jobs.Where(job => job.Number == number)],
            _ => [.. jobs.Where(job => job.Text.StartsWith(text, StringComparison.Ordinal))],
        };
        _ = matches.Length == 1 ? 0 : call.Fail(matches.Length == 0 ? $"{spec}: no such job" : $"{text}: ambiguous job spec");
        return matches.Length == 1 ? matches[0] : null;
    }

    /// <summary>The current job first, then the previous one: the newest of those that still run.</summary>
    public static IEnumerable<Job> Ranked(IReadOnlyList<Job> jobs) => jobs.Reverse().OrderBy(job => job.IsDone);
}
