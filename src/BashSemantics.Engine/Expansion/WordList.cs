using System.Runtime.CompilerServices;
using BashSemantics.Engine.Text;

namespace BashSemantics.Engine.Expansion;

/// <summary>The compiled words of a command or a loop.</summary>
internal sealed class WordList
{
    /// <summary>For each word, its one field if that never varies.</summary>
    private readonly string?[] constants;
    private readonly bool isOneFieldEach = true;

    public WordList(WordPlan[] plans)
    {
        Plans = plans;
        constants = new string[plans.Length];
        IsConstant = true;
        for (int i = 0; i < plans.Length; i++)
        {
            constants[i] = plans[i].OnlyField;
            IsConstant &= constants[i] is not null;
            isOneFieldEach &= plans[i].IsOneField;
        }
    }

    public WordPlan[] Plans { get; }

    public bool IsConstant { get; }

    /// <summary>The storage may be shared, so nobody may write to it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ArraySegment<string> Expand(ExpansionContext context)
    {
        if (IsConstant)
        {
            return constants!;
        }

        return isOneFieldEach && !context.HasListNameRefs ? ExpandOneEach(context) : ExpandInGeneral(context);
    }

    private string[] ExpandOneEach(ExpansionContext context)
    {
        string?[] known = constants;
        string[] fields = new string[known.Length];
        for (int i = 0; i < known.Length; i++)
        {
            StringArrays.At(fields, i) = known[i] ?? Plans[i].Text(context);
        }

        return fields;
    }

    private ArraySegment<string> ExpandInGeneral(ExpansionContext context)
    {
        FieldList fields = context.RentFields(constants.Length);
        for (int i = 0; i < constants.Length; i++)
        {
            if (constants[i] is { } constant)
            {
                fields.Add(constant);
            }
            else
            {
                Plans[i].AddFields(context, fields);
            }
        }

        context.Return(fields);
        return fields.From(0);
    }
}
