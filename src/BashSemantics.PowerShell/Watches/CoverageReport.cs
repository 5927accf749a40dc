using System.Xml.Linq;
using BashSemantics.Engine.Hosting.Watches;
using BashSemantics.Values;

namespace BashSemantics.Watches;

/// <summary>A file's coverage, or a function's share of it, as reports need it.</summary>
/// <param name="Path">Relative, with forward slashes.</param>
internal sealed record Covered(string Path, LineCount[] Lines, BranchCount[] Branches, FunctionCount[] Functions)
{
    public string Folder => Path.LastIndexOf('/') is >= 0 and int slash ? Path[..slash] : ".";

    public string Name => Path[(Path.LastIndexOf('/') + 1)..];

    public static Covered Of(BashCoverage file, string root) => new(
        System.IO.Path.GetRelativePath(root, file.Path).Replace(System.IO.Path.DirectorySeparatorChar, '/'),
        [.. file.Lines.Select(line => line.Count)], [.. file.Branches], [.. file.Functions.Select(function => function.Count)]);

    public static Covered Sum(IEnumerable<Covered> files) => new(
        "", [.. files.SelectMany(file => file.Lines)], [.. files.SelectMany(file => file.Branches)],
        [.. files.SelectMany(file => file.Functions)]);

    public Covered Within(FunctionCount function) => new(
        Path, Array.FindAll(Lines, line => line.Number >= function.Line && line.Number <= function.LastLine),
        Array.FindAll(Branches, branch => branch.Line >= function.Line && branch.Line <= function.LastLine), [function]);

    public BranchCount[] BranchesOn(LineCount line) => Array.FindAll(Branches, branch => branch.Line == line.Number);
}

internal static class CoverageReport
{
    public static string Write(BashCoverageFormat format, List<Covered> files) => format switch
    {
        BashCoverageFormat.Lcov => LcovReport.Write(files),
        BashCoverageFormat.Cobertura => ToText(CoberturaReport.Build(files)),
        _ => ToText(JaCoCoReport.Build(files)),
    };

    public static XAttribute Text(string attribute, string value) => new(attribute, XmlText.Clean(value));

    private static string ToText(XDocument document) => $"<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n{document}\n";
}
