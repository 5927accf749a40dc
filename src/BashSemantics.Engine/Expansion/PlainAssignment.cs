using System.Runtime.CompilerServices;
using BashSemantics.Engine.State;

namespace BashSemantics.Engine.Expansion;

/// <summary>
/// Fast paths for variables that exist and have no attribute that alters an assignment. Each does exactly what
/// <see cref="VariableAssignment"/> would, and hands all else to that.
/// </summary>
internal static class PlainAssignment
{
    private const VariableFlags AltersElements = VariableFlags.AltersAssignment & ~VariableFlags.Array;

    /// <summary><c>s=${s#* }</c>: assigns a word to its own <see cref="WordPlan.Subject"/>. A long value is changed in place.</summary>
    public static bool Edit(ExpansionContext context, Name name, WordPlan word)
    {
        if (context.Variables.FindWritable(name, VariableFlags.AltersAssignment)?.EnsureBuffer() is not { } buffer
            || context.Is(SetOptions.NeedGeneralPath))
        {
            return context.Assign(name, word.Value(context));
        }

        ReadOnlyMemory<char> before = buffer.Text;
        TextEdit edit = word.Edit(context, buffer);
        context.Limits.CheckString((long)edit.Length + edit.Suffix.Length);

        // The rest of the word may have assigned the variable, or started a job that now shares it.
        Variable? variable = Find(context, name, VariableFlags.AltersAssignment);
        if (variable?.Buffer != buffer || !buffer.Text.Equals(before))
        {
            return context.Assign(name, edit.ApplyTo(before.Span));
        }

        variable.Edit(edit);
        return true;
    }

    /// <summary>Through a nameref, or a number to an integer. False if it has done nothing.</summary>
    public static bool TrySet(ExpansionContext context, Name name, Scalar value)
    {
        VariableFlags alters = value.IsNumber ? VariableFlags.AltersNumbers : VariableFlags.AltersAssignment;
        if (Find(context, name, alters) is not { } variable)
        {
            return false;
        }

        VariableAssignment.Store(variable, value);
        return true;
    }

    /// <summary><c>s+=text</c></summary>
    public static bool Append(ExpansionContext context, Name name, string value)
    {
        if (Find(context, name, VariableFlags.AltersAssignment) is not { } variable)
        {
            return AppendInGeneral(context, name, value);
        }

        variable.Append(value, context.Limits);
        return true;
    }

    /// <summary><c>a[i]=text</c> and <c>a[i]+=text</c></summary>
    public static bool SetElement(ExpansionContext context, Name name, Subscript subscript, string value, bool append)
    {
        if (Find(context, name, AltersElements) is not { Array: { } array } variable)
        {
            return SetElementInGeneral(context, name, subscript, value, append);
        }

        // The subscript may change the variable, too.
        Element element = subscript.Locate(context, variable);
        if (!element.IsValid || Find(context, name, AltersElements)?.Array != array)
        {
            return SetLocatedInGeneral(context, name, variable, subscript, element, value, append);
        }

        if (append && variable.Associative?.TryAppend(element.Key!, value, context.Limits) == true)
        {
            return true;
        }

        if (append && element.In(variable) is { } before)
        {
            context.Limits.CheckString((long)before.Length + value.Length);
            value = before + value;
        }

        if (variable.Indexed is { } indexed)
        {
            indexed[element.Index] = value;
        }
        else
        {
            variable.Associative![element.Key!] = value;
        }

        context.Limits.CheckArray(array.Count);
        return true;
    }

    public static bool CanAddElement(ExpansionContext context, Name name) =>
        !context.HasListNameRefs && Find(context, name, AltersElements)?.Indexed is not null;

    /// <summary><c>a+=(text)</c>. False if it has done nothing.</summary>
    public static bool TryAddElement(ExpansionContext context, Name name, string value)
    {
        if (Find(context, name, AltersElements)?.Indexed is not { End: < long.MaxValue } array)
        {
            return false;
        }

        array.Add(value);
        context.Limits.CheckArray(array.Count);
        return true;
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private static bool AppendInGeneral(ExpansionContext context, Name name, string value) =>
        context.Assign(context.Resolve(name), subscript: null, value, append: true);

    [MethodImpl(MethodImplOptions.NoInlining)]
    private static bool SetElementInGeneral(ExpansionContext context, Name name, Subscript subscript, string value, bool append) =>
        context.Assign(context.Resolve(name), subscript, value, append);

    [MethodImpl(MethodImplOptions.NoInlining)]
    private static bool SetLocatedInGeneral(
        ExpansionContext context, Name name, Variable variable, Subscript subscript, Element element, string value, bool append) =>
        context.AssignLocated(new Target(variable.Name, variable) { Written = name }, subscript, element, value, append);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Variable? Find(ExpansionContext context, Name name, VariableFlags without) => context.Is(SetOptions.NeedGeneralPath)
        ? null
        : context.Variables.FindWritable(name, without) ?? context.Variables.FindWritableReferent(name, without);
}
