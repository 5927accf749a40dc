using System.Runtime.InteropServices;

namespace BashSemantics.Engine.Platform.Unix;

internal sealed unsafe class UnixSystemTools(IPlatform platform) : ISystemTools
{
    private const int LargestStructure = 256, LongestName = 1024, MostGroups = 1 << 16;

    public int Niceness => GetPriority(0, 0);

    public Errno GetDetails(string path, bool followLink, out FileDetails? details)
    {
        byte* raw = stackalloc byte[LargestStructure];
        int flags = followLink ? 0 : Abi.NoFollow;
        var file = new NativePath(path);
        fixed (byte* name = file.NameBytes)
        {
            Errno error = Libc.Check(Libc.StatAt(file.Directory, name, raw, flags));
            if (error != Errno.None)
            {
                details = null;
            }
            else if (Abi.IsMac)
            {
                uint device = *(uint*)(raw + 24);
                details = new FileDetails(
                    *(int*)(raw + 112), Nanoseconds((long*)(raw + 80)), new DeviceNumber(device >> 24, device & 0xFFFFFF));
            }
            else
            {
                ulong device = *(ulong*)(raw + (Abi.IsArm ? 32 : 40));
                details = new FileDetails(*(int*)(raw + 56), LinuxBirthTime(file.Directory, name, flags), DeviceNumber.Unpack(device));
            }

            return error;
        }
    }

    public Errno GetVolume(string path, out VolumeStatus? volume)
    {
        long* raw = stackalloc long[LargestStructure / sizeof(long)];
        fixed (byte* name = CString.From(new NativePath(path).ToAbsolute()))
        {
            Errno error = Libc.Check(Abi.IsMac ? PortableVolume(name, raw) : LinuxVolume(name, raw));
            if (error != Errno.None)
            {
                volume = null;
            }
            else if (Abi.IsMac)
            {
                var counts = (uint*)(raw + 2);
                volume = new VolumeStatus(raw[1], counts[0], counts[1], counts[2])
                {
                    Files = counts[3],
                    FreeFiles = counts[4],
                    Id = (ulong)raw[5],
                    LongestName = raw[7]
                };
            }
            else
            {
                volume = new VolumeStatus(raw[9], raw[2], raw[3], raw[4])
                {
                    TypeNumber = raw[0],
                    Files = raw[5],
                    FreeFiles = raw[6],
                    Id = ulong.RotateLeft((ulong)raw[7], 32),
                    LongestName = raw[8]
                };
            }

            return error;
        }
    }

    public List<Mount> ListMounts() => Abi.IsMac ? PortableFacts.ListMounts(platform.Files) : ProcFiles.ListMounts();

    public Errno SetLinkOwner(string path, uint user, uint group)
    {
        fixed (byte* name = CString.From(new NativePath(path).ToAbsolute()))
        {
            return Libc.Check(ChangeLinkOwner(name, user, group));
        }
    }

    public Errno SetLength(OpenFile file, long length) =>
        file is UnixRegularFile ? Libc.Check(Truncate(DescriptorOf(file), length)) : Errno.InvalidArgument;

    public Errno SetTimes(OpenFile file, long? accessed, long? modified)
    {
        if (file is not UnixRegularFile)
        {
            return Errno.None;
        }

        long* times = stackalloc long[4];
        ToTimespec(accessed, times);
        ToTimespec(modified, times + 2);
        return Libc.Check(SetFileTimes(DescriptorOf(file), times));
    }

    public Errno Synchronize(OpenFile file) => file is UnixRegularFile ? Libc.Check(FileSync(DescriptorOf(file))) : Errno.None;

    public Errno TryLock(OpenFile file, FileLock kind)
    {
        const int Shared = 1, Exclusive = 2, AtOnce = 4, Unlock = 8;
        int operation = kind switch { FileLock.Shared => Shared, FileLock.Exclusive => Exclusive, _ => Unlock };
        return Libc.Check(LockFile(DescriptorOf(file), operation | AtOnce));
    }

    public string? TerminalName(OpenFile file)
    {
        byte* name = stackalloc byte[LongestName];
        return file.IsTerminal && GetTerminalName(DescriptorOf(file), name, LongestName) == 0 ? CString.Read(name) : null;
    }

    public (int Columns, int Rows)? TerminalSize(OpenFile file)
    {
        if (!file.IsTerminal)
        {
            return null;
        }

        ushort* size = stackalloc ushort[4];
        nuint request = Abi.IsMac ? 0x40087468U : 0x5413U;
        int result = Abi.IsMac && Abi.IsArm
            ? ControlDevicePadded(DescriptorOf(file), request, 0, 0, 0, 0, 0, 0, size)
            : ControlDevice(DescriptorOf(file), request, size);
        return result == 0 && size[1] > 0 ? (size[1], size[0]) : null;
    }

