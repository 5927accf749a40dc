using BashSemantics.Engine.Text;
using BashSemantics.Sessions;
using BashSemantics.Watches;

namespace BashSemantics.Commands;

[Cmdlet(VerbsData.Export, "BashCoverage", SupportsShouldProcess = true)]
[OutputType(typeof(void))]
public sealed class ExportBashCoverageCommand : BashCmdlet
{
    private readonly List<BashCoverage> files = [];

    [Parameter(Mandatory = true, Position = 0)]
    public string Path { get; set; } = "";

    [Parameter]
    public BashCoverageFormat Format { get; set; }

    [Parameter(Mandatory = true, ValueFromPipeline = true)]
    public BashCoverage[] InputObject { get; set; } = [];

    private protected override void Process() => files.AddRange(InputObject);

    private protected override void End()
    {
        if (files.Count == 0)
        {
            throw Errors.Invalid("There is no coverage to export. Pipe in the objects of Measure-BashCoverage.");
        }

        if (files.GroupBy(file => file.Path).FirstOrDefault(same => same.Count() > 1) is { } twice)
        {
            throw Errors.Invalid($"The input has '{twice.Key}' twice. Measure all the tests in one block, or export each on its own.");
        }

        string target = ScriptPaths.Absolute(SessionState, Path), root = SessionState.Path.CurrentFileSystemLocation.ProviderPath;
        string report = CoverageReport.Write(Format, files.ConvertAll(file => Covered.Of(file, root)));
        if (!ShouldProcess(target))
        {
            return;
        }

        try
        {
            Directory.CreateDirectory(System.IO.Path.GetDirectoryName(target)!);
            File.WriteAllBytes(target, ByteString.ToBytes(ByteString.FromUnicode(report)));
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
        {
            throw Errors.Invalid($"Cannot write to '{target}': {failure.Message}");
        }
    }
}
