using BashSemantics.Utilities.FileSystem;
using BashSemantics.Utilities.Machine;
using BashSemantics.Utilities.Time;

namespace BashSemantics.Utilities.Find;

/// <summary>The predicates that only look at a file.</summary>
internal sealed class Tests(Utility find, Words words)
{
    private const long Minute = 60 * Clock.NanosecondsPerSecond, Day = 1440 * Minute;

    private readonly Accounts accounts = new(find.Files.Platform);
    private long now = Clock.Now;
    private string regexType = "emacs";

    /// <summary>Null if the word names no test.</summary>
    public Predicate<Visit>? Parse(string name) => name switch
    {
        "-true" or "-false" => _ => name == "-true",
        "-name" or "-iname" => Wildcard(name, file => file.Name),
        "-path" or "-ipath" or "-wholename" or "-iwholename" => Wildcard(name, file => file.Path),
        "-lname" or "-ilname" => Wildcard(name, file => file.Kind == FileKind.SymbolicLink ? file.LinkTarget : null),
        "-regex" or "-iregex" => Regex(name),
        "-regextype" => (regexType = words.ArgumentOf(name)) is not null ? _ => true : null,
        "-type" or "-xtype" => Type(name),
        "-empty" => IsEmpty,
        "-readable" => file => find.Files.CheckAccess(file.Path, Access.Read) == Errno.None,
        "-writable" => file => find.Files.CheckAccess(file.Path, Access.Write) == Errno.None,
        "-executable" => file => find.Files.CheckAccess(file.Path, Access.Execute) == Errno.None,
        "-size" => Size(words.ArgumentOf(name)),
        "-perm" => Permissions(words.ArgumentOf(name)),
        "-links" => Count(name, words.ArgumentOf(name), file => file.Status.Links),
        "-inum" => Count(name, words.ArgumentOf(name), file => file.Status.Inode),
        "-uid" => Count(name, words.ArgumentOf(name), file => file.Status.User),
        "-gid" => Count(name, words.ArgumentOf(name), file => file.Status.Group),
        "-user" or "-group" => Owner(name, words.ArgumentOf(name)),
        "-nouser" => file => accounts.UserName(file.Status.User) is null,
        "-nogroup" => file => accounts.GroupName(file.Status.Group) is null,
        "-fstype" => FileSystemType(words.ArgumentOf(name)),
        "-used" => Count(name, words.ArgumentOf(name), file => Math.Ceiling((double)(file.Status.Accessed - file.Status.Changed) / Day)),
        "-mtime" or "-atime" or "-ctime" => Days(name, words.ArgumentOf(name), now),
        "-mmin" or "-amin" or "-cmin" => Minutes(name, words.ArgumentOf(name), now),
        "-newer" or "-anewer" or "-cnewer" => Newer(name[1], 'm', words.ArgumentOf(name)),
        ['-', 'n', 'e', 'w', 'e', 'r', 'a' or 'c' or 'm', 'a' or 'c' or 'm' or 't'] => Newer(name[6], name[7], words.ArgumentOf(name)),
        "-samefile" => Reference(words.ArgumentOf(name)) is var other ? file => file.Status.IsSameFile(other) : null,
        _ => null,
    };

    public static long Time(in FileStatus status, char which) => which switch
    {
        'a' => status.Accessed,
        'c' => status.Changed,
        _ => status.Modified,
    };

    /// <summary>For the tests that follow.</summary>
    public void CountFromEndOfToday()
    {
        CivilTime today = find.Zone.ToLocal(Moment.Now.Seconds);
        now = (find.Zone.ToEpoch(CivilTime.ToSeconds(today.Year, today.Month, today.Day)) * Clock.NanosecondsPerSecond) + Day - 1;
    }

    /// <summary><c>+n</c> is more than n, and <c>-n</c> less.</summary>
    private static Predicate<Visit> Count(string name, string text, Func<Visit, double> measure)
    {
        int sign = text switch { ['+', ..] => 1, ['-', ..] => -1, _ => 0 };
        double limit = Math.Abs(FloatText.ParsePrefix(text, out int length));
        if (length <= 0 || length != text.Length)
        {
            throw new UtilityException($"invalid argument `{text}' to `{name}'");
        }

        return file => measure(file).CompareTo(limit) == sign;
    }

    private static Predicate<Visit> Size(string text)
    {
        long unit = text switch
        {
            [.., 'c'] => 1,
            [.., 'w'] => 2,
            [.., 'k'] => 1 << 10,
            [.., 'M'] => 1 << 20,
            [.., 'G'] => 1 << 30,
            _ => 512,
        };
        return Count("-size", unit != 512 || text.EndsWith('b') ? text[..^1] : text, file => (file.Status.Size + unit - 1) / unit);
    }

