using BashSemantics.Engine.Execution;
using BashSemantics.Engine.Hosting.Values;
using BashSemantics.Engine.Platform;
using BashSemantics.Engine.State;

namespace BashSemantics.Engine.Hosting.Calls;

/// <summary>The shell that one call runs in: how it is got and set up, and what the session keeps of it.</summary>
internal sealed class ShellLease
{
    private readonly Session session;
    private readonly CallRequest request;
    private readonly ShellSnapshot beforeSettings, afterSettings;
    private readonly Runtime runtime;
    private readonly string directory;
    private readonly PathStyle pathStyle;

    /// <summary>Where a session goes back to after a call that was given another directory.</summary>
    private readonly FileContext? formerDirectory;
    private readonly string[] foreignEnvironment;

    public ShellLease(Session session, CallRequest request)
    {
        this.session = session;
        this.request = request;
        request.Script.Check(session);
        IsSessionsOwn = request.Isolation == Isolation.None && session.Phase == SessionPhase.Idle;
        Shell = request.Isolation switch
        {
            Isolation.None when IsSessionsOwn => session.BeginCall(),
            Isolation.None => session.ForkTwin(),
            Isolation.Subshell when !request.Settings.HasNewEnvironment => session.ForkSubshell(),
            _ => CreateShell(),
        };
        runtime = Shell.Runtime;
        directory = Shell.WorkingDirectory;
        pathStyle = PathStyles.Of(Shell);
        formerDirectory = request.Settings.Directory is null ? null : Shell.Files.CopyDirectory();
        foreignEnvironment = Shell.ForeignEnvironment;
        beforeSettings = new ShellSnapshot(Shell);
        try
        {
            request.Settings.ApplyTo(Shell);
        }
        catch (HostException)
        {
            Release(isLost: false);
            throw;
        }

        afterSettings = new ShellSnapshot(Shell);
    }

    public Shell Shell { get; }

    public bool IsSessionsOwn { get; }

    /// <summary>The shell as the script found it, with what the host had set.</summary>
    public ShellSnapshot AtStart => afterSettings;

    /// <summary>Undoes the call's settings, and returns what has changed in the session.</summary>
    /// <param name="isLost">True if a thread is still using the shell.</param>
    public ShellChanges? Release(bool isLost)
    {
        ShellChanges? changes = null;
        if (request.Isolation == Isolation.None && !isLost)
        {
            // The host goes on to read, write and fork the shell, which must not count as killed then.
            Shell.Process.Revive();
            Shell.Process.Group = new ProcessGroup();
            UndoSettings();
            changes = beforeSettings.Changes();
        }

        formerDirectory?.Descriptors.CloseAll();
        if (IsSessionsOwn)
        {
            session.EndCall(isLost);
        }
        else if (!isLost)
        {
            Shell.Files.Descriptors.CloseAll();
            changes?.ApplyTo(session.VisibleShell);
        }

        return changes;
    }

    private void UndoSettings()
    {
        Shell.Runtime = runtime;
        Shell.Limits = runtime.Limits;
        foreach (Binding binding in request.Settings.Bindings)
        {
            var name = Name.Of(binding.Name);
            HostVariables.Adopt(Shell, beforeSettings[name]?.Scope ?? 0, name, beforeSettings[name]);
            Shell.ForeignEnvironment = foreignEnvironment;
        }

        PathStyles.Apply(Shell, pathStyle);
        if (formerDirectory is not null)
        {
            Shell.Files.ChangeDirectory(formerDirectory);
            HostDirectory.Record(Shell, directory);
        }
    }

    private Shell CreateShell()
    {
        Shell parent = session.VisibleShell;
        List<string> environment = request.Settings.TakeEnvironment(ExportedEnvironment.Of(parent));
        var process = new LogicalProcess(session.Table, new ProcessGroup());
        FileContext files = parent.Files.CopyDirectory();
        Shell shell = ShellFactory.Create(
            new Launch(["bash"], environment, files, parent.Runtime, process) { ResourceLimits = parent.ResourceLimits });
        HostDirectory.Record(shell, parent.WorkingDirectory);
        if (request.Watches.Count > 0)
        {
            InheritedFunctions.Relocate(shell.Functions, parent.Functions);
        }

        if (request.Isolation == Isolation.Subshell)
        {
            CopyUnexported(parent, shell);
        }

        return shell;
    }

    private static void CopyUnexported(Shell parent, Shell shell)
    {
        foreach (Variable variable in parent.Variables.Innermost())
        {
            if (!variable.Has(VariableFlags.Exported | VariableFlags.Dynamic) && shell.Variables[variable.Name] is null)
            {
                HostVariables.Adopt(shell, 0, variable.Name, variable);
            }
        }

        foreach (ShellFunction function in parent.Functions.All())
        {
            if (!function.Has(VariableFlags.Exported))
            {
                shell.Functions[function.Name] ??= function;
            }
        }
    }
}
