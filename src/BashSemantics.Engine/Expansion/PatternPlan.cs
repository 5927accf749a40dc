using System.Runtime.CompilerServices;
using BashSemantics.Engine.Patterns;
using BashSemantics.Engine.Text;

namespace BashSemantics.Engine.Expansion;

/// <summary>A word used as a pattern. It keeps the last pattern that it compiled, which is nearly always the next one too.</summary>
internal sealed class PatternPlan(WordPlan word, QuotedAs style = QuotedAs.Glob, bool endsAtFirstWord = false)
{
    private readonly string? literal = word.Constant;
    private readonly StarredText? starred = StarredText.For(word);
    private string? constant;
    private Compiled? last;

    public bool IsQuoted { get; } = word.IsOneField;

    /// <summary>Whether it is like <c>"$x"</c>: text that varies, and is only compared.</summary>
    public bool IsQuotedValue { get; } = word is { IsOneField: true, Constant: null };

    /// <summary>The pattern, with backslashes where the word had quotes.</summary>
    public string Text(ExpansionContext context) => constant ?? Build(context);

    /// <summary>The pattern as if nothing in it were quoted.</summary>
    public string Unescaped(ExpansionContext context) => word.Text(context);

    public string TextForTrace(ExpansionContext context) => FieldBuilder.Pattern(context, word, QuotedAs.Trace);

    public bool Matches(ExpansionContext context, ReadOnlySpan<char> text, GlobOptions options)
    {
        // A quoted or plain word is only compared.
        return IsQuoted && (options & GlobOptions.IgnoreCase) == 0
            ? text.SequenceEqual(ByteString.View(literal ?? word.Text(context)))
            : Glob(context, options).IsMatch(text, context.Process.Termination);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Glob Glob(ExpansionContext context, GlobOptions options) =>
        starred is not null && (options & GlobOptions.IgnoreCase) == 0 && !context.HasListNameRefs
            ? starred.Expand(context, options)
            : Glob(context, Text(context), options);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Glob Glob(ExpansionContext context, string pattern, GlobOptions options) =>
        Remembered(pattern, (int)options)?.Glob ?? CompileGlob(context, pattern, options);

    public PosixRegex Regex(ExpansionContext context, string pattern, RegexFlags flags)
    {
        if (Remembered(pattern, (int)flags)?.Regex is { } known)
        {
            return known;
        }

        PosixRegex regex = context.Plans.Regex(pattern, flags);
        last = new Compiled(pattern, (int)flags, Glob: null, regex);
        return regex;
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private string Build(ExpansionContext context)
    {
        if (literal is not null)
        {
            return constant = FieldBuilder.Pattern(context, word, style);
        }

        if (endsAtFirstWord && word.MayBeList)
        {
            return FieldBuilder.CasePattern(context, word);
        }

        return word is ScalarPlan { IsOneField: false } ? word.Text(context) : FieldBuilder.Pattern(context, word, style);
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private Glob CompileGlob(ExpansionContext context, string pattern, GlobOptions options)
    {
        Glob glob = context.Plans.Glob(pattern, options);
        last = new Compiled(pattern, (int)options, glob, Regex: null);
        return glob;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Compiled? Remembered(string pattern, int options) =>
        last is { } known && known.Options == options && known.Pattern == pattern ? known : null;

    private sealed record Compiled(string Pattern, int Options, Glob? Glob, PosixRegex? Regex);
}
