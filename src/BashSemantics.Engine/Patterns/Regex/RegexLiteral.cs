using System.Numerics;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using System.Text;
using BashSemantics.Engine.Text;

namespace BashSemantics.Engine.Patterns;

/// <summary>Text that every match contains. Looking for it first skips most of a large input at memory speed.</summary>
internal sealed class RegexLiteral
{
    private readonly string text;
    private readonly byte[] bytes;
    private readonly bool ignoreCase;

    private RegexLiteral(string text, bool ignoreCase) =>
        (this.text, bytes, this.ignoreCase) = (text, ByteString.ToBytes(text), ignoreCase);

    public int Length => bytes.Length;

    /// <summary>Whether every match starts with it.</summary>
    public bool IsPrefix { get; private init; }

    /// <summary>Whether it is all there is to the expression.</summary>
    public bool IsWhole { get; private init; }

    public static RegexLiteral? RequiredBy(RegexNode tree, RegexFlags flags)
    {
        var finder = new Finder(flags);
        finder.Visit(tree);
        bool whole = finder.IsPlain;
        finder.EndRun();
        return finder.Best.Length == 0
            ? null
            : new RegexLiteral(finder.Best, (flags & RegexFlags.IgnoreCase) != 0) { IsPrefix = finder.BestIsPrefix, IsWhole = whole };
    }

    /// <summary>The index of the first occurrence, or -1.</summary>
    public int FindIn<T>(ReadOnlySpan<T> subject)
        where T : unmanaged
    {
        if (typeof(T) == typeof(byte))
        {
            return ignoreCase ? FindInAnyCase(MemoryMarshal.AsBytes(subject)) : MemoryMarshal.AsBytes(subject).IndexOf(bytes);
        }

        return MemoryMarshal.Cast<T, char>(subject)
            .IndexOf(text, ignoreCase ? StringComparison.OrdinalIgnoreCase : StringComparison.Ordinal);
    }

    /// <summary>Tests the first and last bytes at many places at once, without the bit that tells the case.</summary>
    private int FindInAnyCase(ReadOnlySpan<byte> subject)
    {
        int at = 0, last = bytes.Length - 1;
        Vector128<byte> caseBit = Vector128.Create((byte)0x20);
        Vector128<byte> head = Vector128.Create(bytes[0]) | caseBit, tail = Vector128.Create(bytes[last]) | caseBit;
        for (; at + last + Vector128<byte>.Count <= subject.Length; at += Vector128<byte>.Count)
        {
            Vector128<byte> both = Vector128.Equals(Vector128.Create(subject[at..]) | caseBit, head)
                & Vector128.Equals(Vector128.Create(subject[(at + last)..]) | caseBit, tail);
            for (uint places = both.ExtractMostSignificantBits(); places != 0; places &= places - 1)
            {
                int candidate = at + BitOperations.TrailingZeroCount(places);
                if (Ascii.EqualsIgnoreCase(subject.Slice(candidate, bytes.Length), bytes))
                {
                    return candidate;
                }
            }
        }

        for (; at + last < subject.Length; at++)
        {
            if ((subject[at] | 0x20) == (bytes[0] | 0x20) && Ascii.EqualsIgnoreCase(subject.Slice(at, bytes.Length), bytes))
            {
                return at;
            }
        }

        return -1;
    }

    /// <summary>Walks the parts that every match passes through, and keeps the longest run of plain characters.</summary>
    private sealed class Finder(RegexFlags flags)
    {
        private readonly StringBuilder run = new();
        private bool atStart = true;

        public string Best { get; private set; } = "";

        public bool BestIsPrefix { get; private set; }

        public bool IsPlain { get; private set; } = true;

        public void Visit(RegexNode node)
        {
            LimitException.ProbeStack();
            switch (node.Kind)
            {
                case RegexNodeKind.Character when node.Value < 0x80
                    || (flags & (RegexFlags.IgnoreCase | RegexFlags.Bytes)) == RegexFlags.Bytes:
                    run.Append((char)node.Value);
                    break;
                case RegexNodeKind.Character when (flags & RegexFlags.IgnoreCase) == 0:
                    ByteString.AppendCodePoint(run, node.Value);
                    break;
                case RegexNodeKind.Sequence or RegexNodeKind.Group or RegexNodeKind.Assertion:
                    IsPlain &= node.Kind == RegexNodeKind.Sequence;
                    foreach (RegexNode child in node.Children)
                    {
                        Visit(child);
                    }

                    break;
                case RegexNodeKind.Repeat when node.Value > 0:
                    Visit(node.Children[0]);
                    EndRun();
                    break;
                default:
                    EndRun();
                    break;
            }
        }

        public void EndRun()
        {
            if (run.Length > Best.Length)
            {
                Best = run.ToString();
                BestIsPrefix = atStart;
            }

            run.Clear();
            atStart = IsPlain = false;
        }
    }
}
