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
        var plan = new CallPlan(System.IO.Path.GetFileName(file), new SourceBody(path), CallPlace.Session, settings)
        {
            DefinesCommands = false,
        };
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
        if (Prefix.Length == 0)
        {
            modules.Drop(session, [.. functions.ConvertAll(function => function.Name.Text)]);
        }

        var names = new CommandNames(NoClobber);
        var sources = new SourceFiles(visit.Shell, Encoding);
        List<FunctionCommand> commands = functions.ConvertAll(function => FunctionCommand.For(function, Prefix, sources));
        var module = new FunctionModule(ModuleName(file), session, commands.FindAll(command => names.Admit(command.CommandName)));
        modules.Import(key, module);
        modules.Follow(session, changes, names);
        names.Warnings.ForEach(WriteWarning);
        if (PassThru)
        {
            WriteObject(module.Info);
        }
    }

    private static string ModuleName(string file) =>
        System.IO.Path.GetFileNameWithoutExtension(file) is { Length: > 0 } name ? name : System.IO.Path.GetFileName(file);
}
