using BashSemantics.Engine.Expansion;
using BashSemantics.Engine.State;

namespace BashSemantics.Engine.Execution;

/// <summary>Expands a word in a copy of the shell, so that what it assigns is lost.</summary>
internal sealed class IsolatedPlan(WordPlan word) : WordPlan
{
    public override bool IsOneField => word.IsOneField;

    /// <summary>A process substitution rules it out, as its pipe must stay in this shell.</summary>
    public static bool MayAssign(string text) =>
        (Has(text, "$((") || (Has(text, "${") && (Has(text, "=") || Has(text, "++") || Has(text, "--"))))
        && !Has(text, "<(") && !Has(text, ">(");

    public override string Text(ExpansionContext context) => InCopy(context, word.Text);

    public override void AppendTo(FieldBuilder builder) => builder.Append(Text(builder.Context), IsOneField);

    public override void AddFields(ExpansionContext context, FieldList fields) =>
        fields.AddRange(InCopy(context, copy => Expand(copy, [word])));

    private static bool Has(string text, string part) => text.Contains(part, StringComparison.Ordinal);

    private static T InCopy<T>(ExpansionContext context, Func<Shell, T> expand)
    {
        Shell copy = ((Shell)context).Fork(ForkKind.Awaited);
        context.Process.SetForeground(copy.Process);
        try
        {
            return expand(copy);
        }
        finally
        {
            context.Process.SetForeground(null);
            copy.Output.Close();
            copy.Files.Descriptors.CloseAll();
        }
    }
}
