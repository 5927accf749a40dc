using BashSemantics.Engine.Platform;

namespace BashSemantics.Engine.State;

/// <summary>One logical process's descriptors. Each entry holds one reference to its file.</summary>
internal sealed class DescriptorTable
{
    private OpenFile? input, output, error;
    private SortedList<int, OpenFile>? others;

    public OpenFile? this[int number] => number switch
    {
        0 => input,
        1 => output,
        2 => error,
        _ => others?.GetValueOrDefault(number),
    };

    /// <summary>Takes over the caller's reference to the file, and closes what the number held.</summary>
    public void Set(int number, OpenFile? file) => Exchange(number, file)?.Release();

    /// <summary>As <see cref="Set"/>, but hands the old file's reference to the caller.</summary>
    public OpenFile? Exchange(int number, OpenFile? file)
    {
        OpenFile? old = this[number];
        switch (number)
        {
            case 0: input = file; break;
            case 1: output = file; break;
            case 2: error = file; break;
            case > 2 when file is null: others?.Remove(number); break;
            default: (others ??= [])[number] = file!; break;
        }

        return old;
    }

    public DescriptorTable Copy()
    {
        var copy = new DescriptorTable { input = input?.Retain(), output = output?.Retain(), error = error?.Retain() };
        for (int i = 0; i < others?.Count; i++)
        {
            copy.Exchange(others.GetKeyAtIndex(i), others.GetValueAtIndex(i).Retain());
        }

        return copy;
    }

    public List<(int Number, OpenFile File)> ToList()
    {
        List<(int, OpenFile)> entries = [];
        for (int number = 0; number < 3; number++)
        {
            if (this[number] is { } file)
            {
                entries.Add((number, file));
            }
        }

        for (int i = 0; i < others?.Count; i++)
        {
            entries.Add((others.GetKeyAtIndex(i), others.GetValueAtIndex(i)));
        }

        return entries;
    }

    public void CloseAll()
    {
        Set(0, null);
        Set(1, null);
        Set(2, null);
        while (others?.Count > 0)
        {
            Set(others.GetKeyAtIndex(others.Count - 1), null);
        }
    }
}
