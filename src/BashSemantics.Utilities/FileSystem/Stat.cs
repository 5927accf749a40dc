using BashSemantics.Utilities.Machine;
using BashSemantics.Utilities.Time;

namespace BashSemantics.Utilities.FileSystem;

/// <summary><c>stat</c>: prints facts about files, in a format.</summary>
internal sealed class Stat() : Utility("L|dereference c|format= printf=")
{
    private const string Usual = "  Size: %-10s\tBlocks: %-10b %F\nDevice: %d\tInode: %-11i Links: %h\n"
        + "Access: (%04a/%10.10A)  Uid: (%5u/%8U)   Gid: (%5g/%8G)\nAccess: %x\nModify: %y\nChange: %z\n";

    private Accounts Accounts => field ??= new Accounts(Files.Platform);

    protected override void Run()
    {
        RequireOperands(1);
        string? flag = Options.Last("c", "printf");
        string format = flag is null ? "  File: %n\n" + Usual : Options.Value(flag) + (flag == "c" ? "\n" : "");
        foreach (string path in Operands)
        {
            bool found = Check(Files.Stat(path == "-" ? "/dev/stdin" : path, Options.Has("L"), out FileStatus status), "statx", path);
            for (int at = 0; found && at < format.Length;)
            {
                char c = format[at++];
                Out.Write(c == '%' ? Expand(Directive.Take(format, ref at), path, status)
                    : (c == '\\' && flag == "printf" ? Escapes.Take(format, ref at) ?? c : c).ToString());
            }
        }
    }

    private string Expand(FormatSpec spec, string path, in FileStatus status)
    {
        spec = spec with { Width = Math.Max(0, spec.Width) };
        string Number(long value, char conversion = 'u') => NumberFormat.Integer(value, spec with { Conversion = conversion });
        string Text(string text) => Directive.Text(text, spec);
        long time = char.ToLowerInvariant(spec.Conversion) switch { 'x' => status.Accessed, 'y' => status.Modified, _ => status.Changed };
        int typeBits = status.Kind switch
        {
            FileKind.Regular => 0x8000,
            FileKind.Directory => 0x4000,
            FileKind.SymbolicLink => 0xA000,
            FileKind.Fifo => 0x1000,
            FileKind.Socket => 0xC000,
            _ => status.Kind == FileKind.CharacterDevice ? 0x2000 : 0x6000,
        };
        return spec.Conversion switch
        {
            '%' => "%",
            'n' => Text(path),
            'N' => Text(path.Quoted() + (status.Kind == FileKind.SymbolicLink
                && Disk.ReadLink(Files.Resolve(path), out string target) == Errno.None ? " -> " + target.Quoted() : "")),
            'a' => Number((int)status.Mode, 'o'),
            'A' => Text(FileModes.Show(status.Kind, status.Mode)),
            'f' => Number(typeBits | (int)status.Mode, 'x'),
            'F' => Text(FileModes.Describe(status)),
            's' => Number(status.Size),
            'b' => Number(status.Blocks),
            'B' => Number(512),
            'd' or 'D' => Number((long)status.Device, spec.Conversion == 'd' ? 'u' : 'x'),
            'i' => Number((long)status.Inode),
            'h' => Number(status.Links),
            'u' => Number(status.User),
            'g' => Number(status.Group),
            'U' => Text(Accounts.User(status.User)),
            'G' => Text(Accounts.Group(status.Group)),
            'x' or 'y' or 'z' => Text(Moment.FromFileTime(time).Format("%F %T.%N %z", Zone)),
            'X' or 'Y' or 'Z' =>
                NumberFormat.Pad(Moment.FromFileTime(time).Format(spec.Precision > 0 ? $"%s.%{spec.Precision}N" : "%s", Zone.Utc), spec),
            _ => throw new UtilityException($"%{spec.Conversion}: unsupported directive"),
        };
    }
}
