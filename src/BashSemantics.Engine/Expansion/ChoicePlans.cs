using BashSemantics.Engine.State;
using BashSemantics.Engine.Syntax;

namespace BashSemantics.Engine.Expansion;

/// <summary>A word that an option reads in one of two ways. The option's value when the word is expanded decides.</summary>
internal abstract class ChoicePlan : WordPlan
{
    public sealed override string Text(ExpansionContext context) => Choose(context).Text(context);

    public sealed override void AppendTo(FieldBuilder builder) => Choose(builder.Context).AppendTo(builder);

    public sealed override void AddFields(ExpansionContext context, FieldList fields) => Choose(context).AddFields(context, fields);

    protected abstract WordPlan Choose(ShellState shell);
}

internal sealed class PosixChoicePlan(WordPlan usual, WordPlan inPosixMode, bool isAboutQuotes) : ChoicePlan
{
    public override bool IsOneField => usual.IsOneField && inPosixMode.IsOneField;

    public override bool MayBeList => usual.MayBeList || inPosixMode.MayBeList;

    protected override WordPlan Choose(ShellState shell) =>
        shell.Is(SetOptions.Posix) && (!isAboutQuotes || shell.Compatibility > 42) ? inPosixMode : usual;
}

/// <summary>The replacement in <c>"${x/a/'b'}"</c>, which kept its quotes up to bash 4.2.</summary>
internal sealed class ReplacementChoicePlan(WordPlan usual, Word source) : ChoicePlan
{
    private WordPlan? withQuotes;

    public WordPlan Usual => usual;

    protected override WordPlan Choose(ShellState shell) =>
        shell.Compatibility > 42 ? usual : withQuotes ??= WordCompiler.Compile(source, WordContext.HereDocument);
}
