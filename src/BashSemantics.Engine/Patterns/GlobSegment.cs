using System.Runtime.CompilerServices;
using System.Text;
using BashSemantics.Engine.Text;

namespace BashSemantics.Engine.Patterns;

/// <summary>The part of a pattern between two stars: a fixed number of characters. Each search gives -1 if there is no match.</summary>
internal readonly struct GlobSegment
{
    // The segment is `literal` followed by `rest`, so searches can look for the literal with vector instructions.
    private readonly string literal;
    private readonly GlobNode[] rest;
    private readonly GlobText characters;
    private readonly bool ignoreCase;

    public GlobSegment(string literal)
    {
        this.literal = literal;
        rest = [];
    }

    public GlobSegment(ReadOnlySpan<GlobNode> nodes, GlobOptions options)
    {
        characters = new GlobText(options);
        ignoreCase = (options & GlobOptions.IgnoreCase) != 0;
        var prefix = new StringBuilder();
        for (; nodes is [{ Kind: GlobNodeKind.Literal, Literal: int c }, ..] && (!ignoreCase || c < 'A'); nodes = nodes[1..])
        {
            ByteString.AppendCodePoint(prefix, c);
        }

        literal = prefix.ToString();
        rest = nodes.ToArray();
    }

    public bool StartsWithDot => literal.StartsWith('.');

    /// <summary>The end of a match that starts at <paramref name="start"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int MatchFrom(ReadOnlySpan<char> text, int start) => HasLiteralAt(text, start) ? MatchRest(text, start) : -1;

    /// <summary>The start of a match that ends with the text.</summary>
    public int MatchEnd(ReadOnlySpan<char> text)
    {
        int position = text.Length;
        for (int i = rest.Length - 1; i >= 0; i--)
        {
            if (position == 0 || !rest[i].Accepts(characters.Previous(text, ref position), ignoreCase))
            {
                return -1;
            }
        }

        return HasLiteralAt(text[..position], position - literal.Length) ? position - literal.Length : -1;
    }

    /// <summary>The start of the first match at or after <paramref name="from"/>.</summary>
    public int FindFirst(ReadOnlySpan<char> text, int from, out int end, CancellationToken cancellation)
    {
        while (FirstLiteralIn(text[from..]) is >= 0 and int distance)
        {
            from += distance;
            end = MatchRest(text, from);
            if (end >= 0 || from == text.Length)
            {
                return end < 0 ? -1 : from;
            }

            characters.Next(text, ref from);
            cancellation.ThrowIfCancellationRequested();
        }

        end = -1;
        return -1;
    }

    /// <summary>The start of the last match.</summary>
    public int FindLast(ReadOnlySpan<char> text, out int end, CancellationToken cancellation)
    {
        int limit = text.Length;
        while (LastLiteralIn(text[..limit]) is >= 0 and int start)
        {
            end = MatchRest(text, start);
            if (end >= 0 || start == 0)
            {
                return end < 0 ? -1 : start;
            }

            limit = start + literal.Length;
            characters.Previous(text, ref limit);
            cancellation.ThrowIfCancellationRequested();
        }

        end = -1;
        return -1;
    }

    // Most texts differ in their first character, and most literals are too short to repay a call.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool HasLiteralAt(ReadOnlySpan<char> text, int start)
    {
        string wanted = literal;
        if (start < 0 || wanted.Length > text.Length - start)
        {
            return false;
        }

        for (int i = 0; i < wanted.Length; i++)
        {
            if (text[start + i] != wanted[i])
            {
                return false;
            }
        }

        return true;
    }

    private int FirstLiteralIn(ReadOnlySpan<char> text) => literal.Length switch
    {
        0 => 0,
        1 => text.IndexOf(literal[0]),
        _ => text.IndexOf(literal),
    };

    private int LastLiteralIn(ReadOnlySpan<char> text) => literal.Length switch
    {
        0 => text.Length,
        1 => text.LastIndexOf(literal[0]),
        _ => text.LastIndexOf(literal),
    };

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int MatchRest(ReadOnlySpan<char> text, int start) =>
        rest.Length == 0 ? start + literal.Length : MatchNodes(text, start + literal.Length);

    private int MatchNodes(ReadOnlySpan<char> text, int position)
    {
        foreach (ref readonly GlobNode node in rest.AsSpan())
        {
            if (position == text.Length || !node.Accepts(characters.Next(text, ref position), ignoreCase))
            {
                return -1;
            }
        }

        return position;
    }
}
