using BashSemantics.Utilities.FileSystem;
using BashSemantics.Utilities.Machine;
using BashSemantics.Utilities.Time;

namespace BashSemantics.Utilities.Find;

/// <summary>A format of <c>-printf</c>.</summary>
internal sealed class FileFormat(Utility find, string format)
{
    private readonly Accounts accounts = new(find.Files.Platform);

    public string Expand(Visit file)
    {
        var text = new StringBuilder();
        for (int at = 0; at < format.Length && format.AsSpan(at) is not ['\\', 'c', ..];)
        {
            char c = format[at++];
            if (c != '%')
            {
                text.Append(c == '\\' ? Escapes.Take(format, ref at) ?? c : c);
                continue;
            }

            FormatSpec spec = Directive.Take(format, ref at);
            spec = spec with { Width = Math.Max(0, spec.Width) };
            text.Append(spec.Conversion == 'm' ? NumberFormat.Integer((int)file.Status.Mode, spec with { Conversion = 'o' })
                : Directive.Text(spec.Conversion is 'A' or 'C' or 'T'
                && at < format.Length ? Time(file, spec.Conversion, format[at++]) : Fact(file, spec.Conversion), spec));
        }

        return text.ToString();
    }

    private string Time(Visit file, char which, char part) =>
        Moment.FromFileTime(Tests.Time(file.Status, char.ToLowerInvariant(which))).Format(
        part switch
        {
            '@' => "%s.%N0",
            '+' => "%F+%T.%N0",
            'S' or 'T' or 'X' => $"%{part}.%N0",
            '\0' => "%a %b %e %T.%N0 %Y",
            _ => $"%{part}"
        }, find.Zone);

    private string Fact(Visit file, char letter) => letter switch
    {
        '%' => "%",
        'p' => file.Path,
        'P' => file.Path[file.Root.Length..].TrimStart('/'),
        'H' => file.Root,
        'f' => file.Name + (file.Path is [_, .., '/'] ? "/" : ""),
        'h' => Paths.TrimSlashes(file.Path).LastIndexOf('/') is >= 0 and int slash ? file.Path[..slash] : ".",
        'l' => file.LinkTarget,
        'd' => Numbers.Text(file.Depth),
        'y' => Visit.Letter(file.Kind).ToString(),
        'Y' =>
            find.Files.Stat(file.Path, followLink: true, out FileStatus behind) == Errno.None ? Visit.Letter(behind.Kind).ToString() : "N",
        's' => file.Status.Size.Text(),
        'b' => file.Status.Blocks.Text(),
        'k' => ((file.Status.Blocks + 1) / 2).Text(),
        'n' => file.Status.Links.Text(),
        'i' => file.Status.Inode.ToString(CultureInfo.InvariantCulture),
        'D' => file.Status.Device.ToString(CultureInfo.InvariantCulture),
        'M' => FileModes.Show(file.Kind, file.Status.Mode),
        'u' => accounts.User(file.Status.User),
        'g' => accounts.Group(file.Status.Group),
        'U' => Numbers.Text(file.Status.User),
        'G' => Numbers.Text(file.Status.Group),
        'a' or 'c' or 't' => Time(file, letter, '\0'),
        _ => throw new UtilityException($"unsupported directive `%{letter}'"),
    };
}
