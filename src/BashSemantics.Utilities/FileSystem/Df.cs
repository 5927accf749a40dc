namespace BashSemantics.Utilities.FileSystem;

/// <summary><c>df</c>: how much room file systems have.</summary>
internal sealed class Df() : Utility(
    "a|all B|block-size= h|human-readable H|si i|inodes k m l|local no-sync output=? P|portability total t|type= T|print-type "
    + "x|exclude-type= v")
{
    private const string AllColumns = "source,fstype,itotal,iused,iavail,ipcent,size,used,avail,pcent,file,target";

    private sealed record Row(Mount Mount, string File, long Size, long Used, long Available, long Files, long FreeFiles);

    private sealed record Column(string Heading, int LeastWidth, Func<Row, string> Text, bool IsText = false);

    private SizeScale scale = null!;

    /// <summary>The mount that holds a path; the last one where several cover the same directory.</summary>
    public static Mount? MountOf(Utility owner, string path)
    {
        string resolved = Canonical.Resolve(owner.Files, path);
        return owner.Tools.ListMounts().Where(mount => Paths.IsWithin(resolved, mount.Directory)).Reverse().MaxBy(mount =>
            mount.Directory.Length);
    }

    protected override void Run()
    {
        if (Options.Has("output") && Options.Last("i", "P", "T") is { } other)
        {
            throw UtilityException.Usage($"options -{other} and --output are mutually exclusive");
        }

        scale = Options.Last("B", "h", "H", "k", "m") switch
        {
            "B" => SizeScale.Parse(Options.Value("B")!, "-B"),
            "h" => SizeScale.Binary,
            "H" => SizeScale.Decimal,
            "k" => SizeScale.Kibibytes,
            "m" => new SizeScale(1 << 20),
            _ => SizeScale.Default(this, "DF_BLOCK_SIZE"),
        };
        List<Column> columns = [.. ColumnNames().Split(',').Select(ColumnNamed)];
        List<Row> rows = [.. (Operands.Count > 0 ? Operands.Select(RowForFile).OfType<Row>() : RowsForAll()).Where(IsWanted)];
        if (rows.Count == 0)
        {
            throw new UtilityException(Status == 0 ? "no file systems processed" : null);
        }

        if (Options.Has("total"))
        {
            rows.Add(Total(rows, columns));
        }

        List<string[]> lines =
            [[.. columns.Select(column => column.Heading)], .. rows.Select(row => columns.Select(column => column.Text(row)).ToArray())];
        int[] widths = [.. columns.Select((column, i) => Math.Max(column.LeastWidth, lines.Max(line => line[i].Length)))];
        foreach (string[] line in lines)
        {
            Out.WriteLine(
                string.Join(' ', line.Select((text, i) => columns[i].IsText ? text.PadRight(widths[i]) : text.PadLeft(widths[i])))
                    .TrimEnd(' '));
        }
    }

    private static string Percent(long used, long free) => used + free == 0 ? "-" : $"{(long)Math.Ceiling(100m * used / (used + free))}%";

    private static Row Total(List<Row> rows, List<Column> columns) =>
        new(new Mount("total", columns.Exists(column => column.Heading == "Filesystem") ? "-" : "total", "-"), "-",
        rows.Sum(row => row.Size), rows.Sum(row => row.Used), rows.Sum(row => row.Available), rows.Sum(row => row.Files),
            rows.Sum(row => row.FreeFiles));

    private string ColumnNames()
    {
        if (Options.Has("output"))
        {
            return Options.Values("output") is { Count: > 0 } lists ? string.Join(',', lists) : AllColumns;
        }

        string amounts = Options.Has("i") ? "itotal,iused,iavail,ipcent" : "size,used,avail,pcent";
        return Options.Has("T") ? $"source,fstype,{amounts},target" : $"source,{amounts},target";
    }

    private Column ColumnNamed(string name)
    {
        SizeScale counts = scale.Fits ? scale : SizeScale.Bytes;
        bool portable = Options.Has("P") && !scale.Fits;
        return name switch
        {
            "source" => new Column("Filesystem", 14, row => row.Mount.Source, IsText: true),
            "fstype" => new Column("Type", 4, row => row.Mount.Type, IsText: true),
            "itotal" => new Column("Inodes", 5, row => counts.Show(row.Files)),
            "iused" => new Column("IUsed", 5, row => counts.Show(row.Files - row.FreeFiles)),
            "iavail" => new Column("IFree", 5, row => counts.Show(row.FreeFiles)),
            "ipcent" => new Column("IUse%", 4, row => Percent(row.Files - row.FreeFiles, row.FreeFiles)),
            "size" => new Column(SizeHeading(portable), 5, row => scale.Show(row.Size)),
            "used" => new Column("Used", 5, row => scale.Show(row.Used)),
            "avail" => new Column(scale.Fits || Options.Has("output") ? "Avail" : "Available", 5, row => scale.Show(row.Available)),
            "pcent" => new Column(portable ? "Capacity" : "Use%", 4, row => Percent(row.Used, row.Available)),
            "file" => new Column("File", 0, row => row.File, IsText: true),
            "target" => new Column("Mounted on", 0, row => row.Mount.Directory, IsText: true),
            _ => throw UtilityException.Usage($"option --output: field {Quote(name)} unknown"),
        };
    }

    private string SizeHeading(bool portable)
    {
        if (scale.Fits)
        {
            return "Size";
        }

        if (portable)
        {
            return $"{scale.Unit}-blocks";
        }

        string unit = scale.Unit % 1024 == 0 ? Numbers.HumanSize(scale.Unit) : Numbers.HumanSize(scale.Unit, 1000) + "B";
        return $"{unit.Replace(".0", "")}-blocks";
    }

    private bool IsWanted(Row row)
    {
        bool remote = row.Mount.Source.Contains(":/") || row.Mount.Source.StartsWith("//", StringComparison.Ordinal);
        return (!Options.Has("t") || Options.Values("t").Contains(row.Mount.Type)) && !Options.Values("x").Contains(row.Mount.Type)
            && !(remote && Options.Has("l"));
    }

    private Row? RowForFile(string path)
    {
        if (Files.Stat(path, followLink: true, out _) is not Errno.None and var error)
        {
            Fail(path.QuotedIfNeeded(), error);
            return null;
        }

        return Measure(MountOf(this, path) ?? new Mount("-", "-", "-"), path, path);
    }

    private IEnumerable<Row> RowsForAll()
    {
        IEnumerable<Row> rows = Tools.ListMounts().Select(mount => Measure(mount, mount.Directory, "-")).OfType<Row>();
        return Options.Has("a")
            ? rows
            : rows.Where(row => row.Size > 0).DistinctBy(row => StatusOf(row.Mount.Directory, followLink: true)?.Device);
    }

    private Row? Measure(Mount mount, string path, string file)
    {
        Tools.GetVolume(Files.Resolve(path), out VolumeStatus? volume);
        if (volume is null)
        {
            return null;
        }

        long unit = volume.BlockSize;
        return new Row(mount, file, volume.Blocks * unit, (volume.Blocks - volume.FreeBlocks) * unit, volume.AvailableBlocks * unit,
            volume.Files, volume.FreeFiles);
    }
}
