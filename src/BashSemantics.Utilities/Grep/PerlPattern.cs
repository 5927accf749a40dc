namespace BashSemantics.Utilities.Grep;

/// <summary>
/// A PCRE pattern rewritten for .NET, which counts UTF-16 units, numbers named groups last, and lacks possessive repeats,
/// <c>\K</c> and calls of groups. A call is written out in place, and a recursive one as deep as is practical.
/// </summary>
internal sealed class PerlPattern
{
    /// <summary>The groups that mark where <c>\K</c> was, that recursion ran out, and that <c>(*SKIP)(*FAIL)</c> was reached.</summary>
    public const string StartGroup = "start", TooDeepGroup = "deep", SkipGroup = "skip";

    private const int DeepestCall = 32, LongestTranslation = 1 << 17;

    [Flags]
    private enum Modes { None = 0, IgnoreCase = 1, Multiline = 2, DotAll = 4, Extended = 8, Ungreedy = 16, NoCapture = 32 }

    /// <param name="Required">Text that every match of it contains.</param>
    private sealed record Piece(string Text, string Required = "", bool IsCharacter = false);

    private readonly PerlReader reader;
    private readonly Dictionary<string, int> numberOfName = [];
    private readonly Dictionary<int, int> startOfGroup = new() { [0] = 0 };
    private Modes modes;
    private int groups, callDepth, deepestCall;

    public PerlPattern(string source, RegexFlags flags)
    {
        if (source.Split(@"\K") is [var plain, not ['*' or '+' or '?' or '{', ..] and var rest] && Ascii.IsValid(plain)
            && !plain.AsSpan().ContainsAny(@"\.[*^$(){+?|") && !rest.Contains('|') && !rest.Contains("(?", StringComparison.Ordinal)
            && !rest.Contains(@"\g", StringComparison.Ordinal))
        {
            DroppedLength = plain.Length;
            source = $"{plain}(?:){rest}";
        }

        reader = new PerlReader(source, utf8: !flags.HasFlag(RegexFlags.Bytes));
        startOfGroup[0] = reader.Position;

        // The first pass only finds the groups, which may be named or called before they appear.
        Piece whole = Translate(flags);
        for (deepestCall = 1; deepestCall <= DeepestCall; deepestCall *= 2)
        {
            whole = Translate(flags);
            if (!Recurses || whole.Text.Length > LongestTranslation >> 6)
            {
                break;
            }
        }

        string word = reader.Class('w')!.ToPattern(negated: false, allowsAstral: false);
        Translated = flags switch
        {
            _ when flags.HasFlag(RegexFlags.WholeSubject) => $@"\A(?:{whole.Text})\z",
            _ when flags.HasFlag(RegexFlags.WholeWords) => $"(?<!{word})(?:{whole.Text})(?!{word})",
            _ => whole.Text,
        };
        if (whole.Required != "")
        {
            RequiredText = flags.HasFlag(RegexFlags.Bytes) ? ByteString.ToBytes(whole.Required) : Encoding.UTF8.GetBytes(whole.Required);
        }
    }

    public string Translated { get; }

    /// <summary>Bytes without which a line cannot match.</summary>
    public byte[]? RequiredText { get; }

    /// <summary>How many characters of plain text come before a <c>\K</c> that therefore needs no group.</summary>
    public int DroppedLength { get; }

    public bool MovesStart { get; private set; }

    public bool Recurses { get; private set; }

    public bool Skips { get; private set; }

    private bool IsFirstPass => deepestCall == 0;

    private Piece Translate(RegexFlags flags)
    {
        reader.Position = startOfGroup[0];
        modes = flags.HasFlag(RegexFlags.IgnoreCase) ? Modes.IgnoreCase : Modes.None;
        groups = 0;
        Recurses = false;
        Piece whole = Alternatives(sharesNumbers: false);
        if (!reader.AtEnd)
        {
            throw new UtilityException("unmatched closing parenthesis");
        }

        return whole;
    }

    private Piece Alternatives(bool sharesNumbers)
    {
        LimitException.ProbeStack();
        int first = groups;
        int highest = groups;
        List<Piece> choices = [];
        do
        {
            if (sharesNumbers)
            {
                groups = first;
            }

            choices.Add(Sequence());
            highest = Math.Max(highest, groups);
        }
        while (reader.Take("|"));
        groups = highest;
        return choices is [var only] ? only : new Piece(string.Join('|', choices.Select(choice => choice.Text)));
    }

