using BashSemantics.Utilities.Machine;
using BashSemantics.Utilities.Time;

namespace BashSemantics.Utilities.FileSystem;

/// <summary><c>stat</c>: prints facts about files or file systems, in a format.</summary>
internal sealed class Stat() : Utility("L|dereference f|file-system c|format= printf= t|terse cached=")
{
    private const string TerseFile = "%n %s %b %f %u %g %D %i %h %t %T %X %Y %Z %W %o\n",
        TerseVolume = "%n %i %l %t %s %S %b %f %a %c %d\n";
    private const string UsualVolume = "  File: \"%n\"\n    ID: %-8i Namelen: %-7l Type: %T\nBlock size: %-10s Fundamental block size: %S\n"
        + "Blocks: Total: %-10b Free: %-10f Available: %a\nInodes: Total: %-10c Free: %d\n";

    private Accounts Accounts => field ??= new Accounts(Files.Platform);

    private string? GivenFormat =>
        Options.Last("c", "printf") switch { "c" => Options.Value("c") + "\n", null => null, _ => Options.Value("printf") };

    protected override void Run()
    {
        RequireOperands(1);
        Options.Choice("cached", "default", "never", "always");
        foreach (string path in Operands.Select(Files.WithImpliedSuffix))
        {
            if (Options.Has("f"))
            {
                DescribeVolume(path);
            }
            else if (Check(Files.Stat(path == "-" ? "/dev/stdin" : path, Options.Has("L"), out FileStatus status), "statx", path))
            {
                Write(GivenFormat ?? (Options.Has("t") ? TerseFile : UsualFile(status.Kind)), (spec, part) =>
                    FileFact(spec, part, path, status));
            }
        }
    }

    private static string UsualFile(FileKind kind)
    {
        string links = kind is FileKind.CharacterDevice or FileKind.BlockDevice ? "%-5h Device type: %Hr,%Lr" : "%h";
        return $"  File: %N\n  Size: %-10s\tBlocks: %-10b IO Block: %-6o %F\nDevice: %Hd,%Ld\tInode: %-11i Links: {links}\n"
            + "Access: (%04a/%10.10A)  Uid: (%5u/%8U)   Gid: (%5g/%8G)\nAccess: %x\nModify: %y\nChange: %z\n Birth: %w\n";
    }

    private static string Number(long value, in FormatSpec spec, char conversion = 'u') =>
        NumberFormat.Integer(value, spec with { Conversion = conversion });

    private static string Device(ulong packed, char part, in FormatSpec spec) => part switch
    {
        'H' => Number(DeviceNumber.Unpack(packed).Major, spec),
        'L' => Number(DeviceNumber.Unpack(packed).Minor, spec),
        _ => Number((long)packed, spec),
    };

    private static string Seconds(long time, in FormatSpec spec)
    {
        string text = Moment.FromFileTime(time).Format(spec.Precision > 0 ? $"%s.%{spec.Precision}N" : "%s", Zone.Utc);
        return spec is { ZeroPad: true, LeftAlign: false } ? text.PadLeft(spec.Width, '0') : NumberFormat.Pad(text, spec);
    }

    /// <param name="expand">Is also given the <c>H</c> or <c>L</c> that may come before a device's letter.</param>
    private void Write(string format, Func<FormatSpec, char, string> expand)
    {
        bool hasEscapes = Options.Last("c", "printf") == "printf";
        for (int at = 0; at < format.Length;)
        {
            char c = format[at++];
            if (c == '\\' && hasEscapes)
            {
                Out.Write(Escapes.Take(format, ref at) ?? (at < format.Length ? format[at++] : c));
            }
            else if (c != '%' || format.AsSpan(at) is [] or "\n")
            {
                Out.Write(c);
            }
            else
            {
                FormatSpec spec = Directive.Take(format, ref at);
                char part = spec.Conversion;
                if (format[at - 2] == '.')
                {
                    spec = spec with { Precision = 9 };
                }

                if (part is 'H' or 'L' && format.AsSpan(at) is ['d' or 'r', ..])
                {
                    spec = spec with { Conversion = format[at++] };
                }

                Out.Write(part == '%' ? "%" : expand(spec with { Width = Math.Max(0, spec.Width) }, part));
            }
        }
    }

