using BashSemantics.Calls;
using BashSemantics.Engine.Hosting.Calls;
using BashSemantics.Engine.Hosting.Values;
using BashSemantics.Engine.Text;
using BashSemantics.Sessions;

namespace BashSemantics.Import;

/// <summary>A PowerShell command that stands for a bash function or alias.</summary>
/// <param name="BashName">A byte string.</param>
internal sealed record FunctionCommand(string CommandName, string BashName, FunctionView? Function)
{
    public bool IsAlias => Function is null;

    public string Help => field ??= ByteString.ToUnicode(Function?.Comment ?? "");

    public static FunctionCommand For(FunctionView function, string prefix) =>
        new(prefix + ByteString.ToUnicode(function.Name), function.Name, function);

    public static FunctionCommand ForAlias(string name, string prefix) => new(prefix + ByteString.ToUnicode(name), name, Function: null);

    public Script ToScript() => IsAlias ? new AliasScript(BashName) : new FunctionScript(BashName);
}

/// <summary>A dynamic module of such commands. No name or comment becomes code: a command's body holds only its number.</summary>
[System.Diagnostics.CodeAnalysis.SuppressMessage("Design", "CA1001", Justification = "The help file goes when PowerShell removes the module.")]
internal sealed class FunctionModule(string name, BashSession session, List<FunctionCommand> commands) : IStep
{
    /// <summary>It has no parameters, so that <c>-v</c> is an argument and not <c>-Verbose</c>.</summary>
    private const string Body = """
        begin { $call = $module.Begin(INDEX, $ExecutionContext) }
        process { if ($call.Offer($_)) { & $step $call; $call.StopInputIfOver() } }
        end { & $step $call.End() }
        clean { $call.Dispose() }
        """;

    private const string Load = """
        Microsoft.PowerShell.Core\New-Module -Name $args[0] -ScriptBlock $args[1] -ArgumentList $args[2], $args[3] -Function @() |
            Microsoft.PowerShell.Core\Import-Module -Scope $args[4] -DisableNameChecking -PassThru -Verbose:$false
        """;

    /// <summary>With its own list of exports, the module obeys <c>-Function @()</c> and stays out of the caller's scope.</summary>
    private const string Fill = @"& $args[0] $args[1]; Microsoft.PowerShell.Core\Export-ModuleMember -Function * -Verbose:$false";

    private const string Unload = @"Microsoft.PowerShell.Core\Remove-Module -ModuleInfo $args[0] -Force -WhatIf:$false -Confirm:$false";

    private HelpFile? help;

    public string Name { get; } = name;

    public BashSession Session { get; } = session;

    public List<FunctionCommand> Commands { get; } = commands;

    /// <summary>The cmdlet in whose caller's scope the commands belong; null for the global scope.</summary>
    public PSCmdlet? LocalTo { get; init; }

    /// <summary>Runs when the user removes the module, or imports its script again.</summary>
    public Action? OnEnd { get; set; }

    public PSModuleInfo? Info { get; private set; }

    public bool IsLoaded { get; private set; }

    public void Import()
    {
        help = HelpFile.Write(Commands);
        object[] arguments = [Name, ScriptBlock.Create(Fill), StepCommand.Describe(), this, LocalTo is null ? "Global" : "Local"];
        if (LocalTo is null)
        {
            Session.Owner.Modules.Hidden.Save(this);
        }

        Info = (PSModuleInfo)(LocalTo is null
            ? ScriptBlock.Create(Load).Invoke(arguments)
            : LocalTo.InvokeCommand.InvokeScript(useLocalScope: false, ScriptBlock.Create(Load), input: null, arguments))[0].BaseObject;
        Info.OnRemove = Info.NewBoundScriptBlock(ScriptBlock.Create("$module.NoteRemoval()"));
        IsLoaded = true;
    }

    public void Remove()
    {
        if (IsLoaded)
        {
            IsLoaded = false;
            ScriptBlock.Create(Unload).Invoke(Info);
        }
    }

    public void NoteRemoval()
    {
        bool isByUser = IsLoaded;
        IsLoaded = false;
        help?.Dispose();
        ModuleState.Current.Modules.Hidden.Restore(this, inBashToo: isByUser);
        OnEnd?.Invoke();
    }

    /// <summary>The commands' bodies call this.</summary>
    public ImportedCall Begin(int index, EngineIntrinsics engine) => new(Session, Commands[index], engine);

    /// <summary>Fills the new module.</summary>
    void IStep.Run(StepCommand cmdlet)
    {
        SessionState state = cmdlet.SessionState;
        state.PSVariable.Set("script:module", this);
        state.PSVariable.Set("script:step", StepCommand.Describe());
        state.PSVariable.Set("script:WhatIfPreference", false);
        for (int i = 0; i < Commands.Count; i++)
        {
            string helpLink = help is null || Commands[i].Help.Length == 0 ? "" : $"\n# .EXTERNALHELP {help.Path.ReplaceLineEndings("")}\n";
            var body = ScriptBlock.Create(Body.Replace("INDEX", Integers.ToText(i), StringComparison.Ordinal) + helpLink);
            state.InvokeProvider.Item.Set(
                [$"Function::script:{Commands[i].CommandName}"], state.Module.NewBoundScriptBlock(body), force: true, literalPath: true);
        }
    }
}
