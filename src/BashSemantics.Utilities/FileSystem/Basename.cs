namespace BashSemantics.Utilities.FileSystem;

/// <summary><c>basename</c>: the last part of a path, perhaps without a suffix.</summary>
internal sealed class Basename() : Utility("+a|multiple s|suffix= z|zero")
{
    protected override void Run()
    {
        bool many = Options.HasAny("a", "s");
        RequireOperands(1, many ? int.MaxValue : 2);
        string suffix = Options.Value("s") ?? (!many && Operands.Count == 2 ? Operands[1] : "");
        foreach (string path in many ? Operands : Operands[..1])
        {
            string name = Paths.BaseName(path);
            Out.WriteLine(name != suffix && name.EndsWith(suffix, StringComparison.Ordinal) ? name[..^suffix.Length] : name, LineEnd);
        }
    }
}
