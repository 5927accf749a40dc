using System.Runtime.CompilerServices;
using BashSemantics.Engine.Expansion;
using BashSemantics.Engine.State;
using BashSemantics.Engine.Syntax;

namespace BashSemantics.Engine.Execution;

/// <summary>A command that is nothing but assignments.</summary>
internal sealed class AssignmentsNode(SimpleCommand syntax) : LeafNode(syntax)
{
    private readonly AssignmentPlan[] assignments = AssignmentPlan.Compile(syntax.Assignments);

    public override int Run(Shell shell) => RunLeaf(shell);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    protected override int Execute(Shell shell)
    {
        shell.SubstitutionStatus = Status.Success;
        foreach (AssignmentPlan assignment in assignments)
        {
            assignment.Run(shell);
        }

        shell.ClearLastArgument();
        return shell.SubstitutionStatus;
    }

    protected override int ExecuteInGeneral(Shell shell) => Execute(shell);
}

/// <summary>One <c>name=value</c>, in any of its forms.</summary>
internal sealed class AssignmentPlan
{
    private readonly Word word;
    private readonly AssignmentShape shape;
    private readonly Name name;
    private readonly Subscript? subscript;

    /// <summary>Empty where there is a <see cref="list"/>.</summary>
    private readonly DirectValue value;
    private readonly ArrayLiteral? list;
    private readonly bool isPlain, editsItself;

    private AssignmentPlan(Word word)
    {
        this.word = word;
        AssignmentShape.TryRead(word.Text, out shape);
        name = Name.Of(word.Text[..shape.NameLength]);
        subscript = shape.HasSubscript ? new Subscript(word.Slice(shape.NameLength + 1, shape.TargetLength - 1)) : null;
        list = word.Elements is { } elements ? new ArrayLiteral(elements) : null;
        value = list is null ? new DirectValue(WordCompiler.Compile(word, WordContext.AssignedValue, shape.ValueStart)) : default;
        bool replacesValue = list is null && subscript is null && !shape.Appends;
        editsItself = replacesValue && value.Plan.Subject == name;
        isPlain = replacesValue && !editsItself;
    }

    public Name Name => name;

    public static AssignmentPlan[] Compile(Word[] words)
    {
        AssignmentPlan[] plans = words.Length == 0 ? [] : new AssignmentPlan[words.Length];
        for (int i = 0; i < plans.Length; i++)
        {
            plans[i] = new AssignmentPlan(words[i]);
        }

        return plans;
    }

    /// <summary>A failure drops the command.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Run(Shell shell)
    {
        bool assigned = isPlain && !shell.Is(SetOptions.XTrace) ? shell.Assign(name, value.Get(shell)) : AssignInGeneral(shell);
        if (!assigned)
        {
            Fail(shell);
        }
    }

    /// <summary>Binds the variable, exported, in the innermost scope, for one command. Returns null if it could not.</summary>
    /// <param name="isSpecial">Whether the command is a special builtin in POSIX mode, where a failure ends the shell.</param>
    public Variable? BindTemporarily(Shell shell, bool isSpecial)
    {
        if (subscript is not null)
        {
            shell.Report($"`{word.Text[..shape.TargetLength]}': not a valid identifier");
            return null;
        }

        const VariableFlags Unusual = VariableFlags.NameRef | VariableFlags.ReadOnly;
        if (isPlain && shell.Variables[name]?.Has(Unusual) != true && !shell.Is(SetOptions.NeedGeneralPath))
        {
            return BindTemporarily(shell, name, value.Plan.Text(shell));
        }

        Target target = shell.Resolve(name);
        if (target is { Subscript: null, Variable: { } existing } && existing.Has(VariableFlags.ReadOnly))
        {
            shell.Report($"{name}: readonly variable");
            if (isSpecial || (shell.Is(SetOptions.ErrExit) && shell.ErrorsIgnored == 0))
            {
                throw shell.Abort(null, Fatality.Either);
            }

            return shell.Is(SetOptions.Posix) ? throw new ShellAbortException(AbortScope.Command) : null;
        }

        // Before a command a list is only text.
        string text = (list is null ? value.Plan : WordCompiler.Compile(word, WordContext.AssignedValue, shape.ValueStart)).Text(shell);
        if (shape.Appends)
        {
            text = shell.Convert(target.Variable, shell.Find(name)?.Text, text).Text;
        }
        if (shell.Is(SetOptions.XTrace))
        {
            Tracer.Assignment(shell, $"{name}=", text);
        }

        return BindTemporarily(shell, target.Subscript is null && !target.IsUnsetNameRef ? target.Name : name, text);
    }

