using System.Runtime.CompilerServices;
using BashSemantics.Engine.State;
using BashSemantics.Engine.Text;

namespace BashSemantics.Engine.Expansion;

/// <summary>Writes variables, applying their attributes. A method that returns false has reported why.</summary>
internal static class VariableAssignment
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static bool Assign(this ExpansionContext context, Name name, Scalar value)
    {
        if (context.Variables.FindWritable(name, VariableFlags.AltersAssignment) is not { } plain
            || context.Is(SetOptions.AllExport | SetOptions.Intercepted))
        {
            return AssignSlowly(context, name, value);
        }

        Store(plain, value);
        return true;
    }

    public static bool Assign(this ExpansionContext context, string name, Scalar value) => context.Assign(Name.Of(name), value);

    public static bool Assign(this ExpansionContext context, VariableReference reference, Scalar value, bool append = false) =>
        reference.Subscript is null && !append
            ? context.Assign(reference.Name, value)
            : context.Assign(context.Resolve(reference.Name), reference.Subscript, value, append);

    public static bool Assign(this ExpansionContext context, Target target, Subscript? subscript, Scalar value, bool append)
    {
        target = subscript is null ? target.SeenFromNameRef() : target;
        if (!context.CanAssign(target, asArray: subscript is not null))
        {
            return false;
        }

        if ((subscript ?? target.Subscript) is { } place)
        {
            Element element = place.Locate(context, target.Variable);
            if (!element.IsValid)
            {
                context.Report($"{target.Name}[{place.Text}]: bad array subscript");
                return false;
            }

            context.AssignElement(target, element, value, append);
        }
        else if (target.Variable?.Has(VariableFlags.Array) == true)
        {
            context.AssignElement(target, default, value, append);
        }
        else if (target.Variable?.Has(VariableFlags.NameRef) == true && !VariableReference.TryParse(context, value.Text, out _))
        {
            context.Report($"`{value.Text}': not a valid identifier");
            return false;
        }
        else
        {
            AssignScalar(context, target, value, append);
        }

        return true;
    }

    /// <summary>For a target that passed <see cref="CanAssign"/>.</summary>
    public static void AssignElement(this ExpansionContext context, Target target, Element element, Scalar value, bool append)
    {
        string text = context.Convert(target.Variable, append ? element.In(target.Variable) : null, value).Text;
        Variable variable = context.Open(target);
        ShellArray array = variable.EnsureArray();
        element.Store(array, text);
        context.Limits.CheckArray(array.Count);
        context.Close(variable);
    }

    /// <summary>Replaces the variable with an indexed array of the values, whose storage it takes over.</summary>
    public static bool AssignArray(this ExpansionContext context, Target target, ArraySegment<string> values)
    {
        if (!context.CanAssign(target, asArray: true))
        {
            return false;
        }

        if (target.Variable?.Has(VariableFlags.Integer | VariableFlags.ChangesCase) == true)
        {
            for (int i = 0; i < values.Count; i++)
            {
                values[i] = context.Convert(target.Variable, null, values[i]).Text;
            }
        }

        Variable variable = context.Open(target);
        variable.Set(new IndexedArray(values.Array!, values.Count));
        context.Close(variable);
        return true;
    }

    public static bool CanAssign(this ExpansionContext context, Target target, bool asArray = false)
    {
        if (target.Variable?.Has(VariableFlags.ReadOnly) == true)
        {
            context.Report($"{target.Name}: readonly variable");
            return false;
        }

        if (asArray && target.Subscript is not null)
        {
            context.Report($"`{target.Name}[{target.Subscript.Text}]': not a valid identifier");
            return false;
        }

        return !target.IsCircular;
    }

    /// <summary>What a variable with these attributes would hold, after appending to <paramref name="before"/> if it is given.</summary>
    public static Scalar Convert(this ExpansionContext context, Variable? variable, string? before, Scalar value)
    {
        VariableFlags flags = variable is null || variable.Has(VariableFlags.NameRef) ? VariableFlags.None : variable.Flags;
        if ((flags & VariableFlags.Integer) != 0)
        {
            long start = before is null ? 0 : ArithmeticPlan.Evaluate(context, before, forAttribute: true);
            return new Scalar(start + (value.IsNumber ? value.Number : ArithmeticPlan.Evaluate(context, value.Text, forAttribute: true)));
        }

        if (before is not null)
        {
            context.Limits.CheckString((long)before.Length + value.Text.Length);
            value = before + value.Text;
        }

        if ((flags & VariableFlags.ChangesCase) == 0)
        {
            return value;
        }

        CaseChange change = (flags & VariableFlags.Uppercase) != 0 ? CaseChange.Upper : CaseChange.Lower;
        string text = LetterCase.Change(value.Text, change, all: true, context.UsesBytes);
        return (flags & VariableFlags.Capitalized) != 0 ? LetterCase.Change(text, CaseChange.Upper, all: false, context.UsesBytes) : text;
    }

    /// <summary>The target's variable, ready for writing and created if need be. <see cref="Close"/> must follow.</summary>
    public static Variable Open(this ExpansionContext context, Target target) =>
        target.Variable is null ? context.Variables.Bind(0, target.Name)
        : target.Variable.Has(VariableFlags.Dynamic) ? DynamicVariables.Read(context, target.Variable)
        : context.Variables.Own(target.Variable);

    public static void Close(this ExpansionContext context, Variable variable)
    {
        if (variable.Stamp is null)
        {
            DynamicVariables.Write(context, variable);
        }
        else if (variable.Has(VariableFlags.Array))
        {
            variable.Flags &= ~VariableFlags.NameRef;
        }
        else if (context.Is(SetOptions.AllExport))
        {
            variable.Flags |= VariableFlags.Exported;
        }

        VariableEffects.Apply(context, variable.Name);
        if (context.Is(SetOptions.Intercepted))
        {
            context.NoteAssignment(variable);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Store(Variable variable, Scalar value)
    {
        if (value.IsNumber)
        {
            variable.Set(value.Number);
        }
        else
        {
            variable.Set(value.Text);
        }
    }

    private static bool AssignSlowly(ExpansionContext context, Name name, Scalar value) =>
        context.Assign(context.Resolve(name), null, value, append: false);

    private static void AssignScalar(ExpansionContext context, Target target, Scalar value, bool append)
    {
        bool converts = target.Variable?.Has(VariableFlags.Integer | VariableFlags.ChangesCase) == true;
        if (converts)
        {
            value = context.Convert(target.Variable, append ? context.Current(target.Variable)!.Text : null, value);
        }

        Variable variable = context.Open(target);
        if (append && !converts)
        {
            context.Limits.CheckString(variable.Append(value.Text));
        }
        else
        {
            Store(variable, value);
        }

        context.Close(variable);
    }
}
