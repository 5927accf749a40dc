using BashSemantics.Engine.Hosting;
using BashSemantics.Engine.Hosting.Watches;
using BashSemantics.Sessions;
using BashSemantics.Watches;

namespace BashSemantics.Commands;

[Cmdlet(VerbsDiagnostic.Measure, "BashCoverage")]
[OutputType(typeof(BashCoverage))]
public sealed class MeasureBashCoverageCommand : BashCmdlet
{
    [Parameter(Mandatory = true, Position = 0)]
    public ScriptBlock ScriptBlock { get; set; } = null!;

    [Parameter(Mandatory = true)]
    [SupportsWildcards]
    public string[] Path { get; set; } = [];

    private protected override void Process()
    {
        var coverage = new Coverage(Path.SelectMany(FindFiles).Distinct().Select(HostPath.ToShell));
        foreach (FileCoverage file in coverage.Files)
        {
            if (file.Outline.Problem is { } problem)
            {
                WriteWarning($"{new BashSyntaxError(HostPath.ToHost(file.Path), problem)}. The lines from there on are not counted.");
            }
        }

        WatchScope.Run(this, ScriptBlock, coverage);
        coverage.Files.ForEach(file => Emit(new BashCoverage(file)));
    }

    private IEnumerable<string> FindFiles(string path)
    {
        string folder = ScriptPaths.Absolute(SessionState, path);
        return Directory.Exists(folder)
            ? Directory.EnumerateFiles(folder, "*", SearchOption.AllDirectories).Where(ScriptPaths.HasScriptExtension).Order()
            : ScriptPaths.FindFiles(SessionState, path, isLiteral: false);
    }
}
