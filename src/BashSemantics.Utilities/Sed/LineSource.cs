namespace BashSemantics.Utilities.Sed;

/// <summary>The lines of some files as one stream. It looks ahead only when asked whether a line is the last.</summary>
internal sealed class LineSource(Utility sed, List<string> names, byte lineEnd) : IDisposable
{
    private Input? input;
    private int nextName;

    public long Number { get; private set; }

    public string FileName { get; private set; } = "-";

    public bool LineWasEnded { get; private set; }

    /// <summary>Whether a file could not be opened or read to its end.</summary>
    public bool Failed { get; private set; }

    public bool IsLast
    {
        get
        {
            while (input is null || input.AtEnd)
            {
                Failed |= input is { Failed: true };
                if (nextName == names.Count)
                {
                    return true;
                }

                input?.Dispose();
                input = sed.OpenInput(names[nextName++]);
                input?.StopsAfter = sed.Options.Has("u") ? lineEnd : null;
                Failed |= input is null;
            }

            return false;
        }
    }

    public bool TryAppendLine(ByteBuffer space)
    {
        if (IsLast)
        {
            return false;
        }

        input!.TryReadLine(lineEnd, out Span<byte> line);
        space.Append(line);
        Number++;
        FileName = input.Name;
        LineWasEnded = input.LineWasEnded;
        return true;
    }

    public void Dispose()
    {
        Failed |= input is { Failed: true };
        input?.GiveBack();
        input?.Dispose();
        input = null;
    }
}
