using BashSemantics.Engine.State;

namespace BashSemantics.Engine.Expansion;

/// <summary>A word that POSIX mode reads differently.</summary>
internal sealed class PosixChoicePlan(WordPlan usual, WordPlan inPosixMode) : WordPlan
{
    public override bool IsOneField => usual.IsOneField && inPosixMode.IsOneField;

    public override bool MayBeList => usual.MayBeList || inPosixMode.MayBeList;

    public override string Text(ExpansionContext context) => Choose(context).Text(context);

    public override void AppendTo(FieldBuilder builder) => Choose(builder.Context).AppendTo(builder);

    public override void AddFields(ExpansionContext context, FieldList fields) => Choose(context).AddFields(context, fields);

    private WordPlan Choose(ShellState shell) => shell.Is(SetOptions.Posix) ? inPosixMode : usual;
}
