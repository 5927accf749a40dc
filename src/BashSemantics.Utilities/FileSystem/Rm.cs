namespace BashSemantics.Utilities.FileSystem;

/// <summary><c>rm</c>: removes files and trees. Not even <c>--no-preserve-root</c> makes it empty the root.</summary>
internal sealed class Rm()
    : Utility("f|force i I interactive=? r|R|recursive d|dir v|verbose one-file-system preserve-root=? no-preserve-root")
{
    private const int MostFilesUnasked = 3;

    protected override void Run()
    {
        string? last = Options.Last("f", "i", "I", "interactive");
        string? when = last switch
        {
            "f" => "never",
            "i" => "always",
            "I" => "once",
            null => null,
            _ => Options.Choose(Options.LastValue(last) ?? "always", "--interactive", "never", "no", "none", "once", "always", "yes"),
        };
        bool ignoresMissing = Options.Has("f") && when is not ("always" or "yes" or "once");
        RequireOperands(ignoresMissing ? 0 : 1);
        if (when == "once" && !ConfirmAll())
        {
            return;
        }

        var remover = new Remover(this)
        {
            Recursive = Options.Has("r"),
            RemovesEmptyDirectories = Options.Has("d"),
            IgnoresMissing = ignoresMissing,
            Prompting = when switch
            {
                "always" or "yes" => Prompting.Always,
                null or "once" when Files.Descriptors[0] is { IsTerminal: true } => Prompting.IfProtected,
                _ => Prompting.Never,
            },
            Verbose = Options.Has("v"),
            StaysOnDevice = Options.Has("one-file-system"),
            SparesMountPoints = Options.Choice("preserve-root", "all") is not null,
        };

        // `rm -r build` is meant for a folder, and must not take build.exe.
        (remover.Recursive ? Operands : Operands.ConvertAll(Files.WithImpliedSuffix)).ForEach(remover.Remove);
    }

    private bool ConfirmAll()
    {
        bool recursive = Options.Has("r");
        if (!recursive && Operands.Count <= MostFilesUnasked)
        {
            return true;
        }

        return Confirm($"remove {Operands.Count} argument{(Operands.Count == 1 ? "" : "s")}{(recursive ? " recursively" : "")}?");
    }
}
