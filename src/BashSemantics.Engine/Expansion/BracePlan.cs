using BashSemantics.Engine.State;
using BashSemantics.Engine.Syntax;

namespace BashSemantics.Engine.Expansion;

/// <summary>A word with braces. They expand as text, before anything else: <c>$a{1,2}</c> names <c>a1</c> and <c>a2</c>.</summary>
internal sealed class BracePlan(BraceExpansion braces, WordPlan unexpanded) : WordPlan
{
    public override string Text(ExpansionContext context) => unexpanded.Text(context);

    public override void AppendTo(FieldBuilder builder) => unexpanded.AppendTo(builder);

    /// <summary>The texts that the braces make, still to be expanded.</summary>
    public IEnumerable<string> Words(ExpansionContext context)
    {
        context.Limits.CheckBraces(braces.Count);
        for (long i = 0; i < braces.Count; i++)
        {
            context.Process.Termination.ThrowIfCancellationRequested();
            yield return braces[i];
        }
    }

    public override void AddFields(ExpansionContext context, FieldList fields)
    {
        if (!context.Is(SetOptions.BraceExpand))
        {
            unexpanded.AddFields(context, fields);
            return;
        }

        long size = 0;
        foreach (string text in Words(context))
        {
            size += text.Length;
            context.Limits.CheckString(size);
            if (text.Length > 0 && WordCompiler.IsPlain(text) && !text.AsSpan().ContainsAny(FieldBuilder.Wildcards))
            {
                fields.Add(text);
            }
            else
            {
                WordCompiler.Compile(context, text, WordContext.Unquoted).AddFields(context, fields);
            }
        }
    }
}