    public static Variable BindTemporarily(Shell shell, Name name, string? text)
    {
        Variable variable = shell.Variables.BindInnermost(name);
        variable.Set(text);
        variable.Flags |= VariableFlags.Temporary | VariableFlags.Exported;
        VariableEffects.Apply(shell, name);
        return variable;
    }

    /// <summary>In POSIX mode, what is left of the bindings before a special builtin stays, exported.</summary>
    public static void CloseScopeAndKeep(Shell shell, ScopeMark mark)
    {
        VariableTable variables = shell.Variables;
        List<Variable> kept = variables.Innermost().FindAll(bound => bound.Scope == variables.Scope && bound.Has(VariableFlags.Temporary));
        variables.CloseScope(mark);
        foreach (Variable bound in kept)
        {
            // `x=1 readonly x` has stored its value already.
            if (bound.Text is { } text && variables[bound.Name]?.Has(VariableFlags.ReadOnly) != true && shell.Assign(bound.Name, text))
            {
                // It also outlasts the binding of `x=1 f`.
                Variable assigned = variables.Own(variables[bound.Name]!);
                assigned.Flags |= assigned.IsLocal || assigned.Scope == 0 ? VariableFlags.Exported : VariableFlags.Lasting;
            }
        }
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private void Fail(Shell shell)
    {
        // What is assigned to FUNCNAME or GROUPS is lost in silence.
        if (!(list is null && shell.Variables[name] is { } variable && DynamicVariables.RefusesValues(variable)))
        {
            throw shell.AbortAssignment();
        }
    }

    private bool AssignInGeneral(Shell shell)
    {
        if (list is not null)
        {
            return AssignList(shell, list);
        }

        return editsItself && !shell.Is(SetOptions.XTrace) ? PlainAssignment.Edit(shell, name, value.Plan) : AssignValue(shell);
    }

    private bool AssignValue(Shell shell)
    {
        string assigned = value.Plan.Text(shell);
        if (shell.Is(SetOptions.XTrace))
        {
            Tracer.Assignment(shell, word.Text[..shape.ValueStart], assigned);
        }

        if (subscript is not null)
        {
            return PlainAssignment.SetElement(shell, name, subscript, assigned, shape.Appends);
        }

        return shape.Appends ? PlainAssignment.Append(shell, name, assigned) : shell.Assign(name, assigned);
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private bool AssignList(Shell shell, ArrayLiteral literal)
    {
        Tracer.Line(shell, word.Text);
        if (subscript is not null)
        {
            shell.ReportError($"{word.Text[..shape.TargetLength]}: cannot assign list to array member");
            return false;
        }

        if (shape.Appends && literal.LoneWord is { } lone && PlainAssignment.CanAddElement(shell, name))
        {
            string text = lone.Text(shell);
            return PlainAssignment.TryAddElement(shell, name, text)
                || ArrayValues.Of(text).AssignTo(shell, shell.Resolve(name), append: true);
        }

        Variable? before = shell.Resolve(name, shell.Variables[name], warns: false).Variable;
        ArrayValues values = literal.Expand(shell, associative: before?.Has(VariableFlags.Associative) == true);

        if (shape.Appends && values.Only is { } only && PlainAssignment.TryAddElement(shell, name, only))
        {
            return true;
        }

        // Expanding the list may have created the variable.
        return values.AssignTo(shell, shell.Resolve(name), shape.Appends);
    }
}
