using System.Text;
using BashSemantics.Engine.State;
using BashSemantics.Engine.Text;

namespace BashSemantics.Engine.Expansion;

/// <summary>What the quoted characters of a word must be protected from.</summary>
internal enum QuotedAs
{
    Glob,
    Regex,
    Replacement,

    /// <summary>A glob as <c>set -x</c> shows it, with a backslash before every quoted character.</summary>
    Trace,
}

/// <summary>Gathers the pieces of one word, remembering which were quoted, then splits and globs them or makes them a pattern.</summary>
internal sealed class FieldBuilder(ExpansionContext context)
{
    /// <summary>Text with none of these is no pattern.</summary>
    public const string WildcardCharacters = "*?[(";

    public static readonly CharacterSet Wildcards = new(WildcardCharacters);

    private static readonly CharacterSet SpecialInGlob = new(@"\*?[]()|!@+^-#%:"), SpecialInRegex = new(@"\.[()*+?{|^$");
    private static readonly CharacterSet SpecialInReplacement = new(@"\&");

    private char[] text = new char[64];
    private bool[] quoted = new bool[64];
    private int length;

    /// <summary>Null while building a pattern, which is never split.</summary>
    private FieldList? fields;
    private FieldSeparators? laterSeparators;
    private int firstField, firstWordLength;
    private bool started, mayBePattern, afterWhitespace;
    private bool sawEmptyList, sawList, inOperand;
    private Opening opening;

    /// <summary>How the word begins, as far as it is known.</summary>
    private enum Opening { Unknown, Whitespace, WhitespaceThenDelimiter }

    public ExpansionContext Context { get; } = context;

    public static void Split(ExpansionContext context, WordPlan word, FieldList fields)
    {
        FieldBuilder builder = Start(context, fields);
        word.AppendTo(builder);
        builder.Finish();
    }

    /// <summary>Splits and globs the result of an unquoted expansion.</summary>
    public static void Split(ExpansionContext context, string value, FieldList fields)
    {
        FieldBuilder builder = Start(context, fields);
        builder.AppendExpanded(value);
        builder.Finish();
    }

    /// <summary>For a word that assigns <c>IFS</c>, all of which is split by the new value.</summary>
    public static void Split(ExpansionContext context, WordPlan word, FieldList fields, FieldSeparators separators)
    {
        FieldBuilder builder = Start(context, fields);
        builder.laterSeparators = separators;
        word.AppendTo(builder);
        builder.Finish();
    }

    /// <summary>As <see cref="Pattern"/>, for <c>case</c>, where <c>"$@"</c> ends the pattern after its first word.</summary>
    public static string CasePattern(ExpansionContext context, WordPlan word)
    {
        FieldBuilder builder = Start(context, null);
        word.AppendTo(builder);
        builder.length = Math.Min(builder.length, builder.firstWordLength);
        string pattern = builder.Escaped(QuotedAs.Glob);
        context.Return(builder);
        return pattern;
    }

    public static string Pattern(ExpansionContext context, WordPlan word, QuotedAs style)
    {
        FieldBuilder builder = Start(context, null);
        word.AppendTo(builder);
        string pattern = builder.Escaped(style);
        context.Return(builder);
        return pattern;
    }

    public void Append(string value, bool isQuoted)
    {
        if (isQuoted)
        {
            AppendWhole(value, isQuoted: true);
        }
        else
        {
            AppendExpanded(value);
        }
    }

    /// <summary>Text that is not split: quoted, or written in the script itself.</summary>
    public void AppendWhole(ReadOnlySpan<char> value, bool isQuoted)
    {
        if (length + value.Length > text.Length)
        {
            Context.Limits.CheckString((long)length + value.Length);
            Array.Resize(ref text, Math.Max(length + value.Length, text.Length * 2));
            Array.Resize(ref quoted, text.Length);
        }

        value.CopyTo(text.AsSpan(length));
        foreach (ref bool mark in quoted.AsSpan(length, value.Length))
        {
            mark = isQuoted;
        }

        length += value.Length;
        mayBePattern |= !isQuoted && Wildcards.IsIn(value);
        started = true;
        afterWhitespace = false;
    }

    /// <param name="joins">Whether this is <c>$*</c> rather than <c>$@</c>.</param>
    public void AppendList(ReadOnlySpan<string> values, bool joins, bool isQuoted)
    {
        string separator = joins || fields is not null ? Context.Separators.First : " ";
        bool staysApart = fields is not null && (isQuoted ? !joins : separator.Length == 0);

        // With IFS=: the words of ${x-$@} are not split, and only a space in IFS could part them.
        bool protects = inOperand && fields is not null && !joins && separator is not ("" or " ");
        sawList |= !(joins && isQuoted);
        sawEmptyList |= values.IsEmpty && !joins;
        started |= isQuoted && joins;
        for (int i = 0; i < values.Length; i++)
        {
            if (i > 0 && staysApart)
            {
                EndField();
            }
            else if (i > 0)
            {
                if (isQuoted && !joins)
                {
                    firstWordLength = Math.Min(firstWordLength, length);
                }

                Append(protects ? " " : separator, isQuoted);
            }

            Append(values[i], isQuoted || protects);
        }
    }

