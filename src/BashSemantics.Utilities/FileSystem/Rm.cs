namespace BashSemantics.Utilities.FileSystem;

/// <summary><c>rm</c>: removes files and trees.</summary>
internal sealed class Rm() : Utility("f|force i r|R|recursive d|dir v|verbose one-file-system preserve-root")
{
    protected override void Run()
    {
        RequireOperands(Options.Has("f") ? 0 : 1);
        var remover = new Remover(this)
        {
            Recursive = Options.Has("r"),
            RemovesEmptyDirectories = Options.Has("d"),
            IgnoresMissing = Options.Last("f", "i") == "f",
            Asks = Options.Last("f", "i") == "i",
            Verbose = Options.Has("v"),
            StaysOnDevice = Options.Has("one-file-system"),
        };
        Operands.ForEach(path => remover.Remove(path));
    }
}