    private Piece Sequence()
    {
        var text = new StringBuilder();
        string required = "", run = "";
        while (SkipIgnored() && !reader.Sees("|") && !reader.Sees(")"))
        {
            Piece piece = Repeated(Atom());
            text.Append(piece.Text);
            if (text.Length > LongestTranslation * 16)
            {
                throw new UtilityException("regular expression is too large");
            }

            run = piece.IsCharacter ? run + piece.Required : "";
            required = new[] { required, run, piece.Required }.MaxBy(candidate => candidate.Length)!;
        }

        return new Piece(text.ToString(), required);
    }

    /// <summary>Passes over comments and, in extended mode, blanks. Returns whether anything follows.</summary>
    private bool SkipIgnored()
    {
        while (!reader.AtEnd && !reader.SkipQuoteMarks().IsQuoting)
        {
            bool extended = modes.HasFlag(Modes.Extended);
            if (reader.Take("(?#"))
            {
                reader.TakeUntil(')');
            }
            else if (extended && reader.Take("#"))
            {
                reader.SkipLine();
            }
            else if (!extended || !reader.TakeBlank())
            {
                break;
            }
        }

        return !reader.AtEnd;
    }

    private Piece Repeated(Piece atom)
    {
        if (!SkipIgnored() || reader.TakeQuantifier() is not { } quantifier)
        {
            return atom;
        }

        bool optional = quantifier is "*" or "?" or ['{', '0', ..];
        string text = $"(?:{atom.Text}){quantifier}";
        if (reader.Take("+"))
        {
            text = $"(?>{text})";
        }
        else if (reader.Take("?") != modes.HasFlag(Modes.Ungreedy))
        {
            text += "?";
        }

        return new Piece(text, optional ? "" : atom.Required);
    }

