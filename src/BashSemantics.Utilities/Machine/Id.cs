namespace BashSemantics.Utilities.Machine;

/// <summary><c>id</c>: a user's numbers and groups. Of another user's groups it knows only the primary one.</summary>
internal sealed class Id() : Utility("u|user g|group G|groups n|name r|real")
{
    protected override void Run()
    {
        RequireOperands(0, 1);
        IMachine machine = Files.Platform.Machine;
        var accounts = new Accounts(Files.Platform);
        uint user = Options.Has("r") ? machine.UserId : machine.EffectiveUserId;
        uint group = machine.EffectiveGroupId;
        IEnumerable<uint> groups = machine.Groups;
        if (Operands is [var name])
        {
            UserAccount account = machine.FindUser(name)
                ?? (uint.TryParse(name, CultureInfo.InvariantCulture, out uint id) ? machine.FindUser(id) : null)
                ?? throw new UtilityException($"{Quote(name)}: no such user");
            (user, group, groups) = (account.Id, account.GroupId, account.Id == user ? groups : [account.GroupId]);
        }

        string One(uint id, Func<uint, string> nameOf) => Options.Has("n") ? nameOf(id) : Numbers.Text(id);
        string Both(uint id, Func<uint, string> nameOf) => nameOf(id) == Numbers.Text(id) ? nameOf(id) : $"{id}({nameOf(id)})";
        Out.WriteLine(Options.Last("u", "g", "G") switch
        {
            "u" => One(user, accounts.User),
            "g" => One(group, accounts.Group),
            "G" => string.Join(' ', groups.Select(id => One(id, accounts.Group))),
            _ when Options.Given.Count > 0 => throw new UtilityException("cannot print only names or real IDs in default format"),
            _ => $"uid={Both(user, accounts.User)} gid={Both(group, accounts.Group)} "
                + $"groups={string.Join(',', groups.Select(id => Both(id, accounts.Group)))}",
        });
    }
}
