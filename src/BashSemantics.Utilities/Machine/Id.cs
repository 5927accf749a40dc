namespace BashSemantics.Utilities.Machine;

/// <summary><c>id</c>: users' numbers and groups.</summary>
internal sealed class Id() : Utility("a u|user g|group G|groups n|name r|real z|zero")
{
    protected override void Run()
    {
        int choices = ((string[])["u", "g", "G"]).Count(Options.Has);
        if (choices > 1)
        {
            throw new UtilityException("cannot print \"only\" of more than one choice");
        }

        if (choices == 0 && Options.HasAny("n", "r", "z"))
        {
            throw new UtilityException(
                Options.Has("z")
                    ? "option --zero not permitted in default format"
                    : "cannot print only names or real IDs in default format");
        }

        if (Operands.Count == 0)
        {
            Show(Options.Has("r") ? Machine.UserId : Machine.EffectiveUserId, Machine.EffectiveGroupId, Machine.Groups);
        }

        foreach (string name in Operands)
        {
            if ((Machine.FindUser(name) ?? (uint.TryParse(name, CultureInfo.InvariantCulture, out uint id) ? Machine.FindUser(id) : null))
                is { } account)
            {
                Show(account.Id, account.GroupId, Tools.GroupsOf(account));
            }
            else
            {
                Fail($"{Quote(name)}: no such user");
            }
        }
    }

    private void Show(uint user, uint group, IReadOnlyList<uint> groups)
    {
        var accounts = new Accounts(Files.Platform);
        string One(uint id, Func<uint, string> nameOf) => Options.Has("n") ? nameOf(id) : Numbers.Text(id);
        string Both(uint id, Func<uint, string> nameOf) => nameOf(id) == Numbers.Text(id) ? nameOf(id) : $"{id}({nameOf(id)})";
        string text = Options.Last("u", "g", "G") switch
        {
            "u" => One(user, accounts.User),
            "g" => One(group, accounts.Group),
            "G" => string.Join(Options.Has("z") ? '\0' : ' ', groups.Select(id => One(id, accounts.Group))),
            _ => $"uid={Both(user, accounts.User)} gid={Both(group, accounts.Group)} "
                + $"groups={string.Join(',', groups.Select(id => Both(id, accounts.Group)))}",
        };
        Out.WriteLine(text, LineEnd);
    }
}
