using System.Text;
using BashSemantics.Engine.Patterns;
using BashSemantics.Engine.State;
using BashSemantics.Engine.Text;

namespace BashSemantics.Engine.Expansion;

/// <summary><c>${x#pattern}</c> and <c>${x%pattern}</c>.</summary>
internal sealed class TrimPlan(Parameter parameter, PatternPlan pattern, bool atStart, bool longest, bool quoted)
    : EachValuePlan(parameter, quoted)
{
    public override Name? Subject => Parameter.Variable;

    protected override bool JoinsArraysWithoutIfs => true;

    public override TextEdit Edit(ExpansionContext context, TextBuffer buffer)
    {
        ReadOnlySpan<char> text = buffer.Text.Span;
        return Trim(context, pattern.Glob(context, context.PatternOptions), text);
    }

    protected override ParameterValue Evaluate(ExpansionContext context) =>
        context.FindBuffer(Parameter.Variable) is { } buffer ? EvaluateIn(context, buffer) : base.Evaluate(context);

    protected override string EvaluateScalar(ExpansionContext context, ScalarParameter scalar)
    {
        if (context.FindBuffer(scalar.Variable) is { } buffer)
        {
            return EvaluateIn(context, buffer).Text!;
        }

        if (scalar.RequireText(context) is not { Length: > 0 } text)
        {
            return "";
        }

        TextEdit kept = pattern.IsQuotedValue
            ? Trim(pattern.Unescaped(context), text)
            : Trim(context, pattern.Glob(context, context.PatternOptions), ByteString.View(text));
        return text.Substring(kept.Start, kept.Length);
    }

    protected override void Change(ExpansionContext context, Span<string> values)
    {
        if (values is [""])
        {
            return;
        }

        Glob glob = pattern.Glob(context, context.PatternOptions);
        foreach (ref string value in values)
        {
            TextEdit kept = Trim(context, glob, value);
            value = value.Substring(kept.Start, kept.Length);
        }
    }

    private TextEdit Trim(string literal, ReadOnlySpan<char> text)
    {
        bool matches = atStart ? text.StartsWith(literal) : text.EndsWith(literal);
        int removed = matches ? literal.Length : 0;
        return new TextEdit(atStart ? removed : 0, text.Length - removed);
    }

    private TextEdit Trim(ExpansionContext context, Glob glob, ReadOnlySpan<char> text)
    {
        if (atStart)
        {
            int start = Math.Max(0, glob.MatchPrefix(text, longest, context.Process.Termination));
            return new TextEdit(start, text.Length - start);
        }

        int end = glob.MatchSuffix(text, longest, context.Process.Termination);
        if (OperatingSystem.IsWindows())
        {
            DriveTrimWatch.Note(context, text, end, glob);
        }

        return new TextEdit(0, end < 0 ? text.Length : end);
    }
}

/// <summary><c>${x^pattern}</c>, <c>${x,pattern}</c> and <c>${x~pattern}</c>.</summary>
internal sealed class CasePlan(Parameter parameter, CaseChange change, bool all, PatternPlan pattern, bool quoted)
    : EachValuePlan(parameter, quoted)
{
    protected override void Change(ExpansionContext context, Span<string> values)
    {
        // ${x^^""} changes nothing, and ${x^^@(a|b)} needs no extglob.
        string text = pattern.Text(context);
        Predicate<string>? filter =
            text.Length > 0 || pattern.IsQuoted ? Filter(pattern.Glob(context, text, context.PatternOptions | GlobOptions.Extended)) : null;
        foreach (ref string value in values)
        {
            value = LetterCase.Change(value, change, all, context.UsesBytes, filter);
        }
    }

    private static Predicate<string> Filter(Glob glob) => character => glob.IsMatch(character);
}

/// <summary><c>${x/pattern/replacement}</c></summary>
internal sealed class ReplacePlan(Parameter parameter, PatternPlan pattern, WordPlan replacement, bool all, bool quoted)
    : EachValuePlan(parameter, quoted)
{
    private readonly bool quoted = quoted;
    private readonly PatternPlan template = new((replacement as ReplacementChoicePlan)?.Usual ?? replacement, QuotedAs.Replacement);
    private readonly bool mayBeTemplate =
        ((replacement as ReplacementChoicePlan)?.Usual ?? replacement) is not ScalarPlan { IsOneField: true };

    protected override void Change(ExpansionContext context, Span<string> values)
    {
        // The anchor may come from a value: p='#a'; ${x/$p/b}.
        string text = pattern.Text(context);
        char anchor = !all && text is ['#' or '%', ..] ? text[0] : '\0';
        Glob glob = pattern.Glob(context, anchor == '\0' ? text : text[1..], context.MatchOptions);
        bool isTemplate = context.Is(Shopt.PatSub_Replacement) && mayBeTemplate && (!quoted || context.Compatibility > 42);
        string with = isTemplate ? template.Text(context) : replacement.Text(context);
        isTemplate &= with.AsSpan().ContainsAny('&', '\\');
        if (text.Length == 0)
        {
            return;
        }

        bool isLiteral = all && !isTemplate && !context.Is(Shopt.NoCaseMatch) && !FieldBuilder.Wildcards.IsIn(text);
        string? literal = isLiteral && ByteString.IsAscii(text) ? Glob.Unescape(text) : null;
        foreach (ref string value in values)
        {
            value = literal is not null && (long)value.Length * with.Length < context.Limits.StringBytes
                ? value.Replace(literal, with, StringComparison.Ordinal)
                : Replace(context, value, glob, anchor, with, isTemplate);
        }
    }

    private string Replace(ExpansionContext context, string value, Glob glob, char anchor, string with, bool isTemplate)
    {
        StringBuilder? result = null;
        int position = 0;
        while (Find(value, position, glob, anchor, context.Process.Termination) is ( >= 0 and int start, int end))
        {
            result ??= new StringBuilder(value.Length + with.Length);
            result.Append(value, position, start - position);
            AppendReplacement(result, with, isTemplate, value.AsSpan(start..end));
            context.Limits.CheckString(result.Length);
            position = end;
            if (all && end == start && end < value.Length)
            {
                int width = context.UsesBytes ? 1 : ByteString.Width(value.AsSpan(end));
                result.Append(value, end, width);
                position += width;
            }

            if (!all || position == value.Length)
            {
                break;
            }
        }

        return result?.Append(value.AsSpan(position)).ToString() ?? value;
    }

    private static (int Start, int End) Find(string value, int from, Glob glob, char anchor, CancellationToken cancellation) =>
        anchor switch
        {
            '#' => glob.MatchPrefix(value, longest: true, cancellation) is >= 0 and int length ? (0, length) : (-1, 0),
            '%' => (glob.MatchSuffix(value, longest: true, cancellation), value.Length),
            _ => glob.Find(value, from, out int start, out int end, cancellation) ? (start, end) : (-1, 0),
        };

    private static void AppendReplacement(StringBuilder result, string with, bool isTemplate, ReadOnlySpan<char> match)
    {
        if (!isTemplate)
        {
            result.Append(with);
            return;
        }

        for (int i = 0; i < with.Length; i++)
        {
            if (with[i] == '&')
            {
                result.Append(match);
            }
            else if (with.AsSpan(i) is ['\\', '&' or '\\', ..])
            {
                result.Append(with[++i]);
            }
            else
            {
                result.Append(with[i]);
            }
        }
    }
}
