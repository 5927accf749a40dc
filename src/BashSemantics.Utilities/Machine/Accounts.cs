namespace BashSemantics.Utilities.Machine;

/// <summary>The names of users and groups, each looked up once. One that has no name goes by its number.</summary>
internal sealed class Accounts(IPlatform platform)
{
    /// <summary>As a new owner or group, keeps the old one.</summary>
    public const uint Unchanged = uint.MaxValue;

    private readonly Dictionary<uint, string?> users = [], groups = [];

    public string User(uint id) => UserName(id) ?? Numbers.Text(id);

    public string Group(uint id) => GroupName(id) ?? Numbers.Text(id);

    public string? UserName(uint id)
    {
        if (!users.TryGetValue(id, out string? name))
        {
            users[id] = name = platform.Machine.FindUser(id)?.Name;
        }

        return name;
    }

    public string? GroupName(uint id)
    {
        if (!groups.TryGetValue(id, out string? name))
        {
            groups[id] = name = platform.Machine.FindGroupName(id);
        }

        return name;
    }

    /// <summary>Reads a name, or else a number.</summary>
    public uint? UserId(string text) => platform.Machine.FindUser(text)?.Id ?? Number(text);

    public uint? GroupId(string text) => platform.Tools.FindGroupId(text) ?? Number(text);

    private static uint? Number(string text) => uint.TryParse(text, CultureInfo.InvariantCulture, out uint id) ? id : null;
}
