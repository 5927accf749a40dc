using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace BashSemantics.Utilities.Grep;

/// <summary>Quicker ways for several patterns that are plain text.</summary>
internal static class PlainMatchers
{
    private const int MostScannedTogether = 8;

    /// <summary>Null unless one of them applies.</summary>
    public static ILineMatcher? For(List<string> patterns, RegexFlags flags, CancellationToken cancellation)
    {
        bool literal = flags.HasFlag(RegexFlags.Literal), extended = flags.HasFlag(RegexFlags.Extended);
        List<string> texts = literal ? patterns : [.. patterns.SelectMany(pattern => pattern.Split(extended ? "|" : @"\|"))];
        string special = extended ? @"\.[*^$(){+?" : @"\.[*^$";
        if (texts.Count < 2 || (flags & (RegexFlags.Lines | RegexFlags.IgnoreCase | RegexFlags.WholeWords)) != RegexFlags.Lines
            || (!literal && texts.Exists(text => text.AsSpan().ContainsAny(special))))
        {
            return null;
        }

        if (flags.HasFlag(RegexFlags.WholeSubject))
        {
            return new WholeLines(texts, cancellation);
        }

        return texts.Count <= MostScannedTogether && !texts.Contains("") ? new AnyText([.. texts.Select(ByteString.ToBytes)]) : null;
    }

    /// <summary><c>grep -xFf list</c>, by a table of the lines.</summary>
    private sealed class WholeLines : ILineMatcher
    {
        private readonly byte[]?[] texts;
        private readonly uint[] hashes;
        private readonly CancellationToken cancellation;

        public WholeLines(List<string> patterns, CancellationToken cancellation)
        {
            this.cancellation = cancellation;
            texts = new byte[BitOperations.RoundUpToPowerOf2(2 * (uint)patterns.Count)][];
            hashes = new uint[texts.Length];
            foreach (byte[] text in patterns.Select(ByteString.ToBytes))
            {
                int slot = SlotFor(text);
                texts[slot] = text;
                hashes[slot] = ByteHash.Of(text) | 1;
            }
        }

        public int FindLine(ReadOnlySpan<byte> lines)
        {
            cancellation.ThrowIfCancellationRequested();
            for (int start = 0, length; start <= lines.Length; start += length + 1)
            {
                length = lines[start..].IndexOf((byte)'\n') is >= 0 and int end ? end : lines.Length - start;
                if (hashes[SlotFor(lines.Slice(start, length))] != 0)
                {
                    return start;
                }
            }

            return -1;
        }

        public bool Match(ReadOnlySpan<byte> line, int from, Span<int> bounds)
        {
            (bounds[0], bounds[1]) = (0, line.Length);
            return from == 0 && hashes[SlotFor(line)] != 0;
        }

        /// <summary>A slot that is in use has an odd hash.</summary>
        private int SlotFor(ReadOnlySpan<byte> line)
        {
            uint hash = ByteHash.Of(line) | 1;
            int slot = (int)(hash >> 1) & (hashes.Length - 1);
            while (hashes[slot] != 0 && !(hashes[slot] == hash && line.SequenceEqual(texts[slot])))
            {
                slot = (slot + 1) & (hashes.Length - 1);
            }

            return slot;
        }
    }

    /// <summary><c>grep -E 'a|b'</c>, by testing the first and last bytes of each text at many places at once.</summary>
    private sealed class AnyText(byte[][] texts) : ILineMatcher
    {
        private readonly int longest = texts.Max(text => text.Length);

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public int FindLine(ReadOnlySpan<byte> lines)
        {
            int at = 0;
            for (; at + longest + Vector128<byte>.Count <= lines.Length; at += Vector128<byte>.Count)
            {
                Vector128<byte> heads = Vector128.Create(lines[at..]), likely = Vector128<byte>.Zero;
                foreach (byte[] text in texts)
                {
                    likely |= Vector128.Equals(heads, Vector128.Create(text[0]))
                        & Vector128.Equals(Vector128.Create(lines[(at + text.Length - 1)..]), Vector128.Create(text[^1]));
                }

                for (uint places = likely.ExtractMostSignificantBits(); places != 0; places &= places - 1)
                {
                    int place = at + BitOperations.TrailingZeroCount(places);
                    if (LengthAtStart(lines[place..]) > 0)
                    {
                        return place;
                    }
                }
            }

            for (; at < lines.Length; at++)
            {
                if (LengthAtStart(lines[at..]) > 0)
                {
                    return at;
                }
            }

            return -1;
        }

        public bool Match(ReadOnlySpan<byte> line, int from, Span<int> bounds)
        {
            int found = FindLine(line[from..]);
            bounds[0] = from + found;
            bounds[1] = found < 0 ? 0 : bounds[0] + LengthAtStart(line[bounds[0]..]);
            return found >= 0;
        }

        private int LengthAtStart(ReadOnlySpan<byte> subject)
        {
            int length = 0;
            foreach (byte[] text in texts)
            {
                if (text.Length > length && subject.StartsWith(text))
                {
                    length = text.Length;
                }
            }

            return length;
        }
    }
}