    private string FileFact(FormatSpec spec, char part, string path, FileStatus status)
    {
        FileDetails Details() => FileTimes.Details(this, path, status);
        string Date(long? time) =>
            Directive.Text(time is null ? "-" : Moment.FromFileTime(time.Value).Format(Moment.FullFormat, Zone), spec);
        return spec.Conversion switch
        {
            'n' => Directive.Text(path, spec),
            'N' => Directive.Text(NameAndTarget(path, status), spec),
            'm' => Directive.Text(Df.MountOf(this, path)?.Directory ?? "?", spec),
            'a' => Number((int)status.Mode, spec, 'o'),
            'A' => Directive.Text(FileModes.Show(status.Kind, status.Mode), spec),
            'f' => Number(FileModes.KindBits(status.Kind) | (int)status.Mode, spec, 'x'),
            'F' => Directive.Text(FileModes.Describe(status), spec),
            's' => Number(status.Size, spec),
            'b' => Number(status.Blocks, spec),
            'B' => Number(512, spec),
            'o' => Number(Details().BlockSize, spec),
            'd' => Device(status.Device, part, spec),
            'D' => Number((long)status.Device, spec, 'x'),
            'r' => Device(Details().SpecialDevice.Packed, part, spec),
            'R' => Number((long)Details().SpecialDevice.Packed, spec, 'x'),
            't' => Number(Details().SpecialDevice.Major, spec, 'x'),
            'T' => Number(Details().SpecialDevice.Minor, spec, 'x'),
            'i' => Number((long)status.Inode, spec),
            'h' => Number(status.Links, spec),
            'u' => Number(status.User, spec),
            'g' => Number(status.Group, spec),
            'U' => Directive.Text(Accounts.UserName(status.User) ?? "UNKNOWN", spec),
            'G' => Directive.Text(Accounts.GroupName(status.Group) ?? "UNKNOWN", spec),
            'w' => Date(Details().Born),
            'x' => Date(status.Accessed),
            'y' => Date(status.Modified),
            'z' => Date(status.Changed),
            'W' => Seconds(Details().Born ?? 0, spec),
            'X' => Seconds(status.Accessed, spec),
            'Y' => Seconds(status.Modified, spec),
            'Z' => Seconds(status.Changed, spec),
            'C' => throw new UtilityException("%C is not supported"),
            _ => "?",
        };
    }

    private string NameAndTarget(string path, in FileStatus status)
    {
        int chosen = Array.IndexOf(PathQuoting.StyleNames, GivenFormat is null ? "literal" : Variable("QUOTING_STYLE"));
        QuotingStyle style = chosen < 0 ? QuotingStyle.ShellEscapeAlways : (QuotingStyle)chosen;
        string name = PathQuoting.Apply(path, style, Utf8);
        return status.Kind == FileKind.SymbolicLink && LinkText(path) is { } target
            ? $"{name} -> {PathQuoting.Apply(target, style, Utf8)}"
            : name;
    }

    private void DescribeVolume(string path)
    {
        if (Check(Tools.GetVolume(Files.Resolve(path), out VolumeStatus? volume), "read file system information for", path))
        {
            Write(GivenFormat ?? (Options.Has("t") ? TerseVolume : UsualVolume), (spec, _) => VolumeFact(spec, path, volume!));
        }
    }

    private string VolumeFact(in FormatSpec spec, string path, VolumeStatus volume) => spec.Conversion switch
    {
        'n' => Directive.Text(path, spec),
        'a' => Number(volume.AvailableBlocks, spec),
        'b' => Number(volume.Blocks, spec),
        'c' => Number(volume.Files, spec),
        'd' => Number(volume.FreeFiles, spec),
        'f' => Number(volume.FreeBlocks, spec),
        'i' => Number((long)volume.Id, spec, 'x'),
        'l' => Number(volume.LongestName, spec),
        's' or 'S' => Number(volume.BlockSize, spec),
        't' => Number(volume.TypeNumber, spec, 'x'),
        'T' => Directive.Text(TypeName(Df.MountOf(this, path)?.Type), spec),
        _ => "?",
    };

    private static string TypeName(string? mounted) => mounted switch
    {
        "ext2" or "ext3" or "ext4" => "ext2/ext3",
        "overlay" => "overlayfs",
        "cgroup2" => "cgroup2fs",
        "devtmpfs" => "tmpfs",
        _ => mounted ?? "UNKNOWN"
    };
}
