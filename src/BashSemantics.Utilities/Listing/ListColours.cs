using BashSemantics.Utilities.FileSystem;

namespace BashSemantics.Utilities.Listing;

/// <summary>The colours of <c>ls --color</c>, from <c>LS_COLORS</c>.</summary>
internal sealed class ListColours
{
    private const string Defaults =
        "di=01;34:ln=01;36:pi=33:so=01;35:bd=01;33:cd=01;33:ex=01;32:su=37;41:sg=30;43:st=37;44:ow=34;42:tw=30;42";

    private readonly Utility ls;
    private readonly Dictionary<string, string> byKind = [];
    private readonly List<(string Suffix, string Colour)> bySuffix = [];
    private bool paintedAny;

    private ListColours(Utility ls, string settings)
    {
        this.ls = ls;
        foreach (string setting in settings.Split(':'))
        {
            if (setting.Split('=', 2) is not [var key, var colour])
            {
                continue;
            }

            if (key.StartsWith('*'))
            {
                bySuffix.Add((key[1..], colour));
            }
            else
            {
                byKind[key] = colour;
            }
        }
    }

    /// <summary>Null where nothing says that the terminal has colours.</summary>
    public static ListColours? Read(Utility ls)
    {
        string? settings = ls.NonEmptyVariable("LS_COLORS");
        bool colourless = settings is null && ls.NonEmptyVariable("COLORTERM") is null && ls.NonEmptyVariable("TERM") is null or "dumb";
        return colourless ? null : new ListColours(ls, $"{Defaults}:{settings}");
    }

    public string PaintName(string text, ListedFile file)
    {
        if (file.Status.Kind != FileKind.SymbolicLink)
        {
            return Paint(text, ColourOf(file.Name, file.Status));
        }

        FileStatus? behind = ls.StatusOf(file.Path, followLink: true);
        bool likeTarget = Kind("ln") == "target";
        if (behind is null)
        {
            return Paint(text, Kind("or") ?? (likeTarget ? null : Kind("ln")));
        }

        return Paint(text, likeTarget ? ColourOf(file.Name, behind.Value) : Kind("ln"));
    }

    /// <summary>A link's target has a colour only where a broken one would stand out.</summary>
    public string PaintTarget(string text, string name, FileStatus? behind)
    {
        string? broken = Kind("mi") ?? Kind("or");
        if (broken is null)
        {
            return text;
        }

        return Paint(text, behind is null ? broken : ColourOf(name, behind.Value));
    }

    private string? Kind(string key, bool applies = true) =>
        applies && byKind.GetValueOrDefault(key) is not (null or "" or "0" or "00") and var colour ? colour : null;

    private string? ColourOf(string name, in FileStatus status)
    {
        bool sticky = status.Mode.HasFlag(UnixFileMode.StickyBit);
        bool open = status.Mode.HasFlag(UnixFileMode.OtherWrite);
        return status.Kind switch
        {
            FileKind.Directory => Kind("tw", sticky && open) ?? Kind("ow", open) ?? Kind("st", sticky) ?? Kind("di"),
            FileKind.Fifo => Kind("pi"),
            FileKind.Socket => Kind("so"),
            FileKind.BlockDevice => Kind("bd"),
            FileKind.CharacterDevice => Kind("cd"),
            _ => Kind("su", status.Mode.HasFlag(UnixFileMode.SetUser)) ?? Kind("sg", status.Mode.HasFlag(UnixFileMode.SetGroup))
                ?? Kind("ex", (status.Mode & FileModes.Execute) != 0) ?? Kind("mh", status.Links > 1)
                ?? bySuffix.FindLast(entry => name.EndsWith(entry.Suffix, StringComparison.OrdinalIgnoreCase)).Colour ?? Kind("fi"),
        };
    }

    private string Paint(string text, string? colour)
    {
        if (colour is null)
        {
            return text;
        }

        string reset = paintedAny ? "" : "\e[0m";
        paintedAny = true;
        return $"{reset}\e[{colour}m{text}\e[0m";
    }
}
