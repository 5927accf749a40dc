namespace BashSemantics.Utilities.FileSystem;

/// <summary><c>realpath</c>: prints resolved paths.</summary>
internal sealed class Realpath()
    : Utility("e|canonicalize-existing m|canonicalize-missing L|logical P|physical q|quiet s|strip|no-symlinks z|zero "
        + "relative-to= relative-base=")
{
    protected override void Run()
    {
        RequireOperands(1);
        string? within = Anchor("relative-base");
        string? from = Anchor("relative-to") ?? within;
        foreach (string operand in Operands.Select(Files.WithImpliedSuffix))
        {
            if (Resolve(operand) is { } path)
            {
                bool relative = from is not null && (within is null || (Paths.IsWithin(path, within) && Paths.IsWithin(from, within)));
                Out.WriteLine(relative ? Paths.Relative(path, from!) : path, LineEnd);
            }
        }
    }

    private string? Anchor(string flag) => Options.Value(flag) is { } path ? Resolve(path) ?? throw new UtilityException(null) : null;

    private string? Resolve(string path)
    {
        MustExist required = Options.Last("e", "m") switch { "e" => MustExist.All, "m" => MustExist.Nothing, _ => MustExist.AllButLast };
        Errno error =
            Canonical.Resolve(Files, path, required, followLinks: Options.Last("L", "P", "s") is null or "P", out string resolved);

        // With -L, `..` is dealt with first and links after it.
        if (error == Errno.None && Options.Last("L", "P", "s") == "L")
        {
            error = Canonical.Resolve(Files, resolved, required, followLinks: true, out resolved);
        }

        if (error == Errno.None)
        {
            return resolved;
        }

        Status = 1;
        if (!Options.Has("q"))
        {
            Fail(path.QuotedIfNeeded(), error);
        }

        return null;
    }
}
