using System.ComponentModel;
using System.Diagnostics;
using BashSemantics.Engine.Text;

namespace BashSemantics.Engine.Platform;

/// <summary>What .NET can tell of processes and file systems, for the systems that have no <c>/proc</c>.</summary>
internal static class PortableFacts
{
    public static List<Mount> ListMounts(IFileSystem files)
    {
        List<Mount> mounts = [];
        foreach (DriveInfo drive in DriveInfo.GetDrives())
        {
            try
            {
                string name = ByteString.FromUnicode(drive.Name);
                mounts.Add(new Mount(name.TrimEnd('\\'), files.ToShellPath(name), drive.DriveFormat.ToLowerInvariant()));
            }
            catch (Exception unready) when (unready is IOException or UnauthorizedAccessException)
            {
                // A drive with no disk in it holds no file system.
            }
        }

        return mounts;
    }

    /// <summary>Every process is taken to be the given user's.</summary>
    public static List<ProcessFacts> ListProcesses(uint user, uint group)
    {
        List<ProcessFacts> all = [];
        foreach (Process process in Process.GetProcesses())
        {
            using (process)
            {
                if (Describe(process) is { } facts)
                {
                    all.Add(facts with { User = user, Group = group });
                }
            }
        }

        return all;
    }

    private static ProcessFacts? Describe(Process process)
    {
        ProcessFacts? facts = null;
        try
        {
            string name = ByteString.FromUnicode(process.ProcessName);
            facts = new ProcessFacts(process.Id, name)
            {
                Arguments = [name],
                ResidentBytes = process.WorkingSet64,
                VirtualBytes = process.VirtualMemorySize64
            };
            return facts with { ProcessorTime = process.TotalProcessorTime, Age = DateTime.Now - process.StartTime };
        }
        catch (Exception hidden) when (hidden is Win32Exception or InvalidOperationException or NotSupportedException)
        {
            return facts;
        }
    }
}
