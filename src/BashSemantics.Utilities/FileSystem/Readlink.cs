namespace BashSemantics.Utilities.FileSystem;

/// <summary><c>readlink</c>: prints what links hold, or resolved paths.</summary>
internal sealed class Readlink()
    : Utility("f|canonicalize e|canonicalize-existing m|canonicalize-missing n|no-newline q|s|quiet|silent v|verbose z|zero")
{
    protected override void Run()
    {
        RequireOperands(1);
        MustExist? required = Options.Last("f", "e", "m") switch
        {
            "f" => MustExist.AllButLast,
            "e" => MustExist.All,
            "m" => MustExist.Nothing,
            _ => null,
        };
        foreach (string path in Operands.Select(Files.WithImpliedSuffix))
        {
            Errno error = required is null
                ? Disk.ReadLink(Files.Resolve(path), out string text)
                : Canonical.Resolve(Files, path, required.Value, true, out text);
            if (error != Errno.None)
            {
                Status = 1;
            }

            if (error == Errno.None)
            {
                Out.Write(Options.Has("n") && Operands.Count == 1 ? text : text + (char)LineEnd);
            }
            else if (Options.Last("q", "v") == "v")
            {
                Fail(path.QuotedIfNeeded(), error);
            }
        }
    }
}
