using System.Text;
using BashSemantics.Calls;
using BashSemantics.Engine.Hosting;
using BashSemantics.Engine.State;
using BashSemantics.Engine.Text;
using BashSemantics.Import;
using BashSemantics.Sessions;
using BashSemantics.Values;

namespace BashSemantics.Commands;

[Cmdlet(VerbsData.Import, "BashScript", DefaultParameterSetName = nameof(Path))]
[OutputType(typeof(PSModuleInfo), typeof(string))]
public sealed class ImportBashScriptCommand : CallCmdlet
{
    [Parameter(Mandatory = true, Position = 0, ValueFromPipeline = true, ParameterSetName = nameof(Path))]
    [SupportsWildcards]
    public string[]? Path { get; set; }

    [Parameter(Mandatory = true, ValueFromPipelineByPropertyName = true, ParameterSetName = nameof(LiteralPath))]
    [Alias("PSPath", "LP")]
    public string[]? LiteralPath { get; set; }

    [Parameter(ValueFromRemainingArguments = true)]
    [Alias("Args")]
    public object?[]? ArgumentList { get; set; }

    [Parameter]
    [SupportsWildcards]
    public string[]? Function { get; set; }

    [Parameter]
    public SwitchParameter ExportedOnly { get; set; }

    [Parameter]
    [ValidateNotNull]
    public string Prefix { get; set; } = "";

    [Parameter]
    public SwitchParameter NoClobber { get; set; }

    [Parameter]
    public SwitchParameter PassThru { get; set; }

    [Parameter]
    [ToEncoding]
    public Encoding? Encoding { get; set; }

    [Parameter]
    public SwitchParameter StrictText { get; set; }

    [Parameter]
    [ValidateNotNull]
    [ToSession]
    [ArgumentCompleter(typeof(SessionCompleter))]
    public BashSession? Session { get; set; }

    private protected override void Process()
    {
        foreach (string path in LiteralPath ?? Path!)
        {
            HostPaths.FindFiles(SessionState, path, isLiteral: LiteralPath is not null).ForEach(Import);
        }
    }

    private void Import(string file)
    {
        BashSession session = Session ?? ModuleState.Current.Default;
        using BashSession.Visit visit = session.Enter(Cancellation);
        string path = HostPaths.ToShell(file), key = $"{Prefix}\0{file}";
        var settings = new ShellSettings { Encoding = Encoding, IsStrictText = StrictText ? true : null };
        var plan = new CallPlan(System.IO.Path.GetFileName(file), new SourceBody(path), CallPlace.Session, settings) { DefinesCommands = false };
        plan.SetArguments(ArgumentList);
        Start(session, plan).Finish(this);

        // A file that guards against being sourced twice defines nothing the second time.
        ShellChanges changes = Pump!.Changes!;
        List<ShellFunction> functions = FunctionModules.Defined(changes) is [_, ..] defined
            ? defined
            : visit.Shell.Functions.Sorted().FindAll(function => function.Source == path);
        functions = Select(functions, function => ByteString.ToUnicode(function.Name.Text), Function, "function")
            .FindAll(function => !ExportedOnly || visit.Shell.Functions[function.Name]!.Has(VariableFlags.Exported));

        FunctionModules modules = ModuleState.Current.Modules;
        modules.Remove(key);
        List<string> declined = [];
        List<FunctionCommand> commands = [];
        HashSet<string> taken = new(StringComparer.OrdinalIgnoreCase);
        var sources = new SourceFiles(visit.Shell, Encoding);
        foreach (ShellFunction function in functions)
        {
            string name = Prefix + ByteString.ToUnicode(function.Name.Text);
            if (Prefix.Length == 0)
            {
                modules.Drop(session, function.Name.Text, onlyExports: true);
            }

            if (MayDefine(name, taken))
            {
                commands.Add(new FunctionCommand(name, function.Name.Text, sources.CommentAbove(function)));
            }
            else
            {
                declined.Add(function.Name.Text);
            }
        }

        var module = new FunctionModule(ModuleName(file), session, commands);
        modules.Import(key, module);
        modules.Follow(session, changes, declined);
        if (PassThru)
        {
            WriteObject(module.Info);
        }
    }

    private static string ModuleName(string file) =>
        System.IO.Path.GetFileNameWithoutExtension(file) is { Length: > 0 } name ? name : System.IO.Path.GetFileName(file);

    private bool MayDefine(string name, HashSet<string> taken)
    {
        if (!taken.Add(name))
        {
            WriteWarning($"PowerShell cannot tell '{name}' from another function whose name differs only in case. Call it with Invoke-BashFunction.");
            return false;
        }

        if (FunctionModules.FindRival(ModuleState.Current.Global, name) is not { } rival)
        {
            return true;
        }

        string kind = rival.CommandType.ToString().ToLowerInvariant();
        if (NoClobber)
        {
            WriteVerbose($"The bash function '{name}' is skipped: the {kind} '{rival.Name}' has that name.");
        }
        else
        {
            WriteWarning($"The bash function '{name}' {(rival is AliasInfo ? "is hidden by" : "hides")} the {kind} '{rival.Name}'. "
                + "Use -Prefix to rename it, or -NoClobber to skip it.");
        }

        return !NoClobber;
    }
}
