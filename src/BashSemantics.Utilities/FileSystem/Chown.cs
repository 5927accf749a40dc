using BashSemantics.Utilities.Machine;

namespace BashSemantics.Utilities.FileSystem;

/// <summary><c>chown</c> and <c>chgrp</c>: change who owns files.</summary>
internal sealed class Chown(bool onlyGroup) : TreeChange("h|no-dereference dereference H L P" + (onlyGroup ? "" : " from="))
{
    /// <summary>Null stands for a part that is left as it is.</summary>
    private sealed record Owner(uint? User, uint? Group, string? UserText, string? GroupText);

    private Owner wanted = null!;
    private Owner? required;

    protected override bool ChangesContentsFirst => true;

    private Accounts Accounts => field ??= new Accounts(Files.Platform);

    private string Subject => wanted.User is null && wanted.Group is not null ? "group" : "ownership";

    protected override void Run()
    {
        RequireOperands(Options.Has("reference") ? 1 : 2);
        if (Reference() is { } model)
        {
            wanted = onlyGroup
                ? new Owner(null, model.Group, null, Accounts.Group(model.Group))
                : new Owner(model.User, model.Group, Accounts.User(model.User), Accounts.Group(model.Group));
        }
        else
        {
            wanted = Parse(onlyGroup ? ":" + Operands[0] : Operands[0], Operands[0]);
            Operands.RemoveAt(0);
        }

        required = Options.Value("from") is { } from ? Parse(from, from) : null;
        LinkPolicy links = Options.Last("H", "L", "P") switch
        {
            _ when !Options.Has("R") => Options.Last("h", "dereference") == "h" ? LinkPolicy.Never : LinkPolicy.Operands,
            "H" => LinkPolicy.Operands,
            "L" => LinkPolicy.Always,
            _ => LinkPolicy.Never,
        };
        Operands.ForEach(path => Walk(path, links));
    }

    protected override void ReportMissing(string path, Errno error)
    {
        Succeeded(error, Files.IsLink(path) ? "cannot dereference" : "cannot access", path);
        if (Tells(changed: false))
        {
            Out.WriteLine($"failed to change {Subject} of {path.Quoted()} to {Show(wanted.UserText, wanted.GroupText)}");
        }
    }

    protected override void Change(string path, in FileStatus status)
    {
        bool applies = required is null || IsOwnedBy(status, required);
        string absolute = Files.Resolve(path);
        uint user = wanted.User ?? Accounts.Unchanged;
        uint group = wanted.Group ?? Accounts.Unchanged;
        if (applies)
        {
            Errno error = status.Kind == FileKind.SymbolicLink
                ? Tools.SetLinkOwner(absolute, user, group)
                : Disk.SetOwner(absolute, user, group);
            if (!Succeeded(error, $"changing {Subject} of", path))
            {
                return;
            }
        }

        bool changed = applies && !IsOwnedBy(status, wanted);
        if (Tells(changed))
        {
            string before =
                Show(wanted.User is null ? null : Accounts.User(status.User), wanted.Group is null ? null : Accounts.Group(status.Group));
            Out.WriteLine(changed
                ? $"changed {Subject} of {path.Quoted()} from {before} to {Show(wanted.UserText, wanted.GroupText)}"
                : $"{Subject} of {path.Quoted()} retained as {before}");
        }
    }

    private static bool IsOwnedBy(in FileStatus status, Owner owner) =>
        (owner.User ?? status.User) == status.User && (owner.Group ?? status.Group) == status.Group;

    private static string Show(string? user, string? group) => string.Join(':', new[] { user, group }.OfType<string>());

    /// <summary>Reads <c>user</c>, <c>user:group</c>, <c>:group</c>, or <c>user:</c> for that user's own group.</summary>
    private Owner Parse(string text, string asGiven)
    {
        string[] parts = text.Split(text.Contains(':') || Accounts.UserId(text) is not null ? ':' : '.', 2);
        var owner = new Owner(null, null, null, null);
        if (parts[0] != "")
        {
            owner = owner with
            {
                User = Accounts.UserId(parts[0]) ?? throw new UtilityException($"invalid user: {Quote(asGiven)}"),
                UserText = parts[0]
            };
        }

        if (parts is [not "", ""])
        {
            uint own = Machine.FindUser(parts[0])?.GroupId ?? throw new UtilityException($"invalid spec: {Quote(asGiven)}");
            return owner with { Group = own, GroupText = Accounts.Group(own) };
        }

        if (parts is [_, not "" and var group])
        {
            return owner with
            {
                Group = Accounts.GroupId(group) ?? throw new UtilityException($"invalid group: {Quote(asGiven)}"),
                GroupText = group
            };
        }

        return owner;
    }
}
