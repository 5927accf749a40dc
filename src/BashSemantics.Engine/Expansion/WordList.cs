namespace BashSemantics.Engine.Expansion;

/// <summary>The compiled words of a command or a loop.</summary>
internal sealed class WordList
{
    /// <summary>For each word, its one field if that never varies.</summary>
    private readonly string?[] constants;

    public WordList(WordPlan[] plans)
    {
        Plans = plans;
        constants = new string[plans.Length];
        IsConstant = true;
        for (int i = 0; i < plans.Length; i++)
        {
            constants[i] = plans[i].OnlyField;
            IsConstant &= constants[i] is not null;
        }
    }

    public WordPlan[] Plans { get; }

    public bool IsConstant { get; }

    /// <summary>The storage may be shared, so nobody may write to it.</summary>
    public ArraySegment<string> Expand(ExpansionContext context)
    {
        if (IsConstant)
        {
            return constants!;
        }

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
