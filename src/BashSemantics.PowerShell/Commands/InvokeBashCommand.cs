using System.Collections;
using System.Text;
using BashSemantics.Calls;
using BashSemantics.Engine.Hosting;
using BashSemantics.Engine.Text;
using BashSemantics.Sessions;
using BashSemantics.Values;

namespace BashSemantics.Commands;

[Cmdlet(VerbsLifecycle.Invoke, "Bash", DefaultParameterSetName = nameof(Command))]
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
    public IDictionary? Limit { get; set; }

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
                    StartFile(file.FullName, isLiteral: true).Finish(this);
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
        else if (pipedLines.TrueForAll(line => HostPaths.AsScriptFile(SessionState, line) is not null))
        {
            pipedLines.ForEach(path => StartFile(path, isLiteral: true).Finish(this));
        }
        else
        {
            StartText(string.Join('\n', pipedLines)).Finish(this);
        }
    }

    private protected override CallPump StartMain() => Command is null ? StartFile(Path ?? LiteralPath!, isLiteral: Path is null)
        : HostPaths.AsScriptFile(SessionState, Command) is { } path ? StartFile(path, isLiteral: true)
        : StartText(Command);

    private CallPump StartText(string text) => Start("bash", new TextBody(ByteString.FromUnicode(text)), CallPlace.Subshell);

    private CallPump StartFile(string path, bool isLiteral) => HostPaths.FindFiles(SessionState, path, isLiteral) is [string file]
        ? Start(System.IO.Path.GetFileName(file), new FileBody(HostPaths.ToShell(file)), CallPlace.NewShell)
        : throw Errors.Invalid($"'{path}' matches more than one file. To run each in turn, pipe them in.");

    private CallPump Start(string name, CallBody body, CallPlace place)
    {
        if (Session is not null && UseNewEnvironment)
        {
            throw Errors.Invalid("-UseNewEnvironment cannot be given with -Session. Give it to New-BashSession.");
        }

        List<ReferenceBinding> references = [];
        var plan = new CallPlan(name, body, Session is null ? place : CallPlace.Session, SetupParameters.ToSettings(this, references));
        plan.References.AddRange(references);
        return Start(plan);
    }
}
