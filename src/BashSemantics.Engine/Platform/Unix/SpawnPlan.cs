using System.Globalization;
using System.Runtime.InteropServices;

namespace BashSemantics.Engine.Platform.Unix;

/// <summary>A <see cref="ProgramStart"/> in the C library's terms.</summary>
internal sealed unsafe class SpawnPlan(ProgramStart start) : IDisposable
{
    /// <summary>Where the search for the host's descriptors ends if the system will not list them.</summary>
    private const int MostDescriptorsScanned = 4096;

    private readonly byte** paths = CString.AllocateArray([PathFromDirectory(start)]);
    private readonly List<int> spares = [];

    public ProgramStart Start => start;

    public byte* Path => paths[0];

    /// <summary>Null to stay in the host's.</summary>
    public int? Directory { get; private set; }

    public byte** Arguments { get; } = CString.AllocateArray(start.Arguments);

    public byte** Environment { get; } = CString.AllocateArray(start.Environment);

    /// <summary>Our descriptor for each of the program's. None is also a target, so they can be copied in any order.</summary>
    public int[] Sources { get; } = new int[start.Descriptors.Count];

    public int[] Targets { get; } = new int[start.Descriptors.Count];

    public bool IsTarget(int number) => Targets.AsSpan().Contains(number);

    public void PlaceDescriptors()
    {
        Directory = FindDirectory();
        for (int i = 0; i < Targets.Length; i++)
        {
            Targets[i] = start.Descriptors[i].Number;
        }

        for (int i = 0; i < Sources.Length; i++)
        {
            int source = (int)start.Descriptors[i].File.GetHandleForProgram();
            while (IsTarget(source))
            {
                if ((source = Descriptor.Duplicate(source)) < 0)
                {
                    throw new SystemCallException(Libc.LastError);
                }

                spares.Add(source);
            }

            Sources[i] = source;
        }
    }

    /// <summary>The host's descriptors that the program would inherit unasked.</summary>
    public List<int> FindStrays()
    {
        List<int> candidates = UnixFileSystem.ListEntries("/proc/self/fd", out List<DirectoryEntry> entries) == Errno.None
            ? entries.ConvertAll(entry => int.Parse(entry.Name, CultureInfo.InvariantCulture))
            : [.. Enumerable.Range(0, MostDescriptorsScanned)];
        return candidates.FindAll(number => !IsTarget(number) && Descriptor.IsInheritable(number));
    }

    public void Dispose()
    {
        foreach (int spare in spares)
        {
            Descriptor.Close(spare);
        }

        NativeMemory.Free(paths);
        NativeMemory.Free(Arguments);
        NativeMemory.Free(Environment);
    }

    /// <summary>
    /// A relative path stays so, since a script sees it as <c>$0</c>. macOS reports a failure for one although the program has started.
    /// </summary>
    public static string PathFromDirectory(ProgramStart start)
    {
        var file = new NativePath(start.Path);
        return Abi.HasLinuxExtras && file.Directory == new NativePath(start.Directory).Directory ? file.Name : file.ToAbsolute();
    }

    private int? FindDirectory()
    {
        if (new NativePath(start.Directory) is { IsAnchored: true, Name: "." } held)
        {
            return held.Directory;
        }

        Errno error = UnixDirectory.OpenDescriptor(start.Directory, out int opened);
        if (error == Errno.None)
        {
            spares.Add(opened);
            return opened;
        }

        // After `sudo -u`, the host can be in a directory that it may not enter.
        byte* buffer = stackalloc byte[Abi.LongestPath];
        bool isHosts = Libc.GetHostDirectory(buffer, Abi.LongestPath) is not null && CString.Read(buffer) == start.Directory;
        return isHosts ? null : throw new SystemCallException(error);
    }
}
