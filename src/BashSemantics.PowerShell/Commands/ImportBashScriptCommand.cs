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
    private const string TextModuleName = "BashText", LocalScope = "Local";
    private readonly List<string> pipedLines = [];

    [Parameter(Mandatory = true, Position = 0, ValueFromPipeline = true, ParameterSetName = nameof(Path))]
    [AllowEmptyString]
    [SupportsWildcards]
    public string[]? Path { get; set; }

    [Parameter(Mandatory = true, ValueFromPipelineByPropertyName = true, ParameterSetName = nameof(LiteralPath))]
    [Alias("PSPath", "LP")]
    public string[]? LiteralPath { get; set; }

    [Parameter(Mandatory = true, ParameterSetName = nameof(Command))]
    [AllowEmptyString]
    public string? Command { get; set; }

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
    public SwitchParameter Alias { get; set; }

    [Parameter]
    public SwitchParameter ExportAll { get; set; }

    [Parameter]
    public SwitchParameter Isolated { get; set; }

    [Parameter]
    [ValidateSet("Global", LocalScope)]
    public string Scope { get; set; } = "Global";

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

    private protected override string[] ScriptParameters => [nameof(Path), nameof(LiteralPath), nameof(Command)];

    private bool IsLocal => Scope.Equals(LocalScope, StringComparison.OrdinalIgnoreCase);

    private protected override void Process()
    {
        if (Isolated && Session is not null)
        {
            throw Errors.Invalid("-Isolated gives the script a session of its own, so -Session cannot be given with it.");
        }

        if (Command is not null)
        {
            ImportText(Command);
        }

        foreach (string path in LiteralPath ?? Path ?? [])
        {
            if (MyInvocation.ExpectingInput && LiteralPath is null && (pipedLines.Count > 0 || !ScriptPaths.LooksLikePath(SessionState, path)))
            {
                pipedLines.Add(path);
                continue;
            }

            foreach (string file in ScriptPaths.FindFiles(SessionState, path, isLiteral: LiteralPath is not null))
            {
                Import(ModuleName(file), file, new SourcedScript(HostPath.ToShell(file)));
            }
        }
    }

    private protected override void End()
    {
        if (pipedLines.Count > 0)
        {
            ImportText(string.Join('\n', pipedLines));
        }
    }

    private static string ModuleName(string file) =>
        System.IO.Path.GetFileNameWithoutExtension(file) is { Length: > 0 } name ? name : System.IO.Path.GetFileName(file);

    private static void EndSession(BashSession session) => ModuleState.Current.Script("& $args[0] $args[1] -WhatIf:$false -Confirm:$false | Out-Host")
        .Invoke(new CmdletInfo("Remove-BashSession", typeof(RemoveBashSessionCommand)), session);

    private void ImportText(string text) => Import(TextModuleName, text, new TextScript(ByteString.FromUnicode(text)));

    /// <param name="origin">The file's path, or the text.</param>
    private void Import(string name, string origin, Script script)
    {
        // As with Import-Module, a script that is run with -WhatIf still gets its commands.
        bool asks = MyInvocation.BoundParameters.ContainsKey("WhatIf") || MyInvocation.BoundParameters.ContainsKey("Confirm");
        if (asks && !ShouldProcess(Secrets.Mask(origin), "Source"))
        {
            return;
        }

        ModuleState state = ModuleState.Current;
        object key = (Prefix, origin, IsLocal ? SessionState.Module?.Path ?? LocalScope : null);
        if (!Isolated)
        {
            Import(name, key, Session ?? state.Default, script, origin);
            return;
        }

        state.Modules.Remove(key);
        var own = new BashSession(state, name, host => Engine.Hosting.Session.Create(host, new ShellSettings(), LinkKind.BothWays));
        try
        {
            Import(name, key, own, script, origin);
        }
        finally
        {
            if (state.Modules.Loaded(key) is null)
            {
                Call?.Dispose();
                own.Engine.CloseUnattended();
            }
        }
    }

    private void Import(string name, object key, BashSession session, Script script, string origin)
    {
        using SessionAccess access = session.Open(Cancellation);
        CallResult result = Source(session, script, script is SourcedScript ? System.IO.Path.GetFileName(origin) : "bash");

        // A file that guards against being sourced twice defines nothing the second time.
        List<FunctionView> functions = FunctionChange.Definitions(result.Functions);
        if (functions.Count == 0 && script is SourcedScript && HostPath.ToShell(origin) is var path)
        {
            functions = access.Functions(Encoding).FindAll(function => function.Source == path);
        }

        functions = Select(functions, function => ByteString.ToUnicode(function.Name), Function, "function")
            .FindAll(function => !ExportedOnly || function.IsExported);
        IReadOnlyList<string> aliases = Alias ? result.Aliases : [];
        bool hasCommands = functions.Count + aliases.Count + result.Completions.Count > 0;
        if (hasCommands && !FunctionModules.CanDefineCommands)
        {
            WriteError(Errors.From(Errors.Invalid(
                "The script was sourced, but under Constrained Language Mode its functions cannot become commands. "
                + "Call them with Invoke-BashFunction.")));
        }
        else if (FunctionModules.CanDefineCommands && (hasCommands || script is SourcedScript || PassThru || Isolated))
        {
            var library = new Library(name, key, session, result)
            {
                Prefix = Prefix,
                Names = new CommandNames(NoClobber),
                LocalTo = IsLocal ? this : null,
                OnEnd = Isolated ? () => EndSession(session) : null,
            };
            FunctionModule module = library.Import(functions, aliases);
            library.Names.Warnings.ForEach(WriteWarning);
            if (PassThru)
            {
                WriteObject(module.Info);
            }
        }
        else
        {
            session.Owner.Modules.Follow(session, result.Functions, new CommandNames());
        }

        if (result.Culprit is { SyntaxProblem: { } problem } place)
        {
            WriteError(Errors.Syntax(new BashSyntaxError(place.File is null ? null : HostPath.ToHost(place.File), problem)));
        }
    }

    private CallResult Source(BashSession session, Script script, string name)
    {
        var settings = new ShellSettings { Encoding = Encoding, IsStrictText = StrictText ? true : null };
        var request = new CallRequest(ExportAll ? new ExportingScript(script) : script, Isolation.None, settings)
        {
            DescribesChanges = true,
            AnnouncesFunctions = false,
            NamesPrograms = IsVerbose,
        };
        var options = new CallOptions(name, request, Surroundings) { ThrowsOnError = ThrowOnError };
        options.SetArguments(TypedArguments ?? (IEnumerable<object?>?)ArgumentList);
        return Start(session, options).Finish(this);
    }
}
