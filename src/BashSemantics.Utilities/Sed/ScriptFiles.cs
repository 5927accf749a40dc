namespace BashSemantics.Utilities.Sed;

/// <summary>The files that a script names. Those for <c>w</c> are emptied before the first line is read.</summary>
internal sealed class ScriptFiles(Utility sed, LineWriter standardOutput, byte lineEnd) : IDisposable
{
    private readonly Dictionary<string, (LineWriter Writer, Output Output)> outputs = [];
    private readonly Dictionary<string, Input?> inputs = [];

    public void Create(string name)
    {
        if (name != "/dev/stdout" && !outputs.ContainsKey(name))
        {
            UtilityException.ThrowIfFailed(
                sed.TryOpenOutput(name, append: false, out Output? output), $"couldn't open file {name}", SedCommand.InputOutputError);
            outputs[name] = (new LineWriter(output!, lineEnd), output!);
        }
    }

    public void WriteLine(string name, ReadOnlySpan<byte> line, bool ended)
    {
        (LineWriter writer, Output output) = outputs.GetValueOrDefault(name, (standardOutput, sed.Out));
        writer.Write(line, ended);
        output.Flush();
    }

    /// <summary>The file's next line with its delimiter, or nothing.</summary>
    public string ReadLine(string name)
    {
        if (!inputs.TryGetValue(name, out Input? input))
        {
            sed.TryOpenInput(name, out input);
            inputs[name] = input;
        }

        if (input?.ReadLine(lineEnd) is { } line)
        {
            return input.LineWasEnded ? line + (char)lineEnd : line;
        }

        return "";
    }

    /// <summary>A file that cannot be opened counts as empty.</summary>
    public void Copy(string name, Output output)
    {
        sed.TryOpenInput(name, out Input? input);
        using (input)
        {
            input?.CopyTo(output);
        }
    }

    public void Dispose()
    {
        foreach ((_, Output output) in outputs.Values)
        {
            output.Dispose();
        }

        foreach (Input? input in inputs.Values)
        {
            input?.Dispose();
        }
    }
}
