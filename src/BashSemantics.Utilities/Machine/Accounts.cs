namespace BashSemantics.Utilities.Machine;

/// <summary>The names of users and groups, each looked up once. One that has no name goes by its number.</summary>
internal sealed class Accounts(IMachine machine)
{
    private readonly Dictionary<uint, string> users = [], groups = [];

    public string User(uint id) => users.GetValueOrDefault(id) ?? (users[id] = machine.FindUser(id)?.Name ?? Numbers.Text(id));

    public string Group(uint id) => groups.GetValueOrDefault(id) ?? (groups[id] = machine.FindGroupName(id) ?? Numbers.Text(id));
}