    /// <summary>The word in <c>${x-word}</c>.</summary>
    public void AppendOperand(WordPlan word)
    {
        bool wasInOperand = inOperand;
        inOperand = true;
        word.AppendTo(this);
        inOperand = wasInOperand;
    }

    /// <summary>Double quotes make a field even when empty, unless they hold <c>$@</c> and it has no words.</summary>
    public void AppendInQuotes(WordPlan inner)
    {
        bool wasStarted = started;
        int oldLength = length;
        int? oldCount = fields?.Count;
        sawEmptyList = false;
        inner.AppendTo(this);
        bool heldOnlyEmptyList = sawEmptyList && length == oldLength && fields?.Count == oldCount;
        started = wasStarted || !heldOnlyEmptyList;
    }

    /// <summary><c>"${x:-$@}"</c> makes a field even when there are no arguments.</summary>
    public void KeepEmptyField() => sawEmptyList = false;

    private static FieldBuilder Start(ExpansionContext context, FieldList? fields)
    {
        FieldBuilder builder = context.RentBuilder();
        builder.fields = fields;
        builder.firstField = fields?.Count ?? 0;
        builder.length = 0;
        builder.firstWordLength = int.MaxValue;
        builder.laterSeparators = null;
        builder.opening = Opening.Unknown;
        builder.started = builder.mayBePattern = builder.afterWhitespace = builder.sawList = false;
        return builder;
    }

    private void Finish()
    {
        EndField();

        // With IFS=' :', the value " :a" makes an empty field first, but not in a word that holds a list.
        if (sawList && opening == Opening.WhitespaceThenDelimiter)
        {
            fields!.RemoveAt(firstField);
        }

        fields = null;
        Context.Return(this);
    }

    private void AppendExpanded(ReadOnlySpan<char> value)
    {
        FieldSeparators separators = laterSeparators ?? Context.Separators;
        while (!value.IsEmpty)
        {
            int run = fields is null ? value.Length : separators.Find(value);
            if (run > 0)
            {
                AppendWhole(value[..run], isQuoted: false);
                value = value[run..];
                continue;
            }

            // Whitespace around a delimiter is part of it: with IFS=' :', "a : b" is two fields and "a::b" three.
            bool isWhitespace = separators.IsWhitespace(value[0]), merges = afterWhitespace;
            bool isAtStart = !started && fields!.Count == firstField;
            if (isAtStart && isWhitespace)
            {
                opening = Opening.Whitespace;
            }
            else if (isAtStart && opening == Opening.Whitespace)
            {
                opening = Opening.WhitespaceThenDelimiter;
            }

            afterWhitespace = isWhitespace && (started || afterWhitespace);
            started |= !isWhitespace && !merges;
            EndField();
            value = value[separators.WidthAt(value)..];
        }
    }

    private void EndField()
    {
        if (!started)
        {
            return;
        }

        if (!mayBePattern || Context.Is(SetOptions.NoGlob) || !PathnameExpansion.TryExpand(Context, Escaped(QuotedAs.Glob), fields!))
        {
            fields!.Add(new string(text, 0, length));
        }

        Context.Limits.CheckArray(fields!.Count);
        length = 0;
        started = mayBePattern = false;
    }

    private string Escaped(QuotedAs style)
    {
        CharacterSet special = style switch { QuotedAs.Glob => SpecialInGlob, QuotedAs.Regex => SpecialInRegex, _ => SpecialInReplacement };
        if (style != QuotedAs.Trace && !HasQuoted(special))
        {
            return new string(text, 0, length);
        }

        var escaped = new StringBuilder(length + 8);
        for (int i = 0, bracketEnd = 0; i < length; i++)
        {
            if (style == QuotedAs.Regex && i >= bracketEnd && text[i] == '[' && !quoted[i] && (i == 0 || text[i - 1] != '\\'))
            {
                // A backslash is an ordinary member of a bracket expression, so ["."] must not gain one.
                bracketEnd = FindBracketEnd(i);
            }

            bool isSpecial = style == QuotedAs.Trace ? !ByteString.IsContinuation(text[i]) : special.Contains(text[i]);
            if (quoted[i] && i >= bracketEnd && isSpecial)
            {
                escaped.Append('\\');
            }

            escaped.Append(text[i]);
        }

        return escaped.ToString();
    }

    private bool HasQuoted(CharacterSet special)
    {
        for (int i = 0; i < length; i++)
        {
            if (quoted[i] && special.Contains(text[i]))
            {
                return true;
            }
        }

        return false;
    }

    private int FindBracketEnd(int open)
    {
        int first = open + (open + 1 < length && text[open + 1] == '^' ? 2 : 1);
        for (int i = first + 1; i < length; i++)
        {
            if (text[i] == ']' && !quoted[i] && !EndsInsideClassName(text.AsSpan(first..i)))
            {
                return i;
            }
        }

        return 0;
    }

    /// <summary>After <c>[:alpha:</c>, a bracket closes the class and not the expression.</summary>
    private static bool EndsInsideClassName(ReadOnlySpan<char> members) => members[^1] == ':' && members.Count("[:") > members.Count(":]");
}
