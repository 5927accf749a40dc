namespace BashSemantics.Utilities.Filters;

/// <summary><c>paste</c>: joins the lines of files side by side, or with <c>-s</c> each file's into one.</summary>
internal sealed class Paste() : Utility("d|delimiters= s|serial z|zero-terminated")
{
    private readonly List<string> delimiters = [];

    protected override void Run()
    {
        string list = Options.Value("d") is { } given ? (given == "" ? @"\0" : given) : "\t";
        for (int i = 0; i < list.Length; i++)
        {
            delimiters.Add(list[i] != '\\' ? list[i].ToString()
                : ++i == list.Length ? throw new UtilityException($"delimiter list ends with an unescaped backslash: {list}")
                : list[i] == '0' ? ""
                : (Escapes.Control(list[i]) ?? list[i]).ToString());
        }

        if (Options.Has("s"))
        {
            JoinEachFile();
            return;
        }

        List<Input> inputs = [];
        try
        {
            foreach (string name in InputNames)
            {
                inputs.Add(inputs.Find(input => name == "-" && input.Name == "-") ?? RequireInput(name));
            }

            JoinSideBySide(inputs);
        }
        finally
        {
            inputs.ForEach(input => input.Dispose());
        }
    }

    private void JoinEachFile()
    {
        byte end = LineEnd;
        foreach (Input input in Inputs())
        {
            for (long i = -1; input.TryReadLine(end, out Span<byte> line); i++)
            {
                Out.Write(i < 0 ? "" : delimiters[(int)(i % delimiters.Count)]);
                Out.Write(line);
            }

            Out.Write(end);
        }
    }

    private void JoinSideBySide(List<Input> inputs)
    {
        byte end = LineEnd;
        while (inputs.Exists(input => !input.AtEnd))
        {
            for (int i = 0; i < inputs.Count; i++)
            {
                inputs[i].TryReadLine(end, out Span<byte> line);
                Out.Write(i == 0 ? "" : delimiters[(i - 1) % delimiters.Count]);
                Out.Write(line);
            }

            Out.Write(end);
        }
    }
}
