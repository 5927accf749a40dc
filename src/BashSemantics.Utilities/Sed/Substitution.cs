namespace BashSemantics.Utilities.Sed;

/// <summary>An <c>s</c> command.</summary>
internal sealed class Substitution
{
    /// <summary>Text, or else a group, or else a letter that changes the case of what follows.</summary>
    private sealed record Piece(byte[]? Text, int Group = -1, char Case = '\0');

    private readonly List<Piece> pieces = [];
    private readonly bool utf8;
    private readonly int[] groups;

    public Substitution(string replacement, bool utf8)
    {
        this.utf8 = utf8;
        var plain = new StringBuilder();
        for (int at = 0; at < replacement.Length;)
        {
            char c = replacement[at++];
            Piece? special = c == '&' ? new Piece(null, 0) : null;
            if (c == '\\' && at < replacement.Length)
            {
                char? escaped = ScriptReader.TakeEscape(replacement, ref at);
                c = escaped ?? replacement[at++];
                if (escaped is not null)
                {
                    special = null;
                }
                else if (char.IsAsciiDigit(c))
                {
                    special = new Piece(null, c - '0');
                }
                else if ("ULEul".Contains(c))
                {
                    special = new Piece(null, Case: c);
                }
                else
                {
                    special = null;
                }
            }

            plain.Append(c, special is null ? 1 : 0);
            if (plain.Length > 0 && (special is not null || at == replacement.Length))
            {
                pieces.Add(new Piece(ByteString.ToBytes(plain.ToString())));
                plain.Clear();
            }

            if (special is not null)
            {
                pieces.Add(special);
                HighestGroup = Math.Max(HighestGroup, special.Group);
            }
        }

        groups = new int[2 * (HighestGroup + 1)];
    }

    /// <summary>Null for the expression last used.</summary>
    public RegexMatcher? Pattern { get; set; }

    public int HighestGroup { get; }

    public long Occurrence { get; set; } = 1;

    public bool Global { get; set; }

    public bool Prints { get; set; }

    public bool Executes { get; set; }

    /// <summary>Returns whether anything was replaced, and only then has filled <paramref name="result"/>.</summary>
    public bool Apply(RegexMatcher matcher, ReadOnlySpan<byte> text, ByteBuffer result)
    {
        result.Length = 0;
        long count = 0;
        int copied = 0;
        var matches = new MatchWalk(matcher, utf8);
        while ((Global || count < Occurrence) && matches.TryNext(text, groups))
        {
            if (++count >= Occurrence)
            {
                result.Append(text[copied..groups[0]]);
                Expand(text, matcher.GroupCount, result);
                copied = groups[1];
            }
        }

        if (count >= Occurrence)
        {
            result.Append(text[copied..]);
        }

        return count >= Occurrence;
    }

    private void Expand(ReadOnlySpan<byte> text, int groupCount, ByteBuffer result)
    {
        char lasting = 'E', once = '\0';
        foreach (Piece piece in pieces)
        {
            if (piece.Case != 0)
            {
                (lasting, once) = piece.Case is 'u' or 'l' ? (lasting, piece.Case) : (piece.Case, once);
                continue;
            }

            ReadOnlySpan<byte> part = piece.Group < 0 || piece.Group > groupCount || groups[2 * piece.Group] < 0
                ? piece.Text
                : text[groups[2 * piece.Group]..groups[(2 * piece.Group) + 1]];
            for (int length; !part.IsEmpty && (once != 0 || lasting != 'E'); part = part[length..], once = '\0')
            {
                RegexText.Decode(part, 0, utf8, out length);
                if (once == 0)
                {
                    length = part.Length;
                }

                result.Append(
                    Characters.ChangeCase(ByteString.FromBytes(part[..length]), upper: once == 0 ? lasting == 'U' : once == 'u', utf8));
            }

            result.Append(part);
        }
    }
}
