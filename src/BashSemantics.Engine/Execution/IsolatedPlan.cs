using BashSemantics.Engine.Expansion;
using BashSemantics.Engine.State;
using BashSemantics.Engine.Syntax;

namespace BashSemantics.Engine.Execution;

/// <summary>Expands a word in a copy of the shell, so that what it assigns is lost.</summary>
internal sealed class IsolatedPlan(WordPlan word) : WordPlan
{
    public override bool IsOneField => word.IsOneField;

    /// <summary>A process substitution rules it out, as its pipe must stay in this shell.</summary>
    public static bool IsNeededFor(WordPart[] parts)
    {
        List<WordPart> all = WordPart.Flatten(parts);
        return all.Exists(MayAssign) && !all.Exists(part => part is ProcessPart);
    }

    public override string Text(ExpansionContext context) => InCopy(context, word.Text);

    public override void AppendTo(FieldBuilder builder) => builder.Append(Text(builder.Context), IsOneField);

    public override void AddFields(ExpansionContext context, FieldList fields) =>
        fields.AddRange(InCopy(context, copy => new WordList([word]).Expand(copy)));

    private static bool MayAssign(WordPart part) => part is ArithmeticPart
        or ParameterPart { Operator: ParameterOperator.AssignDefault or ParameterOperator.Slice }
        or ParameterPart { IsIndirect: true }
        or CommandPart { Kind: >= SubstitutionKind.InShell }
        or ParameterPart { Subscript.Text: not (null or "@" or "*") };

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