    public uint? FindGroupId(string name)
    {
        const int RoomForMembers = 1 << 20, IdOffset = 16;
        byte* entry = stackalloc byte[LargestStructure];
        byte* found = null;
        fixed (byte* key = CString.From(name), buffer = GC.AllocateUninitializedArray<byte>(RoomForMembers))
        {
            return GroupByName(key, entry, buffer, RoomForMembers, &found) == 0 && found is not null ? *(uint*)(entry + IdOffset) : null;
        }
    }

    public List<uint> GroupsOf(UserAccount user)
    {
        var groups = new uint[MostGroups];
        int count = groups.Length;
        fixed (byte* name = CString.From(user.Name))
        {
            fixed (uint* buffer = groups)
            {
                if (GetGroupList(name, user.GroupId, buffer, &count) < 0)
                {
                    return [user.GroupId];
                }
            }
        }

        return [.. groups.Take(count).Prepend(user.GroupId).Distinct()];
    }

    public List<ProcessFacts> ListProcesses() =>
        Abi.IsMac ? PortableFacts.ListProcesses(Libc.EffectiveUserId(), Libc.EffectiveGroupId()) : ProcFiles.ListProcesses();

    public Errno SetNiceness(int processId, int niceness) => Libc.Check(SetPriority(0, processId, niceness));

    private static int DescriptorOf(OpenFile file) => (int)file.GetHandleForProgram();

    private static long Nanoseconds(long* time) => (time[0] * 1_000_000_000) + time[1];

    private static void ToTimespec(long? time, long* parts)
    {
        (parts[0], parts[1]) = Text.CivilTime.FloorDivide(time ?? 0, 1_000_000_000);
        if (time is null)
        {
            parts[1] = Abi.KeepTime;
        }
    }

    private static long? LinuxBirthTime(int directory, byte* name, int flags)
    {
        const int BirthTime = 0x800, BirthOffset = 80;
        byte* raw = stackalloc byte[LargestStructure];
        nint statx = Abi.IsArm ? 291 : 332;
        if (Libc.SystemCall(statx, directory, (nint)name, flags, BirthTime, (nint)raw) < 0 || (*(int*)raw & BirthTime) == 0)
        {
            return null;
        }

        return Nanoseconds((long*)(raw + BirthOffset));
    }

    [DllImport(Libc.Library, EntryPoint = "statfs")]
    private static extern int LinuxVolume(byte* path, long* status);

    [DllImport(Libc.Library, EntryPoint = "statvfs")]
    private static extern int PortableVolume(byte* path, long* status);

    [DllImport(Libc.Library, EntryPoint = "lchown")]
    private static extern int ChangeLinkOwner(byte* path, uint user, uint group);

    [DllImport(Libc.Library, EntryPoint = "ftruncate")]
    private static extern int Truncate(int descriptor, long length);

    [DllImport(Libc.Library, EntryPoint = "futimens")]
    private static extern int SetFileTimes(int descriptor, long* times);

    [DllImport(Libc.Library, EntryPoint = "fsync")]
    private static extern int FileSync(int descriptor);

    [DllImport(Libc.Library, EntryPoint = "flock")]
    private static extern int LockFile(int descriptor, int operation);

    [DllImport(Libc.Library, EntryPoint = "ttyname_r")]
    private static extern int GetTerminalName(int descriptor, byte* name, nint size);

    [DllImport(Libc.Library, EntryPoint = "ioctl")]
    private static extern int ControlDevice(int descriptor, nuint request, void* argument);

    // Apple's Arm64 passes variadic arguments on the stack, where the ninth of an ordinary call goes.
    [DllImport(Libc.Library, EntryPoint = "ioctl")]
    private static extern int ControlDevicePadded(
        int descriptor, nuint request, nint x2, nint x3, nint x4, nint x5, nint x6, nint x7, void* argument);

    [DllImport(Libc.Library, EntryPoint = "getgrnam_r")]
    private static extern int GroupByName(byte* name, byte* entry, byte* buffer, nint size, byte** found);

    [DllImport(Libc.Library, EntryPoint = "getgrouplist")]
    private static extern int GetGroupList(byte* user, uint group, uint* groups, int* count);

    [DllImport(Libc.Library, EntryPoint = "getpriority")]
    private static extern int GetPriority(int kind, int id);

    [DllImport(Libc.Library, EntryPoint = "setpriority")]
    private static extern int SetPriority(int kind, int id, int niceness);
}
