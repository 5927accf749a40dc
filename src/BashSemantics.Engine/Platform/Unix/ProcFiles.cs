using System.Globalization;
using BashSemantics.Engine.Text;

namespace BashSemantics.Engine.Platform.Unix;

/// <summary>Reads processes and mounts from Linux's <c>/proc</c>.</summary>
internal static class ProcFiles
{
    private const double TicksPerSecond = 100;

    /// <summary>The fields of <c>/proc/N/stat</c>, counted from the one after the name.</summary>
    private enum Field
    {
        Parent = 1, Group = 2, Session = 3, Terminal = 4, UserTime = 11, SystemTime = 12, Nice = 16, Threads = 17, Start = 19, Size = 20,
        Pages = 21
    }

    public static List<Mount> ListMounts()
    {
        List<Mount> mounts = [];
        foreach (string line in Read("/proc/self/mounts").Split('\n'))
        {
            if (line.Split(' ') is [var source, var directory, var type, ..])
            {
                mounts.Add(new Mount(Unescape(source), Unescape(directory), type));
            }
        }

        return mounts;
    }

    public static List<ProcessFacts> ListProcesses()
    {
        List<ProcessFacts> all = [];
        if (!double.TryParse(Read("/proc/uptime").Split(' ')[0], CultureInfo.InvariantCulture, out double uptime))
        {
            return all;
        }

        foreach (string folder in Directory.GetDirectories("/proc"))
        {
            if (int.TryParse(Path.GetFileName(folder), CultureInfo.InvariantCulture, out int id)
                && Describe(id, folder, uptime) is { } facts)
            {
                all.Add(facts);
            }
        }

        return all;
    }

    private static ProcessFacts? Describe(int id, string folder, double uptime)
    {
        string line = Read($"{folder}/stat");
        int nameEnd = line.LastIndexOf(')');
        if (nameEnd < 0)
        {
            return null;
        }

        string[] fields = line[(nameEnd + 2)..].Split(' ');
        long Number(Field field) => Integers.TryParse(fields[(int)field], out long value) ? value : 0;
        string[] status = Read($"{folder}/status").Split('\n');
        string arguments = Read($"{folder}/cmdline").TrimEnd('\0');
        return new ProcessFacts(id, line[(line.IndexOf('(') + 1)..nameEnd])
        {
            ParentId = (int)Number(Field.Parent),
            GroupId = (int)Number(Field.Group),
            SessionId = (int)Number(Field.Session),
            User = EffectiveId(status, "Uid:"),
            Group = EffectiveId(status, "Gid:"),
            Arguments = arguments == "" ? [] : arguments.Split('\0'),
            State = fields[0][0],
            Terminal = TerminalName(DeviceNumber.Unpack((ulong)Number(Field.Terminal))),
            Niceness = (int)Number(Field.Nice),
            Threads = (int)Number(Field.Threads),
            ResidentBytes = Number(Field.Pages) * Environment.SystemPageSize,
            VirtualBytes = Number(Field.Size),
            ProcessorTime = TimeSpan.FromSeconds((Number(Field.UserTime) + Number(Field.SystemTime)) / TicksPerSecond),
            Age = TimeSpan.FromSeconds(Math.Max(0, uptime - (Number(Field.Start) / TicksPerSecond))),
        };
    }

    private static uint EffectiveId(string[] status, string label)
    {
        string[]? ids = Array.Find(status, line => line.StartsWith(label, StringComparison.Ordinal))?.Split('\t');
        return ids is [_, _, var effective, ..] ? uint.Parse(effective, CultureInfo.InvariantCulture) : 0;
    }

    private static string? TerminalName(DeviceNumber device) => device.Major switch
    {
        4 when device.Minor < 64 => $"tty{device.Minor}",
        4 => $"ttyS{device.Minor - 64}",
        >= 136 and <= 143 => $"pts/{((device.Major - 136) * 256) + device.Minor}",
        _ => null,
    };

    private static string Unescape(string field) =>
        field.Replace(@"\040", " ").Replace(@"\011", "\t").Replace(@"\012", "\n").Replace(@"\134", @"\");

    /// <summary>Nothing, once the process has gone.</summary>
    private static string Read(string path)
    {
        try
        {
            return ByteString.FromBytes(File.ReadAllBytes(path));
        }
        catch (Exception gone) when (gone is IOException or UnauthorizedAccessException)
        {
            return "";
        }
    }
}
