using BashSemantics.Engine.Platform;

namespace BashSemantics.Engine.State;

/// <summary>One logical process's descriptors. Each entry holds one reference to its file.</summary>
internal sealed class DescriptorTable
{
    private OpenFile? input, output, error;

    /// <summary>In order of number. The arrays are replaced, never changed, so copies share them.</summary>
    private Entry[] others = [], privateEntries = [];

    /// <summary>The working directory, which is open as the files are, and is copied and closed with them.</summary>
    public OpenDirectory? Directory { get; private set; }

    public OpenFile? this[int number] => number switch
    {
        0 => input,
        1 => output,
        2 => error,
        _ => Position(number) is int at && at < others.Length && others[at].Number == number ? others[at].File : null,
    };

    /// <summary>Takes over the caller's reference to the file, and closes what the number held.</summary>
    public void Set(int number, OpenFile? file) => Exchange(number, file)?.Release();

    /// <summary>Takes over the caller's reference.</summary>
    public void SetDirectory(OpenDirectory? directory)
    {
        OpenDirectory? old = Directory;
        Directory = directory;
        old?.Release();
    }

    /// <summary>As <see cref="Set"/>, but hands the old file's reference to the caller.</summary>
    public OpenFile? Exchange(int number, OpenFile? file)
    {
        OpenFile? old = this[number];
        switch (number)
        {
            case 0: input = file; break;
            case 1: output = file; break;
            case 2: error = file; break;
            default:
                int at = Position(number);
                ReadOnlySpan<Entry> below = others.AsSpan(0, at), above = others.AsSpan(old is null ? at : at + 1);
                others = file is null ? [.. below, .. above] : [.. below, new Entry(number, file), .. above];
                break;
        }

        return old;
    }

    /// <summary>As <see cref="Set"/>, for a descriptor that programs and concurrent subshells must not hold open: a coprocess's.</summary>
    public void SetPrivate(int number, OpenFile file)
    {
        Set(number, file);
        privateEntries = [.. privateEntries, new Entry(number, file)];
    }

    /// <param name="only">Null to close them all.</param>
    public void ClosePrivate(OpenFile? only = null)
    {
        foreach ((int number, OpenFile file) in privateEntries)
        {
            if (this[number] == file && (only ?? file) == file)
            {
                Set(number, null);
            }
        }
    }

    public DescriptorTable Copy()
    {
        foreach (Entry entry in others)
        {
            entry.File.Retain();
        }

        return new DescriptorTable
        {
            input = input?.Retain(),
            output = output?.Retain(),
            error = error?.Retain(),
            Directory = Directory?.Retain(),
            others = others,
            privateEntries = privateEntries,
        };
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

        foreach (Entry entry in others)
        {
            if (Array.IndexOf(privateEntries, entry) < 0)
            {
                entries.Add((entry.Number, entry.File));
            }
        }

        return entries;
    }

    public void CloseAll()
    {
        Set(0, null);
        Set(1, null);
        Set(2, null);
        SetDirectory(null);
        Entry[] open = others;
        others = [];
        foreach (Entry entry in open)
        {
            entry.File.Release();
        }
    }

    /// <summary>Where the number is, or would go.</summary>
    private int Position(int number)
    {
        int low = 0, high = others.Length;
        while (low < high)
        {
            int middle = (low + high) / 2;
            if (others[middle].Number < number)
            {
                low = middle + 1;
            }
            else
            {
                high = middle;
            }
        }

        return low;
    }

    private sealed record Entry(int Number, OpenFile File);
}
