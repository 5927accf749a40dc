using BashSemantics.Engine.Platform;

namespace BashSemantics.Engine.State;

/// <summary>One logical process's descriptors. Each entry holds one reference to its file.</summary>
internal sealed class DescriptorTable
{
    private OpenFile? input, output, error;
    private SortedList<int, OpenFile>? others;
    private List<(int Number, OpenFile File)>? privateEntries;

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

    /// <summary>As <see cref="Set"/>, for a descriptor that programs and concurrent subshells must not hold open: a coprocess's.</summary>
    public void SetPrivate(int number, OpenFile file)
    {
        Set(number, file);
        privateEntries = [.. privateEntries ?? [], (number, file)];
    }

    /// <param name="only">Null to close them all.</param>
    public void ClosePrivate(OpenFile? only = null)
    {
        foreach ((int number, OpenFile file) in privateEntries ?? [])
        {
            if (this[number] == file && (only ?? file) == file)
            {
                Set(number, null);
            }
        }
    }

    public DescriptorTable Copy()
    {
        var copy = new DescriptorTable { input = input?.Retain(), output = output?.Retain(), error = error?.Retain(), privateEntries = privateEntries };
        for (int i = 0; i < others?.Count; i++)
        {
            copy.Exchange(others.GetKeyAtIndex(i), others.GetValueAtIndex(i).Retain());
        }

        return copy;
    }

    /// <summary>The descriptors that a program inherits.</summary>
    public List<(int Number, OpenFile File)> ToList()
    {
        List<(int Number, OpenFile File)> entries = [];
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

        if (privateEntries is not null)
        {
            entries.RemoveAll(privateEntries.Contains);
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
