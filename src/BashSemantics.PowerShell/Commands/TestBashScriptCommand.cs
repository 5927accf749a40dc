using System.Text;
using BashSemantics.Engine.Hosting;
using BashSemantics.Engine.Text;
using BashSemantics.Sessions;
using BashSemantics.Values;

namespace BashSemantics.Commands;

[Cmdlet(VerbsDiagnostic.Test, "BashScript", DefaultParameterSetName = nameof(Path))]
[OutputType(typeof(bool), typeof(BashSyntaxError))]
public sealed class TestBashScriptCommand : BashCmdlet
{
    [Parameter(Mandatory = true, Position = 0, ValueFromPipeline = true, ParameterSetName = nameof(Path))]
    [SupportsWildcards]
    public string[]? Path { get; set; }

    [Parameter(Mandatory = true, ValueFromPipelineByPropertyName = true, ParameterSetName = nameof(LiteralPath))]
    [Alias("PSPath", "LP")]
    public string[]? LiteralPath { get; set; }

    [Parameter(Mandatory = true, ParameterSetName = nameof(Command))]
    [AllowEmptyString]
    public string? Command { get; set; }

    [Parameter]
    public SwitchParameter Detailed { get; set; }

    [Parameter]
    [ToEncoding]
    public Encoding? Encoding { get; set; }

    [Parameter]
    public SwitchParameter StrictText { get; set; }

    private protected override bool RefusalsTerminate => false;

    private SyntaxCheck Check => new(Encoding, StrictText, path => WriteWarning(Errors.EncodingWarning(HostPath.ToHost(path))));

    private protected override void Process()
    {
        if (Command is not null)
        {
            Report(file: null, Check.OfText(ByteString.FromUnicode(Command), Cancellation));
        }

        foreach (string path in LiteralPath ?? Path ?? [])
        {
            Guard(() => ScriptPaths.FindFiles(SessionState, path, isLiteral: LiteralPath is not null)
                .ForEach(file => Report(file, Check.OfFile(HostPath.ToShell(file), Cancellation))));
        }
    }

    private void Report(string? file, List<SyntaxProblem> problems)
    {
        if (Detailed)
        {
            problems.ForEach(problem => WriteObject(new BashSyntaxError(file, problem)));
        }
        else
        {
            WriteObject(problems.Count == 0);
        }
    }
}
