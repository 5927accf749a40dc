using BashSemantics.Engine.Patterns;
using BashSemantics.Engine.Syntax;
using BashSemantics.Engine.Text;

namespace BashSemantics.Engine.Expansion;

/// <summary>
/// Remembers what was compiled from text that only appears at run time. Each text has one slot, so the size is fixed, and
/// entries never change, so threads share it with no lock.
/// </summary>
internal sealed class PlanCache
{
    private const int Slots = 512, LongestText = 4096;
    private Entry?[]? entries;

    /// <param name="variant">Tells apart plans of one type for the same text, such as a pattern's options.</param>
    public T? Find<T>(string text, int variant = 0)
        where T : class
    {
        Entry? entry = text.Length <= LongestText ? entries?[Slot(text, variant)] : null;
        return entry is not null && entry.Variant == variant && entry.Text == text ? entry.Plan as T : null;
    }

    public T Add<T>(string text, int variant, T plan)
        where T : class
    {
        if (text.Length <= LongestText)
        {
            (entries ??= new Entry[Slots])[Slot(text, variant)] = new Entry(text, variant, plan);
        }

        return plan;
    }

    /// <summary>For text such as a prompt.</summary>
    public WordPlan Word(string text, WordContext context) =>
        Find<WordPlan>(text, (int)context) ?? Add(text, (int)context, WordCompiler.Compile(new Word(text), context));

    public Glob Glob(string pattern, GlobOptions options) =>
        Find<Glob>(pattern, (int)options) ?? Add(pattern, (int)options, Patterns.Glob.Compile(pattern, options));

    public PosixRegex Regex(string pattern, RegexFlags flags) =>
        Find<PosixRegex>(pattern, (int)flags) ?? Add(pattern, (int)flags, PosixRegex.Compile(pattern, flags));

    /// <summary>Null is the machine's zone.</summary>
    public Zone Zone(string? tz)
    {
        int variant = tz is null ? 1 : 0;
        return Find<Zone>(tz ?? "", variant) ?? Add(tz ?? "", variant, Text.Zone.FromTz(tz));
    }

    private static int Slot(string text, int variant) => (TextHash.Of(ByteString.View(text)) + variant) & (Slots - 1);

    private sealed class Entry(string text, int variant, object plan)
    {
        public string Text { get; } = text;

        public int Variant { get; } = variant;

        public object Plan { get; } = plan;
    }
}
