using System.Runtime.CompilerServices;
using BashSemantics.Engine.Expansion;
using BashSemantics.Engine.State;
using BashSemantics.Engine.Syntax;

namespace BashSemantics.Engine.Execution;

/// <summary>Expands a simple command's words, sets up its assignments and redirections, and hands it to what its name means.</summary>
internal sealed class SimpleCommandNode : LeafNode
{
    private readonly SimpleCommand syntax;
    private readonly AssignmentPlan[] assignments;
    private readonly Redirector? redirector;
    private readonly WordList words;
    private readonly Shortcut? shortcut;

    /// <summary>Runs after the assignments and redirections, which will do only where the words have nothing to expand.</summary>
    private readonly Shortcut? lateShortcut;

    /// <summary>The command's name and its builtin, where the name is written out.</summary>
    private readonly Name? name;
    private readonly Builtin? builtin;
    /// <summary>In POSIX mode <c>command export x=$y</c> does not split either.</summary>
    private readonly bool declares, declaresInPosixMode;

    private readonly bool entersPosixMode;
    private DeclarationWords? declaration;

    public SimpleCommandNode(SimpleCommand syntax, IBuiltinCatalog builtins)
        : base(syntax)
    {
        this.syntax = syntax;
        assignments = AssignmentPlan.Compile(syntax.Assignments);
        entersPosixMode = Array.Exists(assignments, assignment => assignment.Name.Text == "POSIXLY_CORRECT");
        redirector = syntax.Redirections.Length > 0 ? new Redirector(syntax.Redirections) : null;
        if (syntax.Words is [Word first, ..] && WordCompiler.Argument(first) is { IsOneField: true, Constant: { } text })
        {
            name = Name.Of(text);
            builtin = builtins.Find(text);
            declares = builtin is DeclaringBuiltin && text == first.Text;
            declaresInPosixMode = builtin?.IsPrefix == true && DeclaresAfterPrefixes(syntax.Words, builtins);
        }

        words = new WordList(declares ? [] : WordCompiler.Arguments(syntax.Words));
        if (assignments.Length == 0 && redirector is null)
        {
            shortcut = builtin?.Specialize(syntax.Words.AsSpan(1), declares ? [] : words.Plans[1..]);
        }
        else if (!declares && words.IsConstant)
        {
            lateShortcut = builtin?.Specialize(syntax.Words.AsSpan(1), words.Plans[1..]);
        }
    }

    public bool MayRunProgram => builtin is null || builtin.MayReplaceShell;

    public override int Run(Shell shell) => RunLeaf(shell);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    protected override int Execute(Shell shell)
    {
        if (shortcut is not null && shell.Functions[name!] is null && shortcut.TryRun(shell) is not Shortcut.Declined and int status)
        {
            return status;
        }

        return ExpandAndRun(shell);
    }

    protected override int ExecuteInGeneral(Shell shell)
    {
        if (!shell.Is(SetOptions.Keyword) || !Array.Exists(syntax.Words, IsAssignment))
        {
            return ExpandAndRun(shell);
        }

        // Under `set -k` an assignment counts wherever it stands.
        SimpleCommand reordered = syntax with
        {
            Assignments = [.. syntax.Assignments, .. Array.FindAll(syntax.Words, IsAssignment)],
            Words = Array.FindAll(syntax.Words, word => !IsAssignment(word)),
        };
        return new SimpleCommandNode(reordered, shell.Runtime.Builtins).ExpandAndRun(shell);
    }

    private static bool DeclaresAfterPrefixes(Word[] words, IBuiltinCatalog builtins) =>
        Array.Find(words, word => builtins.Find(word.Text)?.IsPrefix != true) is { } named && builtins.Find(named.Text) is DeclaringBuiltin;

    private static bool IsAssignment(Word word) => AssignmentShape.TryRead(word.Text, out _);

