using BashSemantics.Utilities.FileSystem;

namespace BashSemantics.Utilities.Listing;

/// <summary>How <c>ls</c> shows a name: its quotes, its colour, and the mark of its kind.</summary>
internal sealed class NameStyle(Utility ls)
{
    private enum Marks { None, Directories, Kinds, KindsAndPrograms }

    private readonly QuotingStyle quoting = ReadQuoting(ls);
    private readonly Marks marks = ReadMarks(ls);
    private readonly ListColours? colours = ls.AppliesNow("color", bareMeansAlways: true) ? ListColours.Read(ls) : null;
    private readonly bool hyperlinks = ls.AppliesNow("hyperlink", bareMeansAlways: true);
    private readonly bool hidesControls = ls.Options.Last("q", "show-control-chars", "zero") is { } flag
        ? flag == "q"
        : ls.OutputIsTerminal;

    public bool HasColours => colours is not null;

    public bool NeedsStatus => HasColours || marks != Marks.None;

    public bool IsInShellQuotes(ListedFile file) =>
        quoting is QuotingStyle.Shell or QuotingStyle.ShellEscape && PathQuoting.Apply(file.Name, quoting, ls.Utf8) != file.Name;

    public string Heading(string path) => Linked(Quote(path), path);

    public string Show(ListedFile file, bool withTarget, out int width)
    {
        string name = Quote(file.Name);
        string? target = withTarget && file.Status.Kind == FileKind.SymbolicLink ? ls.LinkText(file.Path) : null;
        string mark = target is null ? Mark(file.Status) : "";
        width = Characters.Columns(name, ls.Utf8) + mark.Length;
        name = Linked(name, file.Path);
        string shown = (colours?.PaintName(name, file) ?? name) + mark;
        if (target is null)
        {
            return shown;
        }

        FileStatus? behind = ls.StatusOf(file.Path, followLink: true);
        string quoted = Linked(Quote(target), file.Path);
        string targetMark = behind is not null && marks >= Marks.Kinds ? Mark(behind.Value) : "";
        return $"{shown} -> {colours?.PaintTarget(quoted, target, behind) ?? quoted}{targetMark}";
    }

    private static QuotingStyle ReadQuoting(Utility ls)
    {
        string? name = ls.Options.Last("b", "N", "Q", "zero", "quoting-style") switch
        {
            "b" => "escape",
            "N" or "zero" => "literal",
            "Q" => "c",
            null => ls.Variable("QUOTING_STYLE"),
            var flag => ls.Options.Choice(flag, PathQuoting.StyleNames),
        };
        int index = Array.IndexOf(PathQuoting.StyleNames, name);
        if (index >= 0)
        {
            return (QuotingStyle)index;
        }

        return ls.OutputIsTerminal ? QuotingStyle.ShellEscape : QuotingStyle.Literal;
    }

    private static Marks ReadMarks(Utility ls)
    {
        string? flag = ls.Options.Last("F", "classify", "file-type", "p", "indicator-style");
        if (flag == "classify" && !ls.AppliesNow(flag, bareMeansAlways: true))
        {
            return Marks.None;
        }

        if (flag == "indicator-style")
        {
            flag = ls.Options.Choice(flag, "none", "slash", "file-type", "classify");
        }

        return flag switch
        {
            "F" or "classify" => Marks.KindsAndPrograms,
            "file-type" => Marks.Kinds,
            "p" or "slash" => Marks.Directories,
            _ => Marks.None
        };
    }

    private string Quote(string name)
    {
        string quoted = PathQuoting.Apply(name, quoting, ls.Utf8);
        return hidesControls ? PathQuoting.HideControls(quoted, ls.Utf8) : quoted;
    }

    private string Linked(string text, string path)
    {
        if (!hyperlinks)
        {
            return text;
        }

        string address = string.Concat(
            Canonical.Resolve(ls.Files, path).Select(c => char.IsAsciiLetterOrDigit(c) || "/~-._".Contains(c) ? $"{c}" : $"%{(int)c:x2}"));
        return $"\e]8;;file://{ls.Machine.HostName}{address}\a{text}\e]8;;\a";
    }

    private string Mark(in FileStatus status) => status.Kind switch
    {
        FileKind.Directory when marks >= Marks.Directories => "/",
        FileKind.SymbolicLink when marks >= Marks.Kinds => "@",
        FileKind.Fifo when marks >= Marks.Kinds => "|",
        FileKind.Socket when marks >= Marks.Kinds => "=",
        FileKind.Regular when marks == Marks.KindsAndPrograms && (status.Mode & FileModes.Execute) != 0 => "*",
        _ => "",
    };
}
