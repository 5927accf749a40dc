using System.Collections;
using System.Text;
using BashSemantics.Calls;
using BashSemantics.Engine.Hosting;
using BashSemantics.Engine.Hosting.Calls;
using BashSemantics.Engine.Text;
using BashSemantics.Sessions;
using BashSemantics.Values;

namespace BashSemantics.Commands;

[Cmdlet(VerbsLifecycle.Invoke, "Bash", DefaultParameterSetName = nameof(Command), SupportsShouldProcess = true)]
[OutputType(typeof(string), typeof(byte[]), typeof(BashResult))]
public sealed class InvokeBashCommand : InvokeCmdlet, ISetupParameters
{
    private readonly List<string> pipedLines = [];

    [Parameter(Position = 0, ParameterSetName = nameof(Command))]
    [ValidateNotNull]
    public string? Command { get; set; }

    [Parameter(Mandatory = true, ParameterSetName = nameof(Path))]
    public string? Path { get; set; }

    [Parameter(Mandatory = true, ParameterSetName = nameof(LiteralPath))]
    [Alias("LP")]
    public string? LiteralPath { get; set; }

    [Parameter]
    public IDictionary? Variable { get; set; }

    [Parameter]
    public IDictionary? Environment { get; set; }

    [Parameter]
    public SwitchParameter UseNewEnvironment { get; set; }

    [Parameter]
    [ValidateNotNullOrEmpty]
    public string? WorkingDirectory { get; set; }

    [Parameter]
    [ToEncoding]
    public Encoding? Encoding { get; set; }

    [Parameter]
    public SwitchParameter StrictText { get; set; }

    [Parameter]
    public BashUtilities Utilities { get; set; }

    [Parameter]
    public BashPathStyle PathStyle { get; set; }

    [Parameter]
    public IDictionary? Limit { get; set; }

    [Parameter]
    public SwitchParameter AsChild { get; set; }

    internal override bool ReadsBytes => !InputIsScript;

    private protected override string[] ScriptParameters => [nameof(Command), nameof(Path), nameof(LiteralPath)];

    private bool InputIsScript => (Command ?? Path ?? LiteralPath) is null;

    private protected override void Process()
    {
        if (!InputIsScript)
        {
            base.Process();
            return;
        }

        foreach (object? item in LanguagePrimitives.GetEnumerable(InputObject) ?? new[] { InputObject })
        {
            switch (ValueConverter.Unwrap(item))
            {
                case FileSystemInfo file:
                    StartFile(file.FullName, isLiteral: true)?.Finish(this);
                    break;
                case string line:
                    pipedLines.Add(line);
                    break;
                case { } other:
                    throw Errors.Invalid(
                        $"With no -Command or -Path, the input must be files or script text, and this is {other.GetType().Name}.");
            }
        }
    }

    private protected override void End()
    {
        if (!InputIsScript)
        {
            base.End();
        }
        else if (!HasInput)
        {
            throw Errors.Invalid("Give the script with -Command, -Path or -LiteralPath, or pipe it in.");
        }
        else if (pipedLines.TrueForAll(line => ScriptPaths.AsScriptFile(SessionState, line) is not null))
        {
            pipedLines.ForEach(path => StartFile(path, isLiteral: true)?.Finish(this));
        }
        else
        {
            StartText(string.Join('\n', pipedLines))?.Finish(this);
        }
    }

    private protected override CmdletCall? StartMain()
    {
        if (Command is null)
        {
            return StartFile(Path ?? LiteralPath!, isLiteral: Path is null);
        }

        if (CommandText.AsScriptFile(SessionState, Command) is { } script)
        {
            return StartFile(script, isLiteral: true);
        }

        return StartText(Command, CommandText.Prepare(SessionState, Command, hasArguments: Arguments.Any(), TypedArguments is not null));
    }

    private CmdletCall? StartText(string text, string? prepared = null) =>
        Start("bash", text, new TextScript(ByteString.FromUnicode(prepared ?? text)), Isolation.Subshell);

    private CmdletCall? StartFile(string path, bool isLiteral) => ScriptPaths.FindFiles(SessionState, path, isLiteral) is [string file]
        ? Start(System.IO.Path.GetFileName(file), file, new FileScript(HostPath.ToShell(file)), Isolation.NewShell)
        : throw Errors.Invalid($"'{path}' matches more than one file. To run each in turn, pipe them in.");

    private CmdletCall? Start(string name, string description, Script script, Isolation asChild)
    {
        bool runsInSession = Session is not null && !AsChild;
        if (runsInSession && UseNewEnvironment)
        {
            throw Errors.Invalid("-UseNewEnvironment cannot be given with -Session. Give it to New-BashSession, or add -AsChild.");
        }

        return Start(name, description, new CallRequest(script, runsInSession ? Isolation.None : asChild, SetupParameters.ToSettings(this)));
    }
}
