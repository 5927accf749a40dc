using BashSemantics.Engine.Text;

namespace BashSemantics.Engine.Platform.Unix;

/// <summary>A process that one of our programs started, as Linux's <c>/proc</c> shows it. The start time exposes a reused id.</summary>
internal sealed class Descendant(int id, string startTime) : IChildProcess
{
    // Fields of /proc/N/stat, counted from the one after the name.
    private const int StateField = 0, ParentField = 1, GroupField = 2, SessionField = 3, StartField = 19;

    public int Id => id;

    /// <summary>Only its parent learns how it ended.</summary>
    public ExitState? Exit =>
        ReadStatus(id) is { } status && status[StartField] == startTime && status[StateField] != "Z" ? null : default(ExitState);

    public CpuTimes Times => default;

    /// <summary>Those in the process group of the host or of an ancestor. A daemon has left that.</summary>
    public static List<IChildProcess> FindAll(IReadOnlyCollection<int> ancestors)
    {
        HashSet<string?> groups = [Integers.ToText(LibcProcesses.GroupId()), .. ancestors.Select(FindJobGroup)];
        Dictionary<string, List<Descendant>> children = [];
        foreach (string folder in Directory.Exists("/proc") ? Directory.GetDirectories("/proc") : [])
        {
            if (Integers.TryParse(Path.GetFileName(folder), out long found) && ReadStatus((int)found) is { } status
                && groups.Contains(status[GroupField]) && !ancestors.Contains((int)found))
            {
                children.TryAdd(status[ParentField], []);
                children[status[ParentField]].Add(new Descendant((int)found, status[StartField]));
            }
        }

        List<IChildProcess> all = [];
        for (var parents = new Queue<int>(ancestors); parents.TryDequeue(out int parent);)
        {
            children.Remove(Integers.ToText(parent), out List<Descendant>? own);
            foreach (Descendant child in own ?? [])
            {
                all.Add(child);
                parents.Enqueue(child.Id);
            }
        }

        return all;
    }

    public ExitState Wait(CancellationToken cancellation)
    {
        while (Exit is null)
        {
            cancellation.ThrowIfCancellationRequested();
            Thread.Sleep(Blocking.Slice);
        }

        return default;
    }

    public void Signal(int signal)
    {
        if (Exit is null)
        {
            _ = LibcProcesses.Kill(id, signal);
        }
    }

    /// <summary>Null for a process that has left the host's session.</summary>
    private static string? FindJobGroup(int process) =>
        ReadStatus(process) is { } status && status[SessionField] == ReadStatus(Environment.ProcessId)?[SessionField]
            ? status[GroupField]
            : null;

    private static string[]? ReadStatus(int process)
    {
        try
        {
            string line = File.ReadAllText($"/proc/{Integers.ToText(process)}/stat");
            return line[(line.LastIndexOf(')') + 1)..].TrimStart().Split(' ') is { Length: > StartField } fields ? fields : null;
        }
        catch (Exception gone) when (gone is IOException or UnauthorizedAccessException)
        {
            return null;
        }
    }
}