    private Piece Atom()
    {
        if (reader.TakeQuantifier() is not null)
        {
            throw new UtilityException("quantifier does not follow a repeatable item");
        }

        if (reader.Take("("))
        {
            return Group();
        }

        if (reader.Take("["))
        {
            return Set(reader.TakeBracket(out bool negated), negated);
        }

        if (reader.Take("."))
        {
            return Set(modes.HasFlag(Modes.DotAll) ? new CodePointSet() : CodePointSet.Of('\n', '\n'), negated: true);
        }

        if (reader.Take("^"))
        {
            return new Piece(modes.HasFlag(Modes.Multiline) ? "(?m:^)" : @"\A");
        }

        if (reader.Take("$"))
        {
            return new Piece(modes.HasFlag(Modes.Multiline) ? "(?m:$)" : @"\z");
        }

        return reader.Take(@"\") ? Escape() : Character(reader.TakeCharacter());
    }

    private Piece Set(CodePointSet set, bool negated) => new(set.ToPattern(negated, reader.Utf8));

    private Piece Character(int c)
    {
        string text = char.ConvertFromUtf32(c);
        string escaped = string.Concat(text.Select(unit => $@"\u{(int)unit:X4}"));
        return modes.HasFlag(Modes.IgnoreCase) ? new Piece(escaped) : new Piece(escaped, text, IsCharacter: true);
    }

    private Piece Escape()
    {
        if (reader.TakeClassEscape() is { } set)
        {
            return Set(set, negated: false);
        }

        if (reader.TakeBackReference(groups) is { } reference)
        {
            return new Piece($@"\k<{NumberOf(reference)}>");
        }

        if (reader.Take("g<") || reader.Take("g'"))
        {
            return Call(reader.TakeUntil('>', '\''));
        }

        int start = reader.Position;
        int letter = reader.TakeCharacter();
        string word = letter is 'b' or 'B' ? reader.Class('w')!.ToPattern(negated: false, allowsAstral: false) : "";
        MovesStart |= letter == 'K';
        string? text = letter switch
        {
            'b' => $"(?:(?<={word})(?!{word})|(?<!{word})(?={word}))",
            'B' => $"(?:(?<={word})(?={word})|(?<!{word})(?!{word}))",
            'A' or 'z' or 'Z' or 'G' => $@"\{(char)letter}",
            'K' => $"(?<{StartGroup}>)",
            'N' => Set(CodePointSet.Of('\n', '\n'), negated: true).Text,
            'R' => @"(?>\r\n|[\n-\r\u0085\u2028\u2029])",
            'X' => $@"(?>\r\n|{Set(new CodePointSet(), negated: true).Text}\p{{M}}*)",
            _ => null,
        };
        if (text is not null)
        {
            return new Piece(text);
        }

        reader.Position = start;
        return Character(reader.TakeEscapedCharacter());
    }

    /// <summary>All that follows an opening parenthesis.</summary>
    private Piece Group()
    {
        if (reader.Take("*SKIP)(*F)") || reader.Take("*SKIP)(*FAIL)"))
        {
            Skips = true;
            return new Piece($"(?<{SkipGroup}>)");
        }

        if (reader.Take("*F)") || reader.Take("*FAIL)"))
        {
            return new Piece("(?!)");
        }

        if (reader.Take("*"))
        {
            throw new UtilityException($"(*{reader.TakeUntil(')')}) is not supported");
        }

        if (!reader.Take("?"))
        {
            return modes.HasFlag(Modes.NoCapture) ? Enclose("(?:") : Capture(name: null);
        }

        foreach (string kind in (ReadOnlySpan<string>)[":", "=", "<=", ">"])
        {
            if (reader.Take(kind))
            {
                return Enclose($"(?{kind}");
            }
        }

        foreach (string kind in (ReadOnlySpan<string>)["!", "<!"])
        {
            if (reader.Take(kind))
            {
                return Enclose($"(?{kind}") with { Required = "" };
            }
        }

        if (reader.Take("|"))
        {
            return Enclose("(?:", sharesNumbers: true);
        }

        if (reader.Take("P<") || reader.Take("<") || reader.Take("'"))
        {
            return Capture(reader.TakeUntil('>', '\''));
        }

        if (reader.Take("P="))
        {
            return new Piece($@"\k<{NumberOf(reader.TakeUntil(')'))}>");
        }

        if (reader.Take("&") || reader.Take("P>") || reader.SeesGroupNumber())
        {
            return Call(reader.TakeUntil(')'));
        }

        return reader.Take("(") ? Conditional() : ChangeModes();
    }

    private Piece Enclose(string opening, bool sharesNumbers = false)
    {
        Modes outer = modes;
        Piece inner = Alternatives(sharesNumbers);
        modes = outer;
        if (!reader.Take(")"))
        {
            throw new UtilityException("missing closing parenthesis");
        }

        return new Piece($"{opening}{inner.Text})", inner.Required);
    }

    private Piece Capture(string? name)
    {
        if (callDepth > 0)
        {
            return Enclose("(?:");
        }

        startOfGroup.TryAdd(++groups, reader.Position);
        if (name is not null)
        {
            numberOfName.TryAdd(name, groups);
        }

        return Enclose($"(?<{groups}>");
    }

    private Piece Conditional()
    {
        if (reader.Take("DEFINE)"))
        {
            return new Piece(Enclose("(?:").Text + "{0}");
        }

        string condition = reader.Sees("?") ? Group().Text : $"({NumberOf(reader.TakeUntil(')').Trim('<', '>', '\''))})";
        return Enclose($"(?{condition}") with { Required = "" };
    }

    private Piece ChangeModes()
    {
        Modes outer = modes;
        bool turnsOn = true;
        while (!reader.Sees(")") && !reader.Sees(":"))
        {
            int letter = reader.TakeCharacter();
            Modes mode = letter switch
            {
                'i' => Modes.IgnoreCase,
                'm' => Modes.Multiline,
                's' => Modes.DotAll,
                'x' => Modes.Extended,
                'U' => Modes.Ungreedy,
                'n' => Modes.NoCapture,
                'J' or '-' => Modes.None,
                _ => throw new UtilityException("unrecognized character after (? or (?-"),
            };
            turnsOn &= letter != '-';
            modes = turnsOn ? modes | mode : modes & ~mode;
        }

        string caseMode = modes.HasFlag(Modes.IgnoreCase) ? "i" : "-i";
        if (reader.Take(")"))
        {
            return new Piece($"(?{caseMode})");
        }

        reader.Take(":");
        Piece group = Enclose($"(?{caseMode}:");
        modes = outer;
        return group;
    }

    private Piece Call(string reference)
    {
        int number = reference == "R" ? 0 : NumberOf(reference);
        if (IsFirstPass)
        {
            return new Piece("");
        }

        if (callDepth == deepestCall)
        {
            Recurses = true;
            return new Piece($@"(?<{TooDeepGroup}>)[\s\S]*?");
        }

        int resume = reader.Position;
        Modes outer = modes;
        reader.Position = startOfGroup[number];
        callDepth++;
        string text = Alternatives(sharesNumbers: false).Text;
        callDepth--;
        reader.Position = resume;
        modes = outer;
        return new Piece($"(?:{text})");
    }

    /// <summary>The group that a name, a number, or a signed distance from here means.</summary>
    private int NumberOf(string reference)
    {
        if (!int.TryParse(reference, CultureInfo.InvariantCulture, out int number))
        {
            number = numberOfName.GetValueOrDefault(reference, -1);
        }
        else if (reference[0] is '-' or '+')
        {
            number += reference[0] == '-' ? groups + 1 : groups;
        }

        if (!IsFirstPass && !startOfGroup.ContainsKey(number))
        {
            throw new UtilityException("reference to non-existent subpattern");
        }

        return number;
    }
}
