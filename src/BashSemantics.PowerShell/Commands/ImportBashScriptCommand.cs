using System.Text;
using BashSemantics.Calls;
using BashSemantics.Engine.Hosting;
using BashSemantics.Engine.Hosting.Calls;
using BashSemantics.Engine.Hosting.Values;
using BashSemantics.Engine.Text;
using BashSemantics.Import;
using BashSemantics.Sessions;
using BashSemantics.Values;

namespace BashSemantics.Commands;

[Cmdlet(VerbsData.Import, "BashScript", DefaultParameterSetName = nameof(Path), SupportsShouldProcess = true)]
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
    public SwitchParameter ThrowOnError { get; set; }

    [Parameter]
    [ValidateNotNull]
    [ToSession]
    [ArgumentCompleter(typeof(SessionCompleter))]
    public BashSession? Session { get; set; }

    private protected override string[] ScriptParameters => [nameof(Path), nameof(LiteralPath)];

    private protected override void Process()
    {
        foreach (string path in LiteralPath ?? Path!)
        {
            ScriptPaths.FindFiles(SessionState, path, isLiteral: LiteralPath is not null).FindAll(IsWanted).ForEach(Import);
        }
    }

    /// <summary>As with <c>Import-Module</c>, a script that is run with <c>-WhatIf</c> still gets its commands.</summary>
    private bool IsWanted(string file) =>
        !(MyInvocation.BoundParameters.ContainsKey("WhatIf") || MyInvocation.BoundParameters.ContainsKey("Confirm"))
        || ShouldProcess(file, "Source");

    private void Import(string file)
    {
        BashSession session = Session ?? ModuleState.Current.Default;
        using SessionAccess access = session.Open(Cancellation);
        string path = HostPath.ToShell(file), key = $"{Prefix}\0{file}";
        var settings = new ShellSettings { Encoding = Encoding, IsStrictText = StrictText ? true : null };
        var request = new CallRequest(new SourcedScript(path), Isolation.None, settings) { DescribesChanges = true, AnnouncesFunctions = false };
        var options = new CallOptions(System.IO.Path.GetFileName(file), request, Surroundings) { ThrowsOnError = ThrowOnError };
        options.SetArguments(TypedArguments ?? (IEnumerable<object?>?)ArgumentList);
        CallResult result = Start(session, options).Finish(this);
        IReadOnlyList<FunctionChange> changes = result.Functions;

        // A file that guards against being sourced twice defines nothing the second time.
        List<FunctionView> functions = FunctionChange.Definitions(changes) is [_, ..] defined
            ? defined
            : access.Functions(Encoding).FindAll(function => function.Source == path);
        functions = Select(functions, function => ByteString.ToUnicode(function.Name), Function, "function")
            .FindAll(function => !ExportedOnly || function.IsExported);

        FunctionModules modules = ModuleState.Current.Modules;
        modules.Remove(key);
        if (Prefix.Length == 0)
        {
            modules.Drop(session, [.. functions.ConvertAll(function => function.Name)]);
        }

        var names = new CommandNames(NoClobber);
        List<FunctionCommand> commands = functions.ConvertAll(function => FunctionCommand.For(function, Prefix));
        var module = new FunctionModule(ModuleName(file), session, commands.FindAll(command => names.Admit(command.CommandName)));
        modules.Import(key, module);
        modules.Follow(session, changes, names);
        names.Warnings.ForEach(WriteWarning);
        if (PassThru)
        {
            WriteObject(module.Info);
        }

        if (result.Culprit is { SyntaxProblem: { } problem } place)
        {
            WriteError(Errors.Syntax(new BashSyntaxError(place.File is null ? null : HostPath.ToHost(place.File), problem)));
        }
    }

    private static string ModuleName(string file) =>
        System.IO.Path.GetFileNameWithoutExtension(file) is { Length: > 0 } name ? name : System.IO.Path.GetFileName(file);
}
