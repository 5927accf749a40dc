using BashSemantics.Engine.Execution;
using BashSemantics.Engine.Hosting.Values;
using BashSemantics.Engine.State;

namespace BashSemantics.Engine.Hosting;

/// <summary>
/// A session while the host has it to itself. Nothing here evaluates a name or a value. Disposing publishes the edits, and lets the
/// next user in. All text is byte strings.
/// </summary>
internal sealed class SessionAccess(Session session, SessionGate gate) : IDisposable
{
    private ShellSnapshot? beforeEdits;
    private bool isDisposed;

    public bool HasExitTrap => Shell.Traps[TrapTable.Exit] is { Length: > 0 };

    public List<string> VariableNames => Shell.Variables.Sorted().ConvertAll(variable => variable.Name.Text);

    /// <summary>Those of <see cref="VariableNames"/> that are neither the shell's own nor as the environment gave them.</summary>
    public List<string> NamesSetSinceStart => VariableNames.FindAll(name => !session.IsInherited(name));

    private Shell Shell => session.VisibleShell;

    private Shell ShellToEdit
    {
        get
        {
            beforeEdits ??= new ShellSnapshot(Shell);
            return Shell;
        }
    }

    public bool IsBuiltin(string name) => Shell.FindBuiltin(name) is not null;

    public VariableView? FindVariable(string name) => Name.Find(name) is { } known ? VariableView.Of(Shell, known) : null;

    /// <exception cref="HostException">The variable is readonly.</exception>
    public void CheckWritable(string name) => HostVariables.CheckWritable(Shell, HostVariables.CheckName(name));

    /// <summary>Assigns through namerefs and adds the attributes. An unset value unsets the variable.</summary>
    public void SetVariable(string name, ShellValue value, VariableAttributes added = default) =>
        HostVariables.Write(ShellToEdit, HostVariables.CheckName(name), value, (VariableFlags)added);

    /// <param name="value">Null removes the element.</param>
    public void SetElement(string name, string key, string? value) =>
        HostVariables.WriteElement(ShellToEdit, HostVariables.CheckName(name), key, value);

    /// <summary>Null if there is no such element.</summary>
    public VariableView? FindElement(string name, string key) =>
        Name.Find(name) is { } known ? VariableView.OfElement(Shell, known, key) : null;

    /// <summary>Keeps the value.</summary>
    public void AddAttributes(string name, VariableAttributes added) =>
        HostVariables.Declare(ShellToEdit, HostVariables.CheckName(name), (VariableFlags)added);

    public void RemoveAttributes(string name, VariableAttributes removed) =>
        HostVariables.Undeclare(ShellToEdit, HostVariables.CheckName(name), (VariableFlags)removed);

    public void SetNameRef(string name, string target, VariableAttributes added) =>
        HostVariables.Point(ShellToEdit, HostVariables.CheckName(name), target, (VariableFlags)added);

    public void RemoveVariable(string name) => HostVariables.Remove(ShellToEdit, HostVariables.CheckName(name));

    /// <summary>In the order of their names.</summary>
    /// <param name="encoding">Of their files, where it is not the session's.</param>
    public List<FunctionView> Functions(System.Text.Encoding? encoding = null)
    {
        var sources = new SourceFiles(Shell, encoding);
        return Shell.Functions.Sorted().ConvertAll(function => new FunctionView(function, sources));
    }

    /// <summary>Puts an earlier definition back, unless the current one is readonly or has been replaced itself.</summary>
    public void ReplaceFunction(FunctionView current, FunctionView earlier)
    {
        if (Shell.Functions[earlier.Function.Name] is { } now && now.Body == current.Function.Body && !now.Has(VariableFlags.ReadOnly))
        {
            Shell.Functions[now.Name] = earlier.Function with { Flags = now.Flags };
        }
    }

    public void RemoveFunction(string name)
    {
        if (Shell.Functions.Find(name) is not { } function)
        {
            return;
        }

        if (function.Has(VariableFlags.ReadOnly))
        {
            throw new HostException(HostError.ReadOnly, $"The bash function '{name}' is readonly.");
        }

        ShellToEdit.Functions[function.Name] = null;
    }

    public void Dispose()
    {
        if (isDisposed)
        {
            return;
        }

        isDisposed = true;
        try
        {
            PublishEdits();
        }
        finally
        {
            gate.Exit();
        }
    }

    public void PublishEdits()
    {
        if (beforeEdits?.Changes() is { } changes)
        {
            beforeEdits = null;
            session.Publish(changes);
        }
    }
}