    private Predicate<Visit> FileSystemType(string type)
    {
        Dictionary<ulong, string> types = [];
        foreach (Mount mount in find.Tools.ListMounts())
        {
            if (find.StatusOf(mount.Directory, followLink: true) is { } root)
            {
                types[root.Device] = mount.Type;
            }
        }

        return file => types.GetValueOrDefault(file.Status.Device) == type;
    }

    /// <summary>An age counts in whole days, from the fraction of a day that the limit has.</summary>
    private static Predicate<Visit> Days(string name, string text, long origin)
    {
        double fraction = Math.Abs(FloatText.ParsePrefix(text, out _)) % 1;
        return Count(name, text, file => Math.Floor(((double)(origin - Time(file.Status, name[1])) / Day) - fraction) + fraction);
    }

    private static Predicate<Visit> Minutes(string name, string text, long origin) =>
        Count(name, text, file => (double)(origin - Time(file.Status, name[1])) / Minute is var age && text[0] is '+' or '-'
            ? age
            : Math.Ceiling(age));

    private Predicate<Visit> Wildcard(string name, Func<Visit, string?> subject)
    {
        var pattern = Glob.Compile(
            words.ArgumentOf(name), (name[1] == 'i' ? GlobOptions.IgnoreCase : 0) | (find.Utf8 ? 0 : GlobOptions.Bytes));
        return file => subject(file) is { } text && pattern.IsMatch(text, find.Cancellation);
    }

    private Predicate<Visit> Regex(string name)
    {
        string pattern = words.ArgumentOf(name);
        RegexFlags flags = regexType switch
        {
            "posix-extended" or "posix-egrep" or "egrep" or "awk" or "posix-awk" or "gnu-awk" => RegexFlags.Extended,
            "emacs" or "findutils-default" or "posix-basic" or "grep" or "sed" or "ed" => RegexFlags.None,
            _ => throw new UtilityException($"Unknown regular expression type {find.Quote(regexType)}"),
        };
        flags |= find.LocaleFlags | RegexFlags.WholeSubject | RegexFlags.Lenient | (name[1] == 'i' ? RegexFlags.IgnoreCase : 0);
        RegexMatcher matcher =
            PosixRegex.Compile(regexType is "emacs" or "findutils-default" ? EmacsSyntax.ToBasic(pattern) : pattern, flags)
            .CreateMatcher(find.Cancellation);
        return file => matcher.IsMatch<char>(file.Path);
    }

    private Predicate<Visit> Type(string name)
    {
        string letters = words.ArgumentOf(name);
        if (!letters.Split(',').All(letter => letter is "f" or "d" or "l" or "p" or "s" or "c" or "b"))
        {
            throw new UtilityException($"Unknown argument to {name}: {letters}");
        }

        return file => letters.Contains(Visit.Letter(name == "-type" ? file.Kind : file.OtherKind()));
    }

    private bool IsEmpty(Visit file) => file.Kind == FileKind.Directory
        ? find.Disk.List(find.Files.Resolve(file.Path), out List<DirectoryEntry> entries) == Errno.None && entries.Count == 0
        : file.Kind == FileKind.Regular && file.Status.Size == 0;

    private Predicate<Visit> Permissions(string text)
    {
        UnixFileMode bits = FileModes.Apply(text is ['-' or '/', .. var rest] ? rest : text, 0, isDirectory: false, umask: 0)
            ?? throw new UtilityException($"invalid mode {find.Quote(text)}");
        return file => text[0] switch
        {
            '-' => file.Status.Mode.HasFlag(bits),
            '/' => bits == 0 || (file.Status.Mode & bits) != 0,
            _ => file.Status.Mode == bits,
        };
    }

    private Predicate<Visit> Owner(string name, string owner)
    {
        if (Numbers.TryParse(owner, out long id))
        {
            return file => (name == "-user" ? file.Status.User : file.Status.Group) == id;
        }

        if (name == "-group")
        {
            return file => accounts.Group(file.Status.Group) == owner;
        }

        if (find.Files.Platform.Machine.FindUser(owner) is not { } user)
        {
            throw new UtilityException($"{find.Quote(owner)} is not the name of a known user");
        }

        return file => file.Status.User == user.Id;
    }

    private Predicate<Visit> Newer(char mine, char theirs, string reference)
    {
        long limit = theirs != 't' ? Time(Reference(reference), theirs)
            : DateParser.Parse(reference, Moment.Now, find.Zone)?.FileTime
            ?? throw new UtilityException($"invalid date {find.Quote(reference)}");
        return file => Time(file.Status, mine) > limit;
    }

    private FileStatus Reference(string path)
    {
        UtilityException.ThrowIfFailed(find.Files.Stat(path, followLink: false, out FileStatus status), find.Quote(path));
        return status;
    }
}
