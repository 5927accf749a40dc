using System.Management.Automation.Runspaces;
using System.Runtime.CompilerServices;
using BashSemantics.Engine.Hosting;
using BashSemantics.Engine.Hosting.Watches;
using BashSemantics.Import;
using BashSemantics.Watches;

namespace BashSemantics.Sessions;

/// <summary>All that the module keeps, which is per runspace.</summary>
internal sealed class ModuleState
{
    public const string DefaultName = "Default";

    private static readonly ConditionalWeakTable<Runspace, ModuleState> States = [];
    private readonly Runspace runspace;
    private readonly List<BashSession> sessions = [];
    private readonly Dictionary<string, ScriptBlock> scripts = [];
    private BashSession? defaultSession, completionSession;
    private Breakpoints? breakpoints;
    private (PSDriveInfo? Drive, string PathOnDrive, string Location) resolved;
    private int lastId;
    private bool hasViews;

    private ModuleState(Runspace runspace)
    {
        this.runspace = runspace;
        runspace.StateChanged += OnStateChanged;
    }

    public static ModuleState Current
    {
        get
        {
            if (!States.TryGetValue(Runspace.DefaultRunspace, out ModuleState? state))
            {
                state = new ModuleState(Runspace.DefaultRunspace);
                States.Add(Runspace.DefaultRunspace, state);
            }

            return state;
        }
    }

    /// <summary>Who holds a session's gate: a runspace may change threads between commands.</summary>
    public static object CurrentUser => (object?)Runspace.DefaultRunspace ?? Thread.CurrentThread;

    public bool IsCurrent => Runspace.DefaultRunspace == runspace;

    /// <summary>The global state, for the location.</summary>
    public SessionState Global => field ??= new PSModuleInfo(linkToGlobal: true).SessionState;

    public FunctionModules Modules => field ??= new FunctionModules();

    /// <summary>How many registered commands are running inside one another.</summary>
    public int CommandDepth { get; set; }

    public object? LastExitCode
    {
        get => Global.PSVariable.GetValue("global:LASTEXITCODE");
        set => Global.PSVariable.Set("global:LASTEXITCODE", value);
    }

    public BashSession Default => defaultSession is { IsRemoved: false } ? defaultSession : defaultSession = CreateDefault();

    /// <summary>The session of a cmdlet that is given none.</summary>
    public BashSession Implied => breakpoints?.Paused ?? Default;

    /// <summary>Where <c>Import-BashCompletion</c> loads its scripts.</summary>
    public BashSession Completions => completionSession ??=
        new(this, "Completions", host => Session.Create(host, new ShellSettings(), LinkKind.Follows), isListed: false);

    public Breakpoints Breakpoints => breakpoints ??= new Breakpoints(this);

    /// <summary>What looks inside a call that starts now.</summary>
    public Watch[] Watches =>
        breakpoints is { All.Count: > 0, Paused: null } ? [breakpoints.Debugger, .. WatchScope.Current] : WatchScope.Current;

    public List<BashSession> Sessions => sessions.FindAll(session => !session.IsRemoved);

    /// <summary>To resolve a location PowerShell reads the table of mounts, which takes longer than a whole call.</summary>
    public string Location
    {
        get
        {
            PSDriveInfo? drive = Global.Drive.Current;
            if (drive?.Provider.Name != "FileSystem")
            {
                return ResolveLocation();
            }

            if (!ReferenceEquals(drive, resolved.Drive) || drive.CurrentLocation != resolved.PathOnDrive)
            {
                resolved = (drive, drive.CurrentLocation, ResolveLocation());
            }

            return resolved.Location;
        }
    }

    public void SetLocation(string path) => Global.Path.SetLocation(WildcardPattern.Escape(path));

    /// <summary>One of the module's own scripts, parsed once.</summary>
    public ScriptBlock Script(string text)
    {
        if (!scripts.TryGetValue(text, out ScriptBlock? script))
        {
            scripts[text] = script = ScriptBlock.Create(text);
        }

        return script;
    }

    /// <summary>Returns the session's id.</summary>
    public int Add(BashSession session)
    {
        sessions.RemoveAll(other => other.IsRemoved);
        sessions.Add(session);
        return ++lastId;
    }

    /// <summary>Loading the table views takes longer than all the rest of an import, so it waits for an object that has one.</summary>
    public void LoadViews()
    {
        if (!hasViews)
        {
            hasViews = true;
            TableViews.Load();
        }
    }

    private string ResolveLocation() => HostPath.ToShell(Global.Path.CurrentFileSystemLocation.ProviderPath);

    private BashSession CreateDefault() =>
        new(this, DefaultName, host => Session.Create(host, new ShellSettings(), LinkKind.BothWays)) { IsDefault = true };

    private void OnStateChanged(object? sender, RunspaceStateEventArgs change)
    {
        if (change.RunspaceStateInfo.State is RunspaceState.Closed or RunspaceState.Broken)
        {
            Sessions.ForEach(session => session.Engine.CloseUnattended());
            completionSession?.Engine.CloseUnattended();
        }
    }
}
