using BashSemantics.Engine.Execution;
using BashSemantics.Engine.Expansion;
using BashSemantics.Engine.State;

namespace BashSemantics.Engine.Builtins;

/// <summary>One operand of a declaration: finds or makes its variable, checks the request against it, and applies it.</summary>
internal readonly struct Declaration(Shell shell, DeclarationRequest request, DeclarationOperand operand)
{
    private bool Assigns => operand.Value is not null;

    private bool MakesNameRef => request.Sets(VariableFlags.NameRef);

    private bool MakesArray => request.Sets(VariableFlags.Array) || operand.Subscript is not null;

    /// <summary>A failure has been reported.</summary>
    public static bool Run(Shell shell, DeclarationRequest request, string word, bool keyIsData = false)
    {
        if (!DeclarationOperand.TryParse(shell, word, out DeclarationOperand operand, keyIsData))
        {
            shell.ReportInvalidName(word);
            return false;
        }

        return new Declaration(shell, request, operand).Apply();
    }

    public bool Apply()
    {
        if (MakesNameRef && !CheckReferent())
        {
            return false;
        }

        if (!request.MakesLocal(shell))
        {
            return ApplyOutsideFunctions();
        }

        return LocalVariables.Declare(shell, request, operand.Name, MakesArray) is { } local && ApplyTo(local, isNew: false);
    }

    private bool CheckReferent()
    {
        if (operand.Subscript is not null)
        {
            return Fail($"{operand.Target}: reference variable cannot be an array");
        }

        if (operand.Value is null or "")
        {
            return true;
        }

        if (!VariableReference.TryParse(shell, operand.Value, out VariableReference referent, KeyForm.Quoted))
        {
            return operand.Appends || Fail($"`{operand.Value}': invalid variable name for name reference");
        }

        if (referent.Name == operand.Name && shell.Variables.FunctionScope > 0)
        {
            shell.ReportInCommand($"warning: {operand.Name}: circular name reference");
            return true;
        }

        return referent.Name != operand.Name || Fail($"{operand.Name}: nameref variable self references not allowed");
    }

    private Variable? Find(Name name)
    {
        VariableTable variables = shell.Variables;
        return request.Scope switch
        {
            DeclarationScope.Local => variables[name],
            DeclarationScope.LocalOrGlobal when variables[name]?.Scope >= variables.FunctionScope => variables[name],
            _ => variables.FindIn(0, name),
        };
    }

    private bool ApplyOutsideFunctions()
    {
        Variable? named = Find(operand.Name);
        if (named is null)
        {
            return ApplyTo(Create(operand.Name), isNew: true);
        }

        if (MakesNameRef || !named.Has(VariableFlags.NameRef))
        {
            return ApplyTo(shell.Variables.Own(named), isNew: false);
        }

        if (operand.Subscript is not null && Assigns && !request.Clears(VariableFlags.NameRef))
        {
            return ApplyTo(shell.DropNameRef(named), isNew: false);
        }

        Target target = shell.Resolve(operand.Name, named);
        if (target.IsUnsetNameRef || target.IsCircular)
        {
            return ApplyToLooseNameRef(named, target);
        }

        return request.Clears(VariableFlags.NameRef) ? ApplyAndClear(target) : ApplyThrough(target);
    }

    /// <summary>A nameref that leads nowhere gives way to an array, and is lost if a value for it is refused.</summary>
    private bool ApplyToLooseNameRef(Variable named, Target target)
    {
        if (MakesArray)
        {
            shell.Variables.Remove(named);
            return ApplyTo(Create(named.Name), isNew: true);
        }

        if (target.IsCircular)
        {
            shell.WarnCircular(named.Name);
            return true;
        }

        return target.Variable != named || ApplyTo(shell.Variables.Own(named), isNew: true);
    }

    /// <summary><c>declare +n r=1</c> assigns through the nameref, and only then makes it a plain variable.</summary>
    private bool ApplyAndClear(Target target)
    {
        Variable last = target.NameRef!;
        if (last.Has(VariableFlags.ReadOnly))
        {
            return Fail($"{operand.Name}: readonly variable");
        }

        bool asksForMore = Assigns || request.On != VariableFlags.None || request.Off != VariableFlags.NameRef;
        bool applied = !asksForMore || ApplyThrough(target);
        if (applied || target.Subscript is not null)
        {
            shell.Variables.Own(last).Flags &= ~VariableFlags.NameRef;
        }

        return applied;
    }

    private bool ApplyThrough(Target target)
    {
        if (target.Subscript is null && Find(target.Name) is { } existing)
        {
            return ApplyTo(shell.Variables.Own(existing), isNew: false);
        }

        if (target.Subscript is not null && operand.Subscript is not null)
        {
            shell.ReportInvalidName($"{target.NameRef!.Text}[{operand.Subscript.Text}]");
            return false;
        }

        DeclarationOperand referent = operand with { Name = target.Name, Subscript = target.Subscript ?? operand.Subscript };
        return new Declaration(shell, request, referent).ApplyOutsideFunctions();
    }

    private Variable Create(Name name)
    {
        Variable created = shell.Variables.Bind(0, name);
        if (!MakesArray && shell.Is(SetOptions.AllExport))
        {
            created.Flags |= VariableFlags.Exported;
        }

        return created;
    }

    /// <param name="isNew">Whether the variable goes again if it is a nameref and its value is refused.</param>
    private bool ApplyTo(Variable variable, bool isNew)
    {
        if (((isNew ? null : FindNameRefConflict(variable)) ?? FindConflict(variable)) is { } problem)
        {
            return Fail(problem);
        }

        if (Assigns && DynamicVariables.RefusesValues(variable))
        {
            return false;
        }

        bool wasArray = variable.Has(VariableFlags.Array);
        SetAttributes(variable, isNew);
        bool assigned = !Assigns || Assign(variable, wasArray);
        if (!assigned && !variable.Has(VariableFlags.Array) && (MakesNameRef || variable.Has(VariableFlags.NameRef)))
        {
            if (isNew)
            {
                shell.Variables.Remove(variable);
            }

            return false;
        }

        SetFinalAttributes(shell.Variables.Own(variable));
        VariableEffects.Apply(shell, variable.Name);
        return assigned
            && (!request.On.HasFlag(VariableFlags.Array) || Fail($"{operand.Name}: cannot convert associative to indexed array"));
    }

    private string? FindNameRefConflict(Variable variable)
    {
        bool isNameRef = variable.Has(VariableFlags.NameRef);
        if (!MakesNameRef)
        {
            if (isNameRef && request.Clears(VariableFlags.NameRef))
            {
                return variable.IsSet && variable.Has(VariableFlags.ReadOnly) ? $"{operand.Name}: readonly variable" : null;
            }

            return isNameRef && Assigns && !IsReferent(operand.Value!)
                ? $"`{operand.Value}': invalid variable name for name reference"
                : null;
        }

        if (variable.Has(VariableFlags.Array) || (request.Sets(VariableFlags.Array) && request.MakesLocal(shell)))
        {
            return $"{operand.Name}: reference variable cannot be an array";
        }

        if (!isNameRef && !Assigns && variable.Text is { } text && !IsReferent(text))
        {
            return $"`{text}': invalid variable name for name reference";
        }

        return variable.Has(VariableFlags.ReadOnly) ? $"{operand.Name}: readonly variable" : null;
    }

    private string? FindConflict(Variable variable)
    {
        if (variable.Has(VariableFlags.ReadOnly) && (Assigns || request.Clears(VariableFlags.ReadOnly)))
        {
            return $"{(request.Clears(VariableFlags.ReadOnly) ? variable.Name : operand.Name)}: readonly variable";
        }

        if (request.Clears(variable.Flags & VariableFlags.Array))
        {
            return $"{operand.Name}: cannot destroy array variables in this way";
        }

        if (request.Sets(VariableFlags.Indexed) && variable.Has(VariableFlags.Associative))
        {
            return $"{operand.Name}: cannot convert associative to indexed array";
        }

        bool losesIndices = request.Sets(VariableFlags.Associative) && variable.Has(VariableFlags.Indexed);
        return losesIndices ? $"{operand.Name}: cannot convert indexed to associative array" : null;
    }

    private void SetAttributes(Variable variable, bool isNew)
    {
        bool wasAssociative = variable.Has(VariableFlags.Associative);
        VariableFlags on = request.On & ~(VariableFlags.ReadOnly | VariableFlags.NameRef);
        if (request.Sets(VariableFlags.Associative))
        {
            on &= ~VariableFlags.Indexed;
        }
        else if (operand.Subscript is not null && !variable.Has(VariableFlags.Array))
        {
            on |= VariableFlags.Indexed;
        }

        if (MakesNameRef)
        {
            variable.Flags &= ~(VariableFlags.Integer | VariableFlags.ChangesCase);
        }

        variable.Flags = (variable.Flags | on) & ~(request.Off & ~VariableFlags.NameRef);
        if (request.Sets(VariableFlags.Associative) && !isNew && !wasAssociative && !request.MakesLocal(shell))
        {
            variable.ConvertToAssociative();
        }
        else if (variable.Has(VariableFlags.Array) && (variable.IsSet || (Assigns && operand.Subscript is not null)))
        {
            variable.EnsureArray();
        }
    }

    /// <summary>Those that must wait until the value is in place.</summary>
    private void SetFinalAttributes(Variable variable)
    {
        variable.Flags |= request.On & (VariableFlags.ReadOnly | VariableFlags.NameRef);
        shell.HasListNameRefs |= MakesNameRef && variable.Text is [.., '@', ']'];
        variable.Flags &= ~(request.Off & (VariableFlags.Exported | VariableFlags.NameRef | VariableFlags.ReadOnly));
        if (variable.Has(VariableFlags.Array))
        {
            variable.Flags &= ~VariableFlags.NameRef;
        }

        if (variable.Has(VariableFlags.Temporary) && request.Sets(VariableFlags.ReadOnly | VariableFlags.Exported))
        {
            // After `x=1 declare -x x` the value stays.
            variable.Flags |= VariableFlags.Lasting;
        }
    }

    private bool Assign(Variable variable, bool wasArray)
    {
        string value = operand.Value!;
        var target = new Target(variable.Name, variable);
        if (!variable.Has(VariableFlags.Array))
        {
            return MakesNameRef || variable.Has(VariableFlags.NameRef)
                ? AssignReferent(variable, value)
                : shell.Assign(target, null, value, operand.Appends);
        }

        // `declare -a a='(1 2)'` is a list although it is quoted, which is how the output of old releases reads back.
        if (value is ['(', .., ')'])
        {
            if (operand.Subscript is null || request.Sets(VariableFlags.Array) || shell.Compatibility <= 43)
            {
                variable.EnsureArray();
                ArrayValues values = ArrayLiteral.Parse(shell, value).Expand(shell, variable.Has(VariableFlags.Associative));
                return values.AssignTo(shell, target, operand.Appends);
            }

            if (!wasArray && !request.MakesLocal(shell))
            {
                shell.Report($"warning: {operand}: quoted compound array assignment deprecated");
            }
        }

        if (operand.Subscript is not null)
        {
            // `declare -r a[1]=x` is too late to assign, and succeeds all the same.
            variable.Flags |= request.On & VariableFlags.ReadOnly;
        }

        return shell.Assign(target, operand.Subscript, value, operand.Appends) || variable.Has(VariableFlags.ReadOnly);
    }

    private bool AssignReferent(Variable variable, string value)
    {
        string referent = shell.Convert(variable, operand.Appends ? variable.Text : null, value).Text;
        bool isValid = VariableReference.TryParse(shell, referent, out VariableReference reference, KeyForm.Quoted);
        if (isValid && reference.Name == variable.Name)
        {
            isValid = shell.Variables.FunctionScope > 0;
            shell.Report(isValid
                ? $"warning: {variable.Name}: circular name reference"
                : $"{variable.Name}: nameref variable self references not allowed");
        }

        if (isValid)
        {
            shell.HasListNameRefs |= referent is [.., '@', ']'];
            variable.Set(referent);
            shell.Close(variable);
        }
        else if (!IsReferent(value))
        {
            shell.ReportInvalidName(value);
        }

        return isValid;
    }

    private bool IsReferent(string text) => VariableReference.TryParse(shell, text, out _, KeyForm.Quoted);

    private bool Fail(string message)
    {
        shell.ReportInCommand(message);
        return false;
    }
}
