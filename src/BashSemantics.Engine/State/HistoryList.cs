using System.Collections.Immutable;
using BashSemantics.Engine.Text;

namespace BashSemantics.Engine.State;

/// <param name="Time">In seconds since 1970.</param>
internal sealed record HistoryEntry(string Text, long Time);

/// <summary>The commands that <c>history</c>, <c>fc</c> and <c>!</c> know. Entries are numbered from <see cref="FirstNumber"/>.</summary>
internal sealed class HistoryList
{
    private ImmutableList<HistoryEntry> entries = [];
    private int limit = int.MaxValue;

    public int Count => entries.Count;

    public long FirstNumber { get; private set; } = 1;

    /// <summary>How many of the last entries no file has yet.</summary>
    public int UnsavedCount { get; set; }

    /// <summary>How many entries of the history file this shell has read or written.</summary>
    public int SeenInFile { get; set; }

    /// <summary>Whether the line that was read last made an entry.</summary>
    public bool HasCurrentLine { get; set; }

    /// <summary>Whether <c>history -s</c> made the last entry.</summary>
    public bool EndsWithStored { get; set; }

    /// <summary>How deep in <c>eval</c> and its kin the lines that are being recorded are.</summary>
    public int RecordingLevel { get; set; }

    /// <summary>What <c>:s/old/new/</c> last had, for <c>:&amp;</c>.</summary>
    public (string Old, string New)? LastSubstitution { get; set; }

    /// <summary>What <c>!?text?</c> last looked for, and the word where it found that.</summary>
    public (string Text, string Word)? LastSearch { get; set; }

    public HistoryEntry this[int index] => entries[index];

    public HistoryList Copy() => (HistoryList)MemberwiseClone();

    public int FindLast(int last, Predicate<string> matches) =>
        last < 0 || Count == 0 ? -1 : entries.FindLastIndex(last, entry => matches(entry.Text));

    public void Add(string text, long? time = null)
    {
        if (limit == 0)
        {
            return;
        }

        if (Count == limit)
        {
            entries = entries.RemoveAt(0);
            FirstNumber++;
        }

        entries = entries.Add(new HistoryEntry(text, time ?? DateTimeOffset.UtcNow.ToUnixTimeSeconds()));
    }

    public void ReplaceLast(string text) => entries = entries.SetItem(Count - 1, entries[^1] with { Text = text });

    public void Remove(int index, int count = 1)
    {
        entries = entries.RemoveRange(index, count);
        UnsavedCount = Math.Max(0, UnsavedCount - count);
    }

    public void RemoveLast()
    {
        if (Count > 0)
        {
            Remove(Count - 1);
        }
    }

    public void RemoveCopiesOf(string text) => entries = entries.RemoveAll(entry => entry.Text == text);

    public void Clear()
    {
        entries = [];
        FirstNumber = 1;
        UnsavedCount = 0;
    }

    /// <summary>Takes the value of <c>HISTSIZE</c>. Anything but a count means no limit.</summary>
    public void Limit(string? size)
    {
        limit = Integers.TryParse(size, out long given) && given >= 0 ? (int)Math.Min(given, int.MaxValue) : int.MaxValue;
        if (Count > limit)
        {
            // Bash numbers the rest from the count of those that it drops.
            FirstNumber = Count - limit;
            entries = entries.RemoveRange(0, Count - limit);
        }

        UnsavedCount = Math.Min(UnsavedCount, limit);
    }
}
