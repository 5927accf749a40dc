using BashSemantics.Engine.Execution;
using BashSemantics.Engine.Expansion;
using BashSemantics.Engine.State;
using BashSemantics.Engine.Syntax;

namespace BashSemantics.Engine.Builtins;

/// <summary>One operand of a declaration: finds or makes its variable, checks the request against it, and applies it.</summary>
internal readonly struct Declaration(Invocation call, DeclarationRequest request, string? value, ArrayValues? list, bool appends)
{
    private Shell Shell => call.Shell;

    private bool Assigns => value is not null;

    private bool IsLocal => request.Scope == DeclarationScope.Local && Shell.Variables.FunctionScope > 0;

    public static int Run(Invocation call, DeclarationRequest request, int operand)
    {
        string word = call.Operands[operand];
        bool assigns = AssignmentShape.TryRead(word, out AssignmentShape shape);
        if (!VariableReference.TryParse(call.Shell, assigns ? word[..shape.TargetLength] : word, out VariableReference reference)
            || (reference.Subscript is not null && request.Scope == DeclarationScope.Visible))
        {
            return call.InvalidName(assigns && request.Scope == DeclarationScope.Visible ? word[..shape.TargetLength] : word);
        }

        ArrayValues? list = call.Lists?.TryGetValue(call.Operands.Offset + operand, out ArrayValues values) == true ? values : null;
        string? value = assigns ? word[shape.ValueStart..] : null;
        return new Declaration(call, request, value, list, assigns && shape.Appends).Apply(reference);
    }

    /// <summary>A new local starts unset, but stays exported if what it hides is, and keeps the value from <c>x=1 f</c>.</summary>
    private Variable MakeLocal(Name name)
    {
        VariableTable variables = Shell.Variables;
        int scope = LocalScope(name);
        Variable? hidden = variables[name];
        bool exists = variables.FindIn(scope, name) is not null, inherits = request.Inherits || Shell.Is(Shopt.LocalVar_Inherit);
        Variable local = variables.Bind(scope, name);
        if (!exists && hidden is not null)
        {
            local.Flags |= hidden.Flags & (inherits ? VariableFlags.Declarable & ~VariableFlags.NameRef : VariableFlags.Exported);
            if (inherits || hidden.Has(VariableFlags.Temporary))
            {
                local.CopyValueFrom(Shell.Current(hidden)!);
            }
        }

        local.Flags |= local.Has(VariableFlags.Temporary) ? VariableFlags.Adopted : 0;
        return local;
    }

    /// <summary>The function's scope, except that in <c>x=1 eval 'local x'</c> the temporary binding becomes the local.</summary>
    private int LocalScope(Name name) =>
        Shell.Variables[name] is { } innermost && !(call.HasScope && innermost.Scope == Shell.Variables.Scope)
            ? Math.Max(innermost.Scope, Shell.Variables.FunctionScope)
            : Shell.Variables.FunctionScope;

    private int Apply(VariableReference reference)
    {
        if (request.Sets(VariableFlags.NameRef) && CheckNameRef(reference) is { } problem)
        {
            return call.Fail(problem);
        }

        Target target = Locate(reference.Name);
        Subscript? subscript = reference.Subscript ?? target.Subscript;
        if (target.Subscript is not null && request.Scope == DeclarationScope.Visible)
        {
            // Through a nameref to an element, `export r=1` assigns but cannot mark.
            call.InvalidName($"{target.Name}[{target.Subscript.Text}]");
            return Status.Of(!Assigns || Shell.Assign(target, null, value!, appends));
        }

        if (target.Variable?.Has(VariableFlags.ReadOnly) == true && request.Scope == DeclarationScope.Visible)
        {
            // `readonly x; export x=1` fails to assign, but exports.
            Shell.Variables.Own(target.Variable).Flags |= request.On & VariableFlags.Exported;
        }

        if (target.IsCircular || !Permits(target, subscript))
        {
            return Status.Failure;
        }

        if (target.Variable is null && !Assigns && request.On == VariableFlags.None && request.Scope == DeclarationScope.Visible)
        {
            return Status.Success;
        }

        Variable variable = Bind(target, subscript);
        bool assigned = !Assigns || Assign(new Target(target.Name, variable), subscript);
        SetFinalAttributes(Shell.Variables.Own(variable));
        VariableEffects.Apply(Shell, target.Name);
        bool asksForBothKinds = request.On.HasFlag(VariableFlags.Array);
        return asksForBothKinds ? call.Fail($"{target.Name}: cannot convert associative to indexed array") : Status.Of(assigned);
    }

    /// <summary>The variable, with the attributes that bear on its value.</summary>
    private Variable Bind(Target target, Subscript? subscript)
    {
        Variable variable = IsLocal ? MakeLocal(target.Name) : Shell.Variables.Bind(target.Variable?.Scope ?? 0, target.Name);
        if (IsLocal && target.Variable == variable && !variable.Has(VariableFlags.Array | VariableFlags.NameRef)
            && (request.Sets(VariableFlags.Array) || subscript is not null || list is not null))
        {
            // A global string becomes element 0, but `local v=1; local -a v` is empty.
            variable.Set((string?)null);
            variable.Flags |= request.Sets(VariableFlags.Associative) ? VariableFlags.Associative : VariableFlags.Indexed;
            variable.EnsureArray();
        }

        SetAttributes(variable, subscript);
        if (target.Variable is null && !IsLocal && !variable.Has(VariableFlags.Array) && Shell.Is(SetOptions.AllExport))
        {
            variable.Flags |= VariableFlags.Exported;
        }

        return variable;
    }

    /// <summary>Those that must wait until the value is in place.</summary>
    private void SetFinalAttributes(Variable variable)
    {
        variable.Flags = (variable.Flags | (request.On & VariableFlags.ReadOnly)) & ~(request.Off & VariableFlags.Exported);
        if (variable.Has(VariableFlags.Temporary) && request.Sets(VariableFlags.ReadOnly | VariableFlags.Exported))
        {
            // After `x=1 export x` the value stays.
            variable.Flags |= VariableFlags.Lasting;
        }
    }

    private string? CheckNameRef(VariableReference reference)
    {
        if (reference.Subscript is not null || list is not null)
        {
            return $"{reference}: reference variable cannot be an array";
        }

        if (value is null || appends)
        {
            return null;
        }

        if (!VariableReference.TryParse(Shell, value, out VariableReference referent))
        {
            return value.Length == 0 ? "`': not a valid identifier" : $"`{value}': invalid variable name for name reference";
        }

        if (referent.Name == reference.Name && Shell.Variables.FunctionScope > 0)
        {
            call.Fail($"warning: {reference.Name}: circular name reference");
            Shell.Report($"warning: {reference.Name}: circular name reference");
            return null;
        }

        return referent.Name == reference.Name ? $"{reference.Name}: nameref variable self references not allowed" : null;
    }

    /// <summary>The binding that the request is about; none where a new one must be made.</summary>
    private Target Locate(Name name)
    {
        Variable? variable = FindInScope(name);
        bool aboutNameRef = ((request.On | request.Off) & VariableFlags.NameRef) != 0;
        Target target = aboutNameRef ? new Target(name, variable) : Shell.Resolve(name, variable);

        // The scope holds for a nameref's target too: `local -n r=x; local r=1` makes a local x.
        return target.Name == name ? target : target with { Variable = FindInScope(target.Name) };
    }

    private Variable? FindInScope(Name name) =>
        IsLocal ? Shell.Variables.FindIn(LocalScope(name), name)
        : request.Scope == DeclarationScope.Global ? Shell.Variables.FindIn(0, name)
        : Shell.Variables[name];

    /// <summary>If not, it has reported why. A list that is refused may drop the whole command.</summary>
    private bool Permits(Target target, Subscript? subscript)
    {
        bool hidesReadOnly = target.Variable is null && IsLocal
            && Shell.Variables[target.Name] is { Scope: 0 } global && global.Has(VariableFlags.ReadOnly);
        if (hidesReadOnly || AltersReadOnly(target.Variable))
        {
            string prefix = request.Scope == DeclarationScope.Visible || list is not null ? "" : $"{call.Name}: ";
            Shell.Report($"{prefix}{target.Name}: readonly variable");
            return list is null || hidesReadOnly ? false : throw Shell.Abort(null);
        }

        if (FindConflict(target, subscript) is not { } problem)
        {
            return true;
        }

        if (list is not null && !IsLocal)
        {
            throw Shell.Abort(problem);
        }

        call.Fail(problem);
        return false;
    }

    private bool AltersReadOnly(Variable? variable) =>
        variable is not null && variable.Has(VariableFlags.ReadOnly)
        && (Assigns || request.Sets(VariableFlags.NameRef)
            || request.Clears(variable.Flags & (VariableFlags.ReadOnly | VariableFlags.NameRef)));

    private string? FindConflict(Target target, Subscript? subscript)
    {
        VariableFlags kind = (target.Variable?.Flags ?? VariableFlags.None) & VariableFlags.Array;
        bool makesNameRef = request.Sets(VariableFlags.NameRef);
        return target.Name switch
        {
            var name when IsLocal && Shell.Variables[name] is { } outer && DynamicVariables.RefusesValues(outer) =>
                $"{name}: variable may not be assigned value",
            var name when request.Clears(kind) =>
                $"{name}: cannot destroy array variables in this way",
            var name when request.Sets(VariableFlags.Associative) && kind.HasFlag(VariableFlags.Indexed) =>
                $"{name}: cannot convert indexed to associative array",
            var name when request.Sets(VariableFlags.Indexed) && kind.HasFlag(VariableFlags.Associative) =>
                $"{name}: cannot convert associative to indexed array",
            var name when !makesNameRef && list is not null && subscript is not null =>
                $"{name}[{subscript.Text}]: cannot assign list to array member",
            var name when makesNameRef && kind != VariableFlags.None =>
                $"{name}: reference variable cannot be an array",
            _ when makesNameRef && !Assigns && target.Variable?.Text is { } text && !VariableReference.TryParse(Shell, text, out _) =>
                $"`{text}': invalid variable name for name reference",
            _ => null,
        };
    }

    private void SetAttributes(Variable variable, Subscript? subscript)
    {
        VariableFlags on = request.On & ~VariableFlags.ReadOnly;
        if (request.Sets(VariableFlags.Associative))
        {
            on &= ~VariableFlags.Indexed;
        }
        else if (subscript is not null && !variable.Has(VariableFlags.Array))
        {
            on |= VariableFlags.Indexed;
        }

        VariableFlags dropped = request.Sets(VariableFlags.NameRef) ? VariableFlags.Integer | VariableFlags.ChangesCase : 0;
        variable.Flags = ((variable.Flags & ~dropped) | on) & ~request.Off;
        if (variable.Has(VariableFlags.Array) && (variable.IsSet || (Assigns && subscript is not null)))
        {
            variable.EnsureArray();
        }
    }

    private bool Assign(Target target, Subscript? subscript)
    {
        Variable variable = target.Variable!;
        if (list is { } values)
        {
            return values.AssignTo(Shell, target, appends);
        }

        if (request.Scope == DeclarationScope.Visible && Shell.Is(SetOptions.XTrace))
        {
            Tracer.Assignment(Shell, $"{target.Name}{(appends ? "+=" : "=")}", value!);
        }

        // `declare -a a='(1 2)'` is a list although it is quoted, which is how the output of old releases reads back.
        bool isArray = request.Scope == DeclarationScope.Visible ? request.Sets(VariableFlags.Array) : variable.Has(VariableFlags.Array);
        if (isArray && value is ['(', .., ')'] && (subscript is null || request.Sets(VariableFlags.Array)))
        {
            return ArrayLiteral.Parse(Shell, value).Expand(Shell, variable.Has(VariableFlags.Associative)).AssignTo(Shell, target, appends);
        }

        Target assigned = request.Clears(VariableFlags.NameRef) ? Shell.Resolve(target.Name, variable) : target;
        return Shell.Assign(assigned, subscript, value!, appends);
    }
}
