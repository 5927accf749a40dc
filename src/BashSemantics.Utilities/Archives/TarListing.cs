using BashSemantics.Utilities.FileSystem;
using BashSemantics.Utilities.Time;

namespace BashSemantics.Utilities.Archives;

/// <summary>The lines of <c>tar -t</c> and <c>-v</c>. They go to stderr while stdout carries data.</summary>
internal sealed class TarListing(Utility tar, bool toError)
{
    private readonly int detail = tar.Options.Given.Count(given => given.Flag is "v" or "t");
    private int ownerAndSizeWidth = 19;

    public void Show(Member member)
    {
        if (detail == 0)
        {
            return;
        }

        string line = (detail == 1 ? Escape(member.Name) : Describe(member)) + "\n";
        if (toError)
        {
            tar.WriteError(line);
        }
        else
        {
            tar.Out.Write(line);
        }
    }

    private string Escape(string name) => PathQuoting.Apply(name, QuotingStyle.Escape, tar.Utf8).Replace("\\ ", " ");

    private string Describe(Member member)
    {
        string Account(string name, uint id) => name == "" || tar.Options.Has("numeric-owner") ? Numbers.Text(id) : name;
        string owner = $"{Account(member.UserName, member.User)}/{Account(member.GroupName, member.Group)} ";
        string size = member.Kind is FileKind.BlockDevice or FileKind.CharacterDevice
            ? $"{member.Device.Major},{member.Device.Minor}"
            : member.Size.Text();
        ownerAndSizeWidth = Math.Max(ownerAndSizeWidth, owner.Length + size.Length);
        string mode = FileModes.Show(member.Kind, member.Mode);
        string time = Moment.FromFileTime(member.Modified)
            .Format(tar.Options.Has("full-time") ? "%F %T" : "%F %R", tar.Options.Has("utc") ? Zone.Utc : tar.Zone);
        string link = member switch
        {
            { IsHardLink: true } => $" link to {Escape(member.Link)}",
            { Kind: FileKind.SymbolicLink } => $" -> {Escape(member.Link)}",
            _ => "",
        };
        return $"{(member.IsHardLink ? "h" + mode[1..] : mode)} {owner}{size.PadLeft(ownerAndSizeWidth - owner.Length)} {time} "
            + Escape(member.Name) + link;
    }
}
