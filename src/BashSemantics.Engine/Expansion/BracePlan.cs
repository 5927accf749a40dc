using BashSemantics.Engine.State;
using BashSemantics.Engine.Syntax;

namespace BashSemantics.Engine.Expansion;

/// <summary>A word with braces. They expand as text, before anything else: <c>$a{1,2}</c> names <c>a1</c> and <c>a2</c>.</summary>
/// <param name="isOnlyText">False where the words must keep the commands that were parsed with the original.</param>
internal sealed class BracePlan(BraceExpansion braces, WordPlan unexpanded, bool isOnlyText) : WordPlan
{
    private const int MostRemembered = 1024;

    /// <summary>The words, if they are few and all plain, as those of <c>{1..10}</c> are.</summary>
    private string[]? plainWords;

    public override string Text(ExpansionContext context) => unexpanded.Text(context);

    public override void AppendTo(FieldBuilder builder) => unexpanded.AppendTo(builder);

    public override void AddFields(ExpansionContext context, FieldList fields)
    {
        if (!context.Is(SetOptions.BraceExpand))
        {
            unexpanded.AddFields(context, fields);
            return;
        }

        context.Limits.CheckBraces(braces.Count);
        if (plainWords is { } known)
        {
            fields.AddRange(known);
            return;
        }

        int first = fields.Count;
        if (AddEach(context, fields) && braces.Count <= MostRemembered)
        {
            plainWords = fields.From(first).ToArray();
        }
    }

    /// <summary>Returns whether all the words were plain.</summary>
    private bool AddEach(ExpansionContext context, FieldList fields)
    {
        bool arePlain = true;
        long size = 0;
        for (long i = 0; i < braces.Count; i++)
        {
            context.Process.Termination.ThrowIfCancellationRequested();
            string text = braces[i];
            size += text.Length;
            context.Limits.CheckString(size);
            if (text.Length > 0 && WordCompiler.IsPlain(text) && !FieldBuilder.Wildcards.IsIn(text))
            {
                fields.Add(text);
            }
            else
            {
                WordPlan word = isOnlyText
                    ? context.Plans.Word(text, WordContext.Unquoted)
                    : WordCompiler.Compile(braces.WordAt(i), WordContext.Unquoted);
                word.AddFields(context, fields);
                arePlain = false;
            }
        }

        return arePlain;
    }
}

/// <summary>A long word that may have braces. It looks for them when it first runs, where a stop can interrupt that.</summary>
internal sealed class LateBracePlan(Word word, WordPlan unexpanded) : WordPlan
{
    private WordPlan? found;

    public override string Text(ExpansionContext context) => unexpanded.Text(context);

    public override void AppendTo(FieldBuilder builder) => unexpanded.AppendTo(builder);

    public override void AddFields(ExpansionContext context, FieldList fields)
    {
        found ??= BraceExpansion.Parse(word, context.Process.Termination) is { } braces
            ? new BracePlan(braces, unexpanded, word.IsOnlyText)
            : unexpanded;
        found.AddFields(context, fields);
    }
}
