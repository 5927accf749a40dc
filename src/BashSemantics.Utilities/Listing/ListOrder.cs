using BashSemantics.Utilities.FileSystem;
using BashSemantics.Utilities.Sorting;

namespace BashSemantics.Utilities.Listing;

/// <summary>The order that the flags of <c>ls</c> ask for.</summary>
internal sealed class ListOrder(Utility ls, bool isLong)
{
    private enum Key { None, Name, Size, Time, Version, Extension, Width }

    private readonly Key key = ReadKey(ls.Options, isLong);
    private readonly FileTime time = TimeShown(ls.Options);
    private readonly Locale? collation = ls.FindCollation();

    public bool NeedsStatus => key is Key.Size or Key.Time;

    public static FileTime TimeShown(Options options) =>
        options.Last("c", "u", "time") switch { "c" => FileTime.Changed, "u" => FileTime.Accessed, _ => FileTimes.Chosen(options) };

    public List<ListedFile> Sort(List<ListedFile> files)
    {
        if (key == Key.None)
        {
            return files;
        }

        List<ListedFile> sorted = [.. files];
        sorted.Sort(ls.Options.Has("r") ? (left, right) => Compare(right, left) : Compare);
        return ls.Options.Has("group-directories-first") ? [.. sorted.OrderBy(file => !ls.Files.IsDirectory(file.Path))] : sorted;
    }

    private static Key ReadKey(Options options, bool isLong)
    {
        string? flag = options.Last("S", "t", "U", "f", "v", "X", "sort");
        if (flag == "sort")
        {
            flag = options.Choice("sort", "none", "time", "size", "extension", "version", "width");
        }

        return flag switch
        {
            "U" or "f" or "none" => Key.None,
            "S" or "size" => Key.Size,
            "t" or "time" => Key.Time,
            "v" or "version" => Key.Version,
            "X" or "extension" => Key.Extension,
            "width" => Key.Width,
            _ => !isLong && options.HasAny("c", "u", "time") ? Key.Time : Key.Name,
        };
    }

    private static string Extension(string name) => name.Contains('.') ? name[name.LastIndexOf('.')..] : "";

    private int CompareText(string left, string right) => collation?.Compare(left, right) ?? string.CompareOrdinal(left, right);

    private int Compare(ListedFile left, ListedFile right)
    {
        int order = key switch
        {
            Key.Size => right.Status.Size.CompareTo(left.Status.Size),
            Key.Time => FileTimes.Of(ls, right.Path, right.Status, time).CompareTo(FileTimes.Of(ls, left.Path, left.Status, time)),
            Key.Version => VersionOrder.Compare(ByteString.ToBytes(left.Name), ByteString.ToBytes(right.Name)),
            Key.Extension => CompareText(Extension(left.Name), Extension(right.Name)),
            Key.Width => Characters.Columns(left.Name, ls.Utf8) - Characters.Columns(right.Name, ls.Utf8),
            _ => 0,
        };
        return order != 0 ? order : CompareText(left.Name, right.Name);
    }
}
