using BashSemantics.Utilities.FileSystem;
using BashSemantics.Utilities.Machine;
using BashSemantics.Utilities.Time;

namespace BashSemantics.Utilities.Find;

/// <summary>The lines of <c>-ls</c>. A column that has once been too narrow stays wider.</summary>
internal sealed class FileListing(Utility find)
{
    private readonly Accounts accounts = new(find.Files.Platform);
    private readonly int[] widths = [9, 6, 10, 3, 8, 8, 8];

    public string Describe(Visit file)
    {
        FileStatus status = file.Status;
        string size = status.Size.Text();
        if (status.Kind is FileKind.CharacterDevice or FileKind.BlockDevice)
        {
            DeviceNumber device = FileTimes.Details(find, file.Path, status).SpecialDevice;
            size = $"{device.Major,3}, {device.Minor,3}";
        }

        string[] facts =
        [
            status.Inode.ToString(CultureInfo.InvariantCulture), ((status.Blocks + 1) / 2).Text(), FileModes.Show(status.Kind, status.Mode),
            status.Links.Text(), accounts.User(status.User), accounts.Group(status.Group), size,
        ];
        for (int i = 0; i < facts.Length; i++)
        {
            widths[i] = Math.Max(widths[i], facts[i].Length);
            facts[i] = i is 4 or 5 ? facts[i].PadRight(widths[i]) : facts[i].PadLeft(widths[i]);
        }

        string time = Moment.ShowByAge(status.Modified, Moment.OldFormat, Moment.RecentFormat, find.Zone);
        string target = status.Kind == FileKind.SymbolicLink ? $" -> {Escape(file.LinkTarget)}" : "";
        return $"{string.Join(' ', facts)} {time} {Escape(file.Path)}{target}\n";
    }

    private static string Escape(string name) => PathQuoting.WithBackslashes(name, ' ', utf8: false).Replace("\"", "\\\"");
}
