namespace BashSemantics.Utilities.Find;

/// <summary><c>find</c>: walks trees, and runs an expression on each file.</summary>
internal sealed class FindCommand() : Utility(null)
{
    private readonly List<Visit> ancestors = [];
    private readonly Plan plan = new();
    private Predicate<Visit> expression = null!;

    protected override List<string> Arguments() =>
        Call.Arguments is [_, "-version" or "-help"] ? ["-" + Call.Arguments[1]] : base.Arguments();

    protected override void Run()
    {
        int at = 0;
        for (; at < Operands.Count && Operands[at] is "-H" or "-L" or "-P" or "--" or ['-', 'O', >= '0' and <= '9']; at++)
        {
            if (Operands[at][1] is not ('-' or 'O'))
            {
                plan.Links = Operands[at][1];
            }
        }

        List<string> roots = [.. Operands.Skip(at).TakeWhile(word => word is not (['-', _, ..] or "(" or "!"))];
        using var actions = new Actions(this, plan);
        expression = new ExpressionParser(this, new Words(Operands[(at + roots.Count)..]), plan, actions).Parse();
        if (plan.RootList is not null && roots.Count > 0)
        {
            throw new UtilityException("file operands cannot be combined with -files0-from");
        }

        foreach (string root in plan.RootList is null ? roots.DefaultIfEmpty(".") : ReadLines(plan.RootList, end: 0))
        {
            Walk(new Visit(this, root, root, 0, plan.Links != 'P', null));
        }

        actions.Finish();
    }

    private void Walk(Visit file)
    {
        LimitException.ProbeStack();
        Cancellation.ThrowIfCancellationRequested();
        if (plan.HasQuit || !file.Exists())
        {
            return;
        }

        bool directory = file.Kind == FileKind.Directory;
        if (directory && plan.Links == 'L' && ancestors.Find(ancestor => ancestor.Status.IsSameFile(file.Status)) is { } twin)
        {
            Fail($"File system loop detected; {Quote(file.Path)} is part of the same file system loop as {Quote(twin.Path)}.");
            return;
        }

        if (!plan.ContentsFirst && file.Depth >= plan.MinimumDepth)
        {
            expression(file);
        }

        if (directory && !file.IsPruned && file.Depth < plan.MaximumDepth
            && !(plan.StaysOnDevice && ancestors.Count > 0 && ancestors[0].Status.Device != file.Status.Device))
        {
            WalkInto(file);
        }

        if (plan.ContentsFirst && !plan.HasQuit && file.Depth >= plan.MinimumDepth)
        {
            expression(file);
        }
    }

    private void WalkInto(Visit directory)
    {
        if (Disk.List(Files.Resolve(directory.Path), out List<DirectoryEntry> entries) is not Errno.None and var error)
        {
            if (!(directory.MayVanish && error == Errno.NoSuchFile))
            {
                Fail(Quote(directory.Path), error);
            }

            return;
        }

        ancestors.Add(directory);
        foreach (DirectoryEntry entry in entries)
        {
            string path = Paths.Join(directory.Path, entry.Name);
            Walk(new Visit(this, path, directory.Root, directory.Depth + 1, plan.Links == 'L', entry.Kind)
            {
                MayVanish = plan.IgnoresVanished,
            });
        }

        ancestors.RemoveAt(ancestors.Count - 1);
    }
}