    private int ExpandAndRun(Shell shell)
    {
        shell.SubstitutionStatus = Status.Success;
        ArraySegment<string> fields = declares || (declaresInPosixMode && shell.Is(SetOptions.Posix))
            ? (declaration ??= new DeclarationWords(syntax.Words, shell.Runtime.Builtins)).Expand(shell)
            : words.Expand(shell);
        if (fields.Count == 0)
        {
            return RunWithoutCommand(shell);
        }

        shell.Observer?.OnWords(shell, fields);
        var call = new CommandCall(fields, IsFinal: shell.FinalCommand == this);
        CommandTarget target = name is null || shell.Is(SetOptions.DisabledBuiltins | SetOptions.Posix | SetOptions.Intercepted)
            ? CommandTarget.Find(shell, fields[0])
            : new CommandTarget(shell.Functions[name], builtin);
        int status = assignments.Length > 0 ? RunWithAssignments(shell, target, call) : TraceAndRun(shell, target, call);
        shell.LastArgument = fields[^1];
        return status;
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private int RunWithoutCommand(Shell shell)
    {
        foreach (AssignmentPlan assignment in assignments)
        {
            assignment.Run(shell);
        }

        shell.ClearLastArgument();
        SavedDescriptors? saved = redirector?.Apply(shell, forProgram: redirector.ChoosesDescriptor);
        saved?.Restore(shell);
        return redirector is not null && saved is null ? Status.Failure : shell.SubstitutionStatus;
    }

    private int RunWithAssignments(Shell shell, CommandTarget target, in CommandCall call)
    {
        // `POSIXLY_CORRECT=1 command` leaves the options that the mode implies as they were.
        PosixOptions? implied = entersPosixMode && !shell.Is(SetOptions.Posix) ? new PosixOptions(shell) : null;
        bool lasts = (entersPosixMode || shell.Is(SetOptions.Posix)) && target is { Function: null, Builtin.IsSpecial: true };
        ScopeMark mark = shell.Variables.OpenScope();
        try
        {
            Variable?[]? bound = redirector is null ? null : new Variable[assignments.Length];
            for (int i = 0; i < assignments.Length; i++)
            {
                Variable? variable = assignments[i].BindTemporarily(shell, lasts);
                bound?[i] = variable;
            }

            if (bound is not null)
            {
                // In `x=1 cat <<< $x` the redirection sees the old x, so the bindings are made again after it.
                shell.Variables.CloseScope(mark);
                mark = shell.Variables.OpenScope();
            }

            return TraceAndRun(shell, target, call with { HasScope = true }, bound);
        }
        finally
        {
            if (lasts)
            {
                AssignmentPlan.CloseScopeAndKeep(shell, mark);
            }
            else
            {
                shell.Variables.CloseScope(mark);
                implied?.Restore(shell);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int TraceAndRun(Shell shell, CommandTarget target, in CommandCall call, Variable?[]? bindings = null)
    {
        if (shell.Is(SetOptions.XTrace))
        {
            Tracer.Command(shell, call.Words);
        }

        return redirector is null ? RunTarget(shell, target, call) : RunRedirected(shell, target, call, bindings);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int RunTarget(Shell shell, CommandTarget target, in CommandCall call)
    {
        bool mayCutShort = lateShortcut is not null && target.Function is null && !call.IsFinal && !shell.Is(SetOptions.NeedGeneralPath);
        return mayCutShort && lateShortcut!.TryRun(shell) is not Shortcut.Declined and int status ? status : target.Run(shell, call);
    }

    private int RunRedirected(Shell shell, CommandTarget target, in CommandCall call, Variable?[]? bindings)
    {
        shell.CommandName = call.Words[0];
        SavedDescriptors? saved = redirector!.Apply(shell, forProgram: target.IsProgram);
        shell.CommandName = null;
        if (saved is null)
        {
            bool isFatal = target.Builtin?.IsSpecial == true && shell.Is(SetOptions.Posix) && !shell.IsInteractive;
            return isFatal ? TrapRunner.ExitInPlace(shell, Status.Failure) : Status.Failure;
        }

        bool unwound = shell.UnwindsOnFailure;
        shell.UnwindsOnFailure = true;
        try
        {
            foreach (Variable? binding in bindings ?? [])
            {
                if (binding is not null)
                {
                    AssignmentPlan.BindTemporarily(shell, binding.Name, binding.Text);
                }
            }

            if (call.IsFinal && (target.IsProgram || shell.KeepsFinalRedirections))
            {
                // Nothing will need the old descriptors, and a reader may be waiting for one to close.
                saved.Discard();
            }

            shell.KeepsRedirections = false;
            return RunTarget(shell, target, call);
        }
        finally
        {
            shell.UnwindsOnFailure = unwound;
            if (shell.KeepsRedirections && target is { Function: null, Builtin.MayReplaceShell: true })
            {
                saved.Discard();
            }

            saved.Restore(shell);
        }
    }
}
