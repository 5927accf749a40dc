using BashSemantics.Engine.Patterns;

namespace BashSemantics.Engine.Expansion;

/// <summary>A word used as a pattern. It keeps the last pattern that it compiled, which is nearly always the next one too.</summary>
internal sealed class PatternPlan(WordPlan word, QuotedAs style = QuotedAs.Glob, bool endsAtFirstWord = false)
{
    private string? constant;
    private Compiled? last;

    public bool IsQuoted => word.IsOneField;

    /// <summary>The pattern, with backslashes where the word had quotes.</summary>
    public string Text(ExpansionContext context)
    {
        if (word.Constant is not null)
        {
            return constant ??= FieldBuilder.Pattern(context, word, style);
        }

        if (endsAtFirstWord && word.MayBeList)
        {
            return FieldBuilder.CasePattern(context, word);
        }

        return word is ScalarPlan { IsOneField: false } ? word.Text(context) : FieldBuilder.Pattern(context, word, style);
    }

    /// <summary>The pattern as if nothing in it were quoted.</summary>
    public string Unescaped(ExpansionContext context) => word.Text(context);

    public string TextForTrace(ExpansionContext context) => FieldBuilder.Pattern(context, word, QuotedAs.Trace);

    public bool Matches(ExpansionContext context, ReadOnlySpan<char> text, GlobOptions options)
    {
        // A quoted or plain word is only compared.
        return word.IsOneField && (options & GlobOptions.IgnoreCase) == 0
            ? text.SequenceEqual(word.Text(context))
            : Glob(context, Text(context), options).IsMatch(text, context.Process.Termination);
    }

    public Glob Glob(ExpansionContext context, string pattern, GlobOptions options) =>
        (Glob)(Remembered(pattern, (int)options) ?? Remember(pattern, (int)options, context.Plans.Glob(pattern, options)));

    public PosixRegex Regex(ExpansionContext context, string pattern, RegexFlags flags) =>
        (PosixRegex)(Remembered(pattern, (int)flags) ?? Remember(pattern, (int)flags, context.Plans.Regex(pattern, flags)));

    private object? Remembered(string pattern, int options) =>
        last is { } known && known.Options == options && known.Pattern == pattern ? known.Matcher : null;

    private object Remember(string pattern, int options, object matcher)
    {
        last = new Compiled(pattern, options, matcher);
        return matcher;
    }

    private sealed record Compiled(string Pattern, int Options, object Matcher);
}
