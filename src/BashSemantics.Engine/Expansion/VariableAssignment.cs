using System.Runtime.CompilerServices;
using BashSemantics.Engine.State;
using BashSemantics.Engine.Syntax;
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

    /// <summary>As <see cref="Assign(ExpansionContext, Name, Scalar)"/>, where an error may have to name <c>((</c>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static bool AssignInArithmetic(this ExpansionContext context, Name name, long value)
    {
        if (context.Variables.FindWritable(name, VariableFlags.AltersNumbers) is not { } plain
            || context.Is(SetOptions.AllExport | SetOptions.Intercepted))
        {
            return AssignNumberSlowly(context, name, value);
        }

        plain.Set(value);
        return true;
    }

    public static bool Assign(this ExpansionContext context, string name, Scalar value) => context.Assign(Name.Of(name), value);

    public static bool Assign(this ExpansionContext context, VariableReference reference, Scalar value, bool append = false) =>
        reference.Subscript is null && !append
            ? context.Assign(reference.Name, value)
            : context.Assign(context.Resolve(reference.Name), reference.Subscript, value, append);

    public static bool Assign(this ExpansionContext context, Target target, Subscript? subscript, Scalar value, bool append)
    {
        if (subscript is not null)
        {
            return context.CanHaveElements(ref target) && AssignAt(context, target, subscript, value, append);
        }

        target = target.SeenFromNameRef();
        if (target.Subscript is { } place)
        {
            if (place.IsAll)
            {
                context.ReportError($"{target.Name}[{place.Text}]: bad array subscript");
                return false;
            }

            // After `declare -n p=q q='p[2]'`, p can only become the array.
            Variable? array = target.Variable?.Has(VariableFlags.NameRef) == true ? context.DropNameRef(target.Variable) : target.Variable;
            return AssignAt(context, new Target(target.Name, array), place, value, append);
        }

        if (target.Variable?.Has(VariableFlags.NameRef) == true && !CanPointAt(context, target, value.Text, append))
        {
            return false;
        }

        if (!context.CanAssign(target))
        {
            return false;
        }

        if (target.Variable?.Has(VariableFlags.Array) == true)
        {
            context.AssignElement(target, default, value, append);
            if (context.Is(SetOptions.AllExport) && !target.Variable.Has(VariableFlags.Dynamic) && context.CommandName is null)
            {
                context.Open(target).Flags |= VariableFlags.Exported;
            }

            return !DynamicVariables.RefusesValues(target.Variable);
        }

        AssignScalar(context, target, value, append);
        return true;
    }

    /// <summary>Whether <c>name[i]</c> can be assigned where the name leads. It does not look at <c>readonly</c>.</summary>
    public static bool CanHaveElements(this ExpansionContext context, ref Target target)
    {
        if (target.Subscript is not null || target.IsUnsetNameRef)
        {
            context.ReportInvalidName(target.NameRef!.Text ?? "");
            return false;
        }

        if (target.IsCircular)
        {
            context.Variables.Remove(context.Variables[target.Name]!);
            target = new Target(target.Name, null);
        }

        return true;
    }

    public static bool CanHaveElementsInArithmetic(this ExpansionContext context, ref Target target)
    {
        string? commandName = NameCommand(context);
        bool can = context.CanHaveElements(ref target);
        context.CommandName = commandName;
        return can;
    }

    /// <summary>Whether a list can be assigned where the name leads. A nameref that has no value gives way to the array.</summary>
    public static bool CanAssignList(this ExpansionContext context, ref Target target)
    {
        if (target.IsUnsetNameRef)
        {
            target = new Target(target.Name, context.DropNameRef(target.Variable!, target.Written)) { Written = target.Written };
        }

        return context.CanHaveElements(ref target) && context.CanAssign(target with { Name = target.Written })
            && !(target.Variable is not null && DynamicVariables.RefusesValues(target.Variable));
    }

    /// <summary>Makes a nameref an unset variable, with a warning.</summary>
    public static Variable DropNameRef(this ExpansionContext context, Variable nameRef, Name? written = null)
    {
        context.Report($"warning: {written ?? nameRef.Name}: removing nameref attribute");
        Variable variable = context.Variables.Own(nameRef);
        variable.Flags &= ~VariableFlags.NameRef;
        variable.Set((string?)null);
        return variable;
    }

    /// <summary>Assigns the element that the subscript has been found to mean.</summary>
    public static bool AssignLocated(
        this ExpansionContext context, Target target, Subscript subscript, Element element, Scalar value, bool append)
    {
        if (!element.IsValid)
        {
            context.ReportError($"{target.Written}[{subscript.Text}]: bad array subscript");
            return false;
        }

        if (!context.CanAssign(target with { Name = target.Written }))
        {
            return false;
        }

        context.AssignElement(target, element, value, append);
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
        if (!context.CanAssignList(ref target))
        {
            return false;
        }

        if (target.Variable?.Has(VariableFlags.Integer | VariableFlags.ChangesCase) == true)
        {
            // An integer is computed with only the new elements before it in place.
            Variable converting = context.Open(target);
            var converted = new IndexedArray();
            converting.Set(converted);
            foreach (string value in values)
            {
                converted.Add(context.Convert(converting, null, value).Text);
            }

            context.Close(converting);
            return true;
        }

        Variable variable = context.Open(target);
        variable.Set(new IndexedArray(values.Array!, values.Count));
        context.Close(variable);
        return true;
    }

    public static bool CanAssign(this ExpansionContext context, Target target)
    {
        if (target.Variable?.Has(VariableFlags.ReadOnly) == true)
        {
            context.ReportError($"{target.Name}: readonly variable");
            return false;
        }

        return !target.IsCircular;
    }

    /// <summary>What a variable with these attributes would hold, after appending to <paramref name="before"/> if it is given.</summary>
    public static Scalar Convert(this ExpansionContext context, Variable? variable, string? before, Scalar value)
    {
        VariableFlags flags = variable?.Flags ?? VariableFlags.None;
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
    public static Variable Open(this ExpansionContext context, Target target) => target.Variable switch
    {
        null => context.Variables.Bind(0, target.Name),
        { } dynamic when dynamic.Has(VariableFlags.Dynamic) => DynamicVariables.Read(context, dynamic),
        { } variable => context.Variables.Own(variable),
    };

    public static void Close(this ExpansionContext context, Variable variable)
    {
        if (variable.Stamp is null)
        {
            DynamicVariables.Write(context, variable);
        }
        else if (context.Is(SetOptions.AllExport) && !variable.Has(VariableFlags.Array))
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

    /// <summary>Names the arithmetic command for the errors of an assignment, and returns the name to put back.</summary>
    private static string? NameCommand(ExpansionContext context)
    {
        string? before = context.CommandName;
        context.CommandName ??= context.Command switch { ArithmeticCommand => "((", ConditionalCommand => "[[", _ => null };
        return before;
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private static bool AssignNumberSlowly(ExpansionContext context, Name name, long value)
    {
        if (PlainAssignment.TrySet(context, name, new Scalar(value)))
        {
            return true;
        }

        string? commandName = NameCommand(context);
        Target target = context.Resolve(name);
        bool isArray = target is { Subscript: null, Variable.Array: not null };
        bool assigned = (!isArray || context.CanAssign(target with { Name = name }))
            && context.Assign(target, null, new Scalar(value), append: false);
        context.CommandName = commandName;

        // Only a variable that is read-only fails the expression.
        return assigned
            || context.Resolve(name, context.Variables[name], warns: false) is not { IsUnsetNameRef: false, Variable: { } refusing }
            || !refusing.Has(VariableFlags.ReadOnly);
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private static bool AssignSlowly(ExpansionContext context, Name name, Scalar value) =>
        PlainAssignment.TrySet(context, name, value) || context.Assign(context.Resolve(name), null, value, append: false);

    private static bool AssignAt(ExpansionContext context, Target target, Subscript subscript, Scalar value, bool append) =>
        context.AssignLocated(target, subscript, subscript.Locate(context, target.Variable), value, append);

    private static bool CanPointAt(ExpansionContext context, Target target, string text, bool append)
    {
        // A global nameref does not pass a value on to another that has none.
        if (target.Written != target.Name && context.Variables[target.Written]?.Scope == 0)
        {
            return false;
        }

        if (!VariableReference.TryParse(context, append ? target.Variable!.Text + text : text, out _, KeyForm.Quoted))
        {
            context.ReportInvalidName(text);
            return false;
        }

        context.HasListNameRefs |= text.EndsWith("@]", StringComparison.Ordinal);
        return true;
    }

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
            variable.Append(value.Text, context.Limits);
        }
        else
        {
            Store(variable, value);
        }

        context.Close(variable);
    }
}
