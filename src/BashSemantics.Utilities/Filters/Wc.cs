using System.Buffers;
using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace BashSemantics.Utilities.Filters;

/// <summary><c>wc</c>: counts lines, words, characters and bytes.</summary>
internal sealed class Wc() : Utility("c|bytes m|chars l|lines L|max-line-length w|words files0-from=")
{
    private const int Lines = 0, Words = 1, Characters = 2, Bytes = 3, Longest = 4;

    private readonly long[] counts = new long[5];
    private readonly bool[] shown = new bool[5];
    private bool inWord;
    private long column;

    /// <summary>In the order of the counts.</summary>
    private static string[] CountFlags => ["l", "w", "m", "c", "L"];

    protected override void Run()
    {
        if (!TakeListedOperands())
        {
            return;
        }

        for (int i = 0; i < shown.Length; i++)
        {
            shown[i] = Options.HasAny(CountFlags) ? Options.Has(CountFlags[i]) : i is Lines or Words or Bytes;
        }

        int width = ColumnWidth();
        long[] totals = new long[counts.Length];
        foreach (Input input in Inputs())
        {
            Count(input);
            WriteRow(counts, width, Operands.Count == 0 ? null : input.Name);
            for (int i = 0; i < counts.Length; i++)
            {
                totals[i] = i == Longest ? Math.Max(totals[i], counts[i]) : totals[i] + counts[i];
            }
        }

        if (Operands.Count > 1)
        {
            WriteRow(totals, width, "total");
        }
    }

    /// <summary>Wide enough for the size of all the files, and 7 at least if one has no size. A lone number is not padded.</summary>
    private int ColumnWidth()
    {
        bool isLoneNumber = Operands.Count <= 1 && Array.IndexOf(shown, true) == Array.LastIndexOf(shown, true);
        bool namesAreStreamed = Options.Value("files0-from") is { } list && StatInput(list, out FileStatus source) == Errno.None
            && source.Kind != FileKind.Regular;
        if (isLoneNumber || namesAreStreamed)
        {
            return 1;
        }

        long size = 0;
        int least = 1;
        foreach (string name in InputNames)
        {
            if (StatInput(name, out FileStatus status) != Errno.None)
            {
                continue;
            }

            if (status.Kind == FileKind.Regular)
            {
                size += status.Size;
            }
            else
            {
                least = 7;
            }
        }

        return Math.Max(least, size.Text().Length);
    }

    private void WriteRow(long[] row, int width, string? name)
    {
        for (int i = 0, first = Array.IndexOf(shown, true); i < row.Length; i++)
        {
            if (shown[i])
            {
                if (i != first)
                {
                    Out.Write(" ");
                }

                Out.WriteNumber(row[i], width);
            }
        }

        Out.WriteLine(name is null ? "" : " " + name);
    }

    private void Count(Input input)
    {
        Array.Clear(counts);
        inWord = false;
        column = 0;
        bool decodes = shown[Words] || shown[Characters] || shown[Longest];
        if (!decodes && !shown[Lines])
        {
            counts[Bytes] = long.MaxValue - input.Skip(long.MaxValue);
            return;
        }

        while (input.Fill())
        {
            Span<byte> block = input.Take(decodes ? CountText(input.Buffered) : input.Buffered.Length);
            counts[Lines] += block.Count((byte)'\n');
            counts[Bytes] += block.Length;
        }

        counts[Bytes] += input.Buffered.Length;
    }

    /// <summary>Returns how many bytes it used, which leaves out a character that the block cuts short.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int CountText(ReadOnlySpan<byte> text)
    {
        int at = 0;
        while (at < text.Length)
        {
            if (!shown[Longest] && text.Length - at >= Vector128<byte>.Count && TryCountPlain(Vector128.Create(text[at..])))
            {
                at += Vector128<byte>.Count;
                continue;
            }

            Rune rune = new Rune(text[at]);
            int width = 1;
            OperationStatus decoded = text[at] >= 0x80 && Utf8
                ? Rune.DecodeFromUtf8(text[at..], out rune, out width)
                : OperationStatus.Done;
            if (decoded == OperationStatus.NeedMoreData)
            {
                break;
            }

            if (decoded == OperationStatus.Done)
            {
                CountCharacter(rune.Value);
            }

            at += width;
        }

        return at;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool TryCountPlain(Vector128<byte> bytes)
    {
        uint visible = Vector128.LessThan(bytes - Vector128.Create((byte)'!'), Vector128.Create((byte)94)).ExtractMostSignificantBits();
        uint spaces = (Vector128.LessThan(bytes - Vector128.Create((byte)'\t'), Vector128.Create((byte)5))
            | Vector128.Equals(bytes, Vector128.Create((byte)' '))).ExtractMostSignificantBits();
        if ((visible | spaces) != 0xFFFF)
        {
            return false;
        }

        counts[Words] += BitOperations.PopCount(visible & ~((visible << 1) | (inWord ? 1u : 0u)));
        counts[Characters] += Vector128<byte>.Count;
        inWord = visible >= 0x8000;
        return true;
    }

    /// <summary>A character that does not print neither starts a word nor ends one.</summary>
    private void CountCharacter(int c)
    {
        counts[Characters]++;
        bool prints = (c < 0x80 || Utf8) && CharacterClass.Print.Contains(c);
        if (c is >= '\t' and <= '\r' || (prints && (c is 0xA0 or 0x2007 or 0x202F or 0x2060 || CharacterClass.Space.Contains(c))))
        {
            inWord = false;
        }
        else if (prints && !inWord)
        {
            inWord = true;
            counts[Words]++;
        }

        if (shown[Longest])
        {
            if (c is '\n' or '\r' or '\f')
            {
                column = 0;
            }
            else if (c == '\t')
            {
                column = (column | 7) + 1;
            }
            else
            {
                column = column + (prints ? Framework.Characters.Columns(c) : 0);
            }

            counts[Longest] = Math.Max(counts[Longest], column);
        }
    }
}
