namespace BashSemantics.Utilities.Filters;

/// <summary><c>paste</c>: joins the lines of files side by side, or with <c>-s</c> each file's into one.</summary>
internal sealed class Paste() : Utility("d|delimiters= s|serial z|zero-terminated")
{
    private List<string> delimiters = [];

    protected override void Run()
    {
        delimiters = ReadDelimiters(Options.Value("d") ?? "\t");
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
                if (i >= 0)
                {
                    Out.Write(delimiters[(int)(i % delimiters.Count)]);
                }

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
                if (i != 0)
                {
                    Out.Write(delimiters[(i - 1) % delimiters.Count]);
                }

                Out.Write(line);
            }

            Out.Write(end);
        }
    }

    private static List<string> ReadDelimiters(string list)
    {
        List<string> found = [];
        for (int i = 0; i < list.Length; i++)
        {
            if (list[i] != '\\')
            {
                found.Add(list[i].ToString());
                continue;
            }

            if (++i == list.Length)
            {
                throw new UtilityException($"delimiter list ends with an unescaped backslash: {list}");
            }

            found.Add(list[i] == '0' ? "" : (Escapes.Control(list[i]) ?? list[i]).ToString());
        }

        return found.Count > 0 ? found : [""];
    }
}
