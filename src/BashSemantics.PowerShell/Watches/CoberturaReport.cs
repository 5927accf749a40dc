using System.Xml.Linq;
using BashSemantics.Engine.Hosting.Watches;
using BashSemantics.Engine.Text;

namespace BashSemantics.Watches;

/// <summary>Cobertura's XML: a folder is a package, a file a class, and a function a method.</summary>
internal static class CoberturaReport
{
    public static XDocument Build(List<Covered> files)
    {
        var all = Covered.Sum(files);
        return new XDocument(new XElement(
            "coverage",
            Rates(all),
            new XAttribute("lines-covered", all.Lines.Count(line => line.Hits > 0)),
            new XAttribute("lines-valid", all.Lines.Length),
            new XAttribute("branches-covered", all.Branches.Count(branch => branch.Hits > 0)),
            new XAttribute("branches-valid", all.Branches.Length),
            new XAttribute("version", "1"),
            new XAttribute("timestamp", DateTimeOffset.UtcNow.ToUnixTimeSeconds()),
            new XElement("sources", new XElement("source", ".")),
            new XElement("packages", files.GroupBy(file => file.Folder).Select(Package))));
    }

    private static XElement Package(IGrouping<string, Covered> folder) =>
        new("package", CoverageReport.Text("name", folder.Key), Rates(Covered.Sum(folder)), new XElement("classes", folder.Select(Class)));

    private static XElement Class(Covered file) => new(
        "class", CoverageReport.Text("name", ClassName(file)), CoverageReport.Text("filename", file.Path), Rates(file),
        new XElement("methods", file.Functions.Select(function => Method(file, function))), Lines(file));

    /// <summary>Readers take these characters for the marks of a class that is nested, or that a compiler made.</summary>
    private static string ClassName(Covered file) => string.Join('_', file.Name.Split('$', '<', '>'));

    private static XElement Method(Covered file, FunctionCount function) => new(
        "method", CoverageReport.Text("name", ByteString.ToUnicode(function.Name)), new XAttribute("signature", "()"),
        Rates(file.Within(function)), Lines(file.Within(function)));

    private static XElement Lines(Covered part) => new("lines", part.Lines.Select(line => Line(line, part.BranchesOn(line))));

    private static XElement Line(LineCount line, BranchCount[] branches)
    {
        var element = new XElement(
            "line", new XAttribute("number", line.Number), new XAttribute("hits", line.Hits), new XAttribute("branch", branches.Length > 0));
        if (branches.Length > 0)
        {
            int taken = branches.Count(branch => branch.Hits > 0);
            element.SetAttributeValue(
                "condition-coverage", FormattableString.Invariant($"{100 * taken / branches.Length}% ({taken}/{branches.Length})"));
        }

        return element;
    }

    private static XAttribute[] Rates(Covered part) =>
    [
        new("line-rate", Rate(part.Lines.Count(line => line.Hits > 0), part.Lines.Length)),
        new("branch-rate", Rate(part.Branches.Count(branch => branch.Hits > 0), part.Branches.Length)),
        new("complexity", 0),
    ];

    private static double Rate(int part, int whole) => whole == 0 ? 1 : Math.Round((double)part / whole, 4);
}
