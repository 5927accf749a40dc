using System.Text.RegularExpressions;

namespace BashSemantics.Import;

/// <summary>The comment above a function, read as help. It may be plain, have shdoc's tags, or have Google's headings.</summary>
internal sealed partial class FunctionHelp
{
    private const string Indent = "  ";
    private readonly List<string> text = [];
    private readonly List<(string Heading, List<string> Lines)> sections = [];

    public FunctionHelp(string comment)
    {
        List<string> current = text;
        foreach (string line in comment.Split('\n', '\r'))
        {
            if (Tag().Match(line) is { Success: true } tag)
            {
                current = Open(tag.Groups["name"].Value, tag.Groups["rest"].Value);
            }
            else
            {
                current.Add(line);
            }
        }
    }

    /// <summary>The first paragraph.</summary>
    public string Synopsis => string.Join(' ', Trimmed(text).TakeWhile(line => line.Length > 0));

    /// <summary>All the rest but the examples; the synopsis if there is no more.</summary>
    public string Description
    {
        get
        {
            List<string> parts = [string.Join('\n', Dedent(text).SkipWhile(line => line.Length == 0).SkipWhile(line => line.Length > 0)).Trim('\n')];
            foreach (IGrouping<string, List<string>> section in sections.Where(IsNoExample).GroupBy(part => part.Heading, part => part.Lines))
            {
                IEnumerable<string> lines = section.SelectMany(Trimmed).Where(line => line.Length > 0);
                parts.Add(string.Join($"\n{Indent}", [$"{section.Key}:", .. lines]));
            }

            return string.Join("\n\n", parts.Where(part => part.Length > 0)) is { Length: > 0 } description ? description : Synopsis;
        }
    }

    public IEnumerable<string> Examples =>
        sections.Where(section => !IsNoExample(section)).Select(example => string.Join('\n', Dedent(example.Lines)).Trim('\n'));

    private static bool IsNoExample((string Heading, List<string> Lines) section) => section.Heading != "Example";

    private static IEnumerable<string> Trimmed(List<string> lines) => lines.Select(line => line.Trim()).SkipWhile(line => line.Length == 0);

    private static IEnumerable<string> Dedent(List<string> lines)
    {
        int indent = lines.Where(line => line.Trim().Length > 0).Select(line => line.Length - line.TrimStart().Length).DefaultIfEmpty().Min();
        return lines.Select(line => line[Math.Min(indent, line.Length)..].TrimEnd());
    }

    [GeneratedRegex(@"^\s*(@(?<name>description|brief|example|arg|noargs|option|set|exitcode|stdin|stdout|stderr|see|internal)\b\s*(?<rest>.*)"
        + @"|(?<name>Globals|Arguments|Outputs|Returns|Examples?):\s*(?<rest>.*))$")]
    private static partial Regex Tag();

    /// <summary>Returns where the lines after the tag belong.</summary>
    private List<string> Open(string tag, string rest)
    {
        string? heading = tag switch
        {
            "description" or "brief" or "internal" => null,
            "example" or "Examples" => "Example",
            "arg" or "noargs" => "Arguments",
            "option" => "Options",
            "set" => "Globals",
            "exitcode" => "Returns",
            "stdin" => "Input",
            "stdout" => "Outputs",
            "stderr" => "Errors",
            "see" => "See also",
            _ => tag,
        };
        List<string> lines = heading is null ? text : [];
        if (heading is not null)
        {
            sections.Add((heading, lines));
        }

        lines.Add(tag == "noargs" ? "None" : rest);
        return lines;
    }
}
