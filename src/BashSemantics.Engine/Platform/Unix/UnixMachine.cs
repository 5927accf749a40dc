namespace BashSemantics.Engine.Platform.Unix;

internal sealed unsafe class UnixMachine : IMachine
{
    private const int LargestEntry = 80, BufferTooSmall = 34, FirstBuffer = 1024, LargestBuffer = 16 << 20;

    private readonly Dictionary<string, UnixLocale> locales = [];

    private enum Query { UserByName, UserById, GroupById }

    public string HostName => ReadSystemNames()[1];

    public SystemName SystemName => field ??= DescribeSystem();

    /// <summary>Where no variable names a locale, musl chooses UTF-8.</summary>
    public string DefaultLocale => IsMusl ? "C.UTF-8" : "C";

    public uint UserId => Libc.UserId();

    public uint EffectiveUserId => Libc.EffectiveUserId();

    public uint EffectiveGroupId => Libc.EffectiveGroupId();

    public IReadOnlyList<uint> Groups
    {
        get
        {
            var all = new uint[Math.Max(1, Libc.Groups(0, null))];
            List<uint> groups = [EffectiveGroupId];
            fixed (uint* buffer = all)
            {
                for (int i = 0, count = Libc.Groups(all.Length, buffer); i < count; i++)
                {
                    if (all[i] != groups[0])
                    {
                        groups.Add(all[i]);
                    }
                }
            }

            return groups;
        }
    }

    private static bool IsMusl => !Abi.IsMac && !Libc.IsGnu;

    public UserAccount? FindUser(string name) => Find(Query.UserByName, name, 0) as UserAccount;

    public UserAccount? FindUser(uint id) => Find(Query.UserById, "", id) as UserAccount;

    public string? FindGroupName(uint id) => Find(Query.GroupById, "", id) as string;

    public bool HasLocale(string name) => Load(name) is not null;

    public Locale? FindLocale(string name) => Locale.IsPlain(name) ? null : Load(name);

    /// <summary>Only those that exist are kept, since a script chooses the names.</summary>
    private UnixLocale? Load(string name)
    {
        lock (locales)
        {
            if (!locales.TryGetValue(name, out UnixLocale? locale) && (locale = UnixLocale.Load(name)) is not null)
            {
                locales[name] = locale;
            }

            return locale;
        }
    }

    private static object? Find(Query query, string name, uint id)
    {
        byte* entry = stackalloc byte[LargestEntry];
        for (int size = FirstBuffer; size <= LargestBuffer; size *= 4)
        {
            fixed (byte* buffer = new byte[size], key = CString.From(name))
            {
                byte* found = null;
                int error = query switch
                {
                    Query.UserByName => Libc.UserByName(key, entry, buffer, size, &found),
                    Query.UserById => Libc.UserById(id, entry, buffer, size, &found),
                    _ => Libc.GroupById(id, entry, buffer, size, &found),
                };
                if (found is not null)
                {
                    return query == Query.GroupById ? CString.Read(*(byte**)entry) : ReadAccount(entry);
                }

                if (error != BufferTooSmall)
                {
                    break;
                }
            }
        }

        return null;
    }

    private static UserAccount ReadAccount(byte* passwd)
    {
        var homeAndShell = (byte**)(passwd + (Abi.IsMac ? 48 : 32));
        return new UserAccount(
            *(uint*)(passwd + 16), *(uint*)(passwd + 20), CString.Read(*(byte**)passwd), CString.Read(homeAndShell[0]),
            CString.Read(homeAndShell[1]));
    }

    /// <summary>The kernel, host, release, version and machine.</summary>
    private static string[] ReadSystemNames()
    {
        int width = Abi.IsMac ? 256 : 65;
        var names = new string[5];
        fixed (byte* fields = new byte[6 * width])
        {
            _ = Libc.SystemName(fields);
            for (int i = 0; i < names.Length; i++)
            {
                names[i] = CString.Read(fields + (i * width));
            }
        }

        return names;
    }

    private static SystemName DescribeSystem()
    {
        string[] names = ReadSystemNames();
        string processor = Abi.IsArm ? "aarch64" : "x86_64";
        if (Abi.IsMac)
        {
            return Describe("Darwin", "apple", osType: "darwin" + names[2]);
        }

        string vendor = Abi.IsArm ? "unknown" : "pc";
        return IsMusl ? Describe("Linux", vendor, "linux-musl") : Describe("GNU/Linux", vendor, "linux-gnu");

        SystemName Describe(string system, string maker, string osType) =>
            new(names[0], names[2], names[3], names[4], system, osType, $"{processor}-{maker}-{osType}");
    }
}
