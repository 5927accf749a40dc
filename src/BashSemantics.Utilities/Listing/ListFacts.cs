using BashSemantics.Utilities.FileSystem;
using BashSemantics.Utilities.Machine;
using BashSemantics.Utilities.Time;

namespace BashSemantics.Utilities.Listing;

/// <summary>What <c>ls</c> writes before a name: the inode, the blocks, and the columns of the long format.</summary>
internal sealed class ListFacts
{
    private enum Alignment { Right, Left, None }

    private sealed record Column(Func<ListedFile, string> Text, Alignment Alignment = Alignment.Right)
    {
        public int Width { get; set; }
    }

    private readonly Utility ls;
    private readonly List<Column> columns = [];
    private int minorWidth;

    public ListFacts(Utility ls, bool isLong)
    {
        this.ls = ls;
        Options options = ls.Options;
        SizeScale? chosen = options.Last("h", "si", "block-size") switch
        {
            "h" => SizeScale.Binary,
            "si" => SizeScale.Decimal,
            null => null,
            var flag => SizeScale.Parse(options.Value(flag)!, "--block-size"),
        };
        Blocks = chosen ?? (options.Has("k") ? SizeScale.Kibibytes : SizeScale.Default(ls, "LS_BLOCK_SIZE"));
        if (options.Has("i"))
        {
            columns.Add(new Column(file => file.Status.Inode.ToString(CultureInfo.InvariantCulture)));
        }

        if (options.Has("s"))
        {
            columns.Add(new Column(file => Blocks.Show(file.Status.Blocks * 512)));
        }

        if (isLong)
        {
            AddLongColumns(chosen ?? SizeScale.FromEnvironment(ls, "LS_BLOCK_SIZE") ?? SizeScale.Bytes);
        }
    }

    public SizeScale Blocks { get; }

    public bool HasAny => columns.Count > 0;

    public void Measure(List<ListedFile> files)
    {
        minorWidth = files.Where(IsDevice).Select(file => Numbers.Text(DeviceOf(file).Minor).Length).DefaultIfEmpty().Max();
        foreach (Column column in columns.Where(column => column.Alignment != Alignment.None))
        {
            column.Width = files.Select(file => column.Text(file).Length).DefaultIfEmpty().Max();
        }
    }

    public string Of(ListedFile file)
    {
        var text = new StringBuilder();
        foreach (Column column in columns)
        {
            string fact = column.Text(file);

            // An owner that has no name is a number, and lines up as one.
            bool left = column.Alignment == Alignment.Left && !fact.All(char.IsAsciiDigit);
            text.Append(left ? fact.PadRight(column.Width) : fact.PadLeft(column.Width)).Append(' ');
        }

        return text.ToString();
    }

    private static bool IsDevice(ListedFile file) => file.Status.Kind is FileKind.CharacterDevice or FileKind.BlockDevice;

    private DeviceNumber DeviceOf(ListedFile file) => FileTimes.Details(ls, file.Path, file.Status).SpecialDevice;

    private void AddLongColumns(SizeScale sizes)
    {
        Options options = ls.Options;
        var accounts = new Accounts(ls.Files.Platform);
        bool numeric = options.Has("n");
        var owner = new Column(file => numeric ? Numbers.Text(file.Status.User) : accounts.User(file.Status.User), Alignment.Left);
        columns.Add(new Column(file => FileModes.Show(file.Status.Kind, file.Status.Mode), Alignment.None));
        columns.Add(new Column(file => file.Status.Links.Text()));
        if (!options.Has("g"))
        {
            columns.Add(owner);
        }

        if (!options.HasAny("o", "G"))
        {
            columns.Add(new Column(file => numeric ? Numbers.Text(file.Status.Group) : accounts.Group(file.Status.Group), Alignment.Left));
        }

        if (options.Has("author"))
        {
            columns.Add(owner);
        }

        columns.Add(
            new Column(file => IsDevice(file)
                ? $"{DeviceOf(file).Major}, {Numbers.Text(DeviceOf(file).Minor).PadLeft(minorWidth)}"
                : sizes.Show(file.Status.Size)));
        FileTime which = ListOrder.TimeShown(options);
        string[] formats = TimeFormats();
        columns.Add(
            new Column(file =>
                Moment.ShowByAge(FileTimes.Of(ls, file.Path, file.Status, which), formats[0], formats[^1], ls.Zone), Alignment.None));
    }

    /// <summary>The format for old times, and then that for recent ones if it is another.</summary>
    private string[] TimeFormats()
    {
        string style = ls.Options.Last("full-time", "time-style") == "full-time"
            ? "full-iso"
            : ls.Options.Value("time-style") ?? ls.NonEmptyVariable("TIME_STYLE") ?? "locale";
        if (style.StartsWith('+'))
        {
            return style[1..].Split('\n');
        }

        return ls.Options.Choose(style.StartsWith("posix-", StringComparison.Ordinal) ? style[6..] : style, "time style", "full-iso",
            "long-iso", "iso", "locale") switch
        {
            "full-iso" => [Moment.FullFormat],
            "long-iso" => ["%F %R"],
            "iso" => ["%F ", "%m-%d %R"],
            _ => [Moment.OldFormat, Moment.RecentFormat],
        };
    }
}
