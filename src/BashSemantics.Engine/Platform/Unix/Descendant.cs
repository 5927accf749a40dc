using BashSemantics.Engine.Text;

namespace BashSemantics.Engine.Platform.Unix;

/// <summary>A process that one of our programs started, as Linux's <c>/proc</c> shows it. The start time exposes a reused id.</summary>
internal sealed class Descendant(int id, string startTime) : IChildProcess
{
    // Fields of /proc/N/stat, counted from the one after the name.
    private const int StateField = 0, ParentField = 1, GroupField = 2, StartField = 19;

    public int Id => id;

    /// <summary>Only its parent learns how it ended.</summary>
    public ExitState? Exit =>
        ReadStatus(id) is { } status && status[StartField] == startTime && status[StateField] != "Z" ? null : default(ExitState);

    public CpuTimes Times => default;

    /// <summary>Those in the host's process group, which a terminal's Ctrl+C would reach. A daemon has left it.</summary>
    public static List<IChildProcess> FindAll(IReadOnlyCollection<int> ancestors)
    {
        string group = Integers.ToText(LibcProcesses.GroupId());
        Dictionary<string, List<Descendant>> children = [];
        foreach (string folder in Directory.Exists("/proc") ? Directory.GetDirectories("/proc") : [])
        {
            if (Integers.TryParse(Path.GetFileName(folder), out long found) && ReadStatus((int)found) is { } status
                && status[GroupField] == group && !ancestors.Contains((int)found))
            {
                children.TryAdd(status[ParentField], []);
                children[status[ParentField]].Add(new Descendant((int)found, status[StartField]));
            }
        }

        List<IChildProcess> all = [];
        for (var parents = new Queue<int>(ancestors); parents.TryDequeue(out int parent);)
        {
            foreach (Descendant child in children.Remove(Integers.ToText(parent), out List<Descendant>? own) ? own : [])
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
