using System.Xml.Linq;
using BashSemantics.Engine.Hosting.Watches;
using BashSemantics.Engine.Text;

namespace BashSemantics.Watches;

/// <summary>JaCoCo's XML: a folder is a package, a file a class, a function a method, and a command an instruction.</summary>
internal static class JaCoCoReport
{
    public static XDocument Build(List<Covered> files) => new(
        new XDocumentType("report", "-//JACOCO//DTD Report 1.1//EN", "report.dtd", null),
        new XElement("report", new XAttribute("name", "BashSemantics"), files.GroupBy(file => file.Folder).Select(Package), Counters(Covered.Sum(files))));

    private static XElement Package(IGrouping<string, Covered> folder) => new(
        "package", CoverageReport.Text("name", folder.Key), folder.Select(Class), folder.Select(SourceFile), Counters(Covered.Sum(folder)));

    private static XElement Class(Covered file) => new(
        "class", CoverageReport.Text("name", ClassName(file)), CoverageReport.Text("sourcefilename", file.Name),
        file.Functions.Select(function => Method(file, function)), Counters(file));

    /// <summary>Readers leave out a class with a <c>$</c>, as one that the Java compiler made.</summary>
    private static string ClassName(Covered file) => file.Path.Replace('$', '_');

    private static XElement Method(Covered file, FunctionCount function) => new(
        "method", CoverageReport.Text("name", ByteString.ToUnicode(function.Name)), new XAttribute("desc", "()"),
        new XAttribute("line", function.Line), Counters(file.Within(function)));

    private static XElement SourceFile(Covered file) =>
        new("sourcefile", CoverageReport.Text("name", file.Name), file.Lines.Select(line => Line(line, file.BranchesOn(line))), Counters(file));

    private static XElement Line(LineCount line, BranchCount[] branches) => new(
        "line", new XAttribute("nr", line.Number), new XAttribute("mi", line.Commands - line.CommandsRun), new XAttribute("ci", line.CommandsRun),
        new XAttribute("mb", branches.Count(branch => branch.Hits == 0)), new XAttribute("cb", branches.Count(branch => branch.Hits > 0)));

    private static XElement[] Counters(Covered part) =>
    [
        Counter("INSTRUCTION", part.Lines.Sum(line => line.CommandsRun), part.Lines.Sum(line => line.Commands)),
        Counter("BRANCH", part.Branches.Count(branch => branch.Hits > 0), part.Branches.Length),
        Counter("LINE", part.Lines.Count(line => line.Hits > 0), part.Lines.Length),
        Counter("METHOD", part.Functions.Count(function => function.Hits > 0), part.Functions.Length),
    ];

    private static XElement Counter(string type, int covered, int all) =>
        new("counter", new XAttribute("type", type), new XAttribute("missed", all - covered), new XAttribute("covered", covered));
}
