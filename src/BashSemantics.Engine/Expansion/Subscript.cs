using System.Runtime.CompilerServices;
using BashSemantics.Engine.State;
using BashSemantics.Engine.Syntax;
using BashSemantics.Engine.Text;

namespace BashSemantics.Engine.Expansion;

/// <summary>The text between an array's brackets. Only the array can tell whether it is arithmetic or a key.</summary>
/// <param name="isExpanded">True where the text is data that must not be expanded again.</param>
/// <param name="keyIsData">True where that holds for a key, but an index is still expanded.</param>
internal sealed class Subscript(Word word, bool isExpanded = false, bool keyIsData = false)
{
    private ArithmeticPlan? index;
    private WordPlan? key;
    private readonly bool isNoIndex = word.Text is "" or "@" or "*" || (keyIsData && word.Text.Contains(']'));

    public string Text => word.Text;

    public bool IsAll { get; } = word.Text is "@" or "*";

    /// <summary>For a subscript inside a value, as in <c>unset 'a[$i]'</c>.</summary>
    public static Subscript Parse(ExpansionContext context, string text) => Integers.IsDigits(text)
        ? new Subscript(new Word(text))
        : context.Plans.Find<Subscript>(text) ?? context.Plans.Add(text, 0, new Subscript(new Word(text)));

    public static Subscript Expanded(string text) => new(new Word(text), isExpanded: true);

    /// <summary>Under <c>assoc_expand_once</c>, where a key is taken as it is, and an index cannot hold brackets.</summary>
    public static Subscript WithDataKey(string text) => new(new Word(text), keyIsData: true);

    [MethodImpl(MethodImplOptions.NoInlining)]
    public string Key(ExpansionContext context) =>
        isExpanded || keyIsData ? word.Text : (key ??= WordCompiler.Compile(word, WordContext.Key)).Text(context);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public long Index(ExpansionContext context) =>
        index is not null && !keyIsData ? index.EvaluateSubscript(context) : IndexWithoutPlan(context);

    /// <summary>Evaluates the subscript once, for the kind of array that the variable is.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Element Locate(ExpansionContext context, Variable? variable)
    {
        if (variable?.Has(VariableFlags.Associative) == true)
        {
            return new Element(Key(context), 0);
        }

        return isNoIndex ? new Element(null, -1) : Element.AtIndex(variable, Index(context));
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private long IndexWithoutPlan(ExpansionContext context)
    {
        if (Integers.TryParseCanonical(word.Text, out long number))
        {
            return number;
        }

        return isExpanded || (keyIsData && context.Is(Shopt.Array_Expand_Once))
            ? ArithmeticPlan.Evaluate(context, word.Text)
            : (index ??= new ArithmeticPlan(word)).EvaluateSubscript(context);
    }
}

/// <summary>A place in an array: a key, or else an index.</summary>
internal readonly record struct Element(string? Key, long Index)
{
    public bool IsValid => Key is null ? Index >= 0 : Key.Length > 0;

    /// <summary>A negative index counts from the end.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Element AtIndex(Variable? variable, long index) =>
        new(null, index < 0 && variable?.Indexed is { } array ? index + array.End : index);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public string? In(Variable? variable) => variable switch
    {
        { Indexed: { } indexed } => indexed[Index],
        { Associative: { } associative } => associative[Key ?? Integers.ToText(Index)],
        _ => Key is null && Index == 0 && variable?.Has(VariableFlags.Element) == false ? variable?.Text : null,
    };

    /// <summary>Null removes the element.</summary>
    public void Store(ShellArray array, string? value)
    {
        if (array is IndexedArray indexed)
        {
            indexed[Index] = value;
        }
        else
        {
            ((AssociativeArray)array)[Key ?? Integers.ToText(Index)] = value;
        }
    }
}
