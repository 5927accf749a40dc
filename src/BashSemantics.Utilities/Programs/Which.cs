namespace BashSemantics.Utilities.Programs;

/// <summary><c>which</c>: where commands are.</summary>
internal sealed class Which() : Utility("+a s", troubleStatus: 2)
{
    protected override void Run()
    {
        Status = Operands.Count == 0 ? 1 : 0;
        foreach (string name in Operands)
        {
            bool listsAll = Options.Has("a") && !name.AsSpan().ContainsAny(PathText.Separators);
            string[] directories = listsAll ? Files.Platform.EnvironmentForm.SplitSearchPath(Variable("PATH") ?? "") : [];
            List<string> found = [.. directories
                .Select(directory => Paths.Join(directory == "" ? "." : Disk.ToLogicalPath(directory), name))
                .Where(path => Files.Platform.Processes.FindExecutable(Files.Resolve(path)) is not null)];
            if (Call.Programs.Locate(name, Call.Environment) is { } first && found.Count == 0)
            {
                found.Add(first);
            }

            if (found.Count == 0)
            {
                Status = 1;
            }

            if (!Options.Has("s"))
            {
                Out.Write(string.Concat(found.Select(path => path + "\n")));
            }
        }
    }
}
