using System.Xml.Linq;
using BashSemantics.Values;

namespace BashSemantics.Import;

/// <summary>
/// The help of one module's commands, in a temporary file. Help in a comment would be simpler, but PowerShell then claims the common
/// parameters, and these commands pass <c>-Verbose</c> on to bash.
/// </summary>
internal sealed class HelpFile : IDisposable
{
    private static readonly XNamespace Shell = "http://msh", Maml = "http://schemas.microsoft.com/maml/2004/10",
        Command = "http://schemas.microsoft.com/maml/dev/command/2004/10", Dev = "http://schemas.microsoft.com/maml/dev/2004/10";

    private readonly DirectoryInfo folder = Directory.CreateTempSubdirectory("bashsem-help-");

    private HelpFile() => AppDomain.CurrentDomain.ProcessExit += OnProcessExit;

    public string Path => System.IO.Path.Join(folder.FullName, "help.xml");

    /// <summary>Null if no command has help, or there is nowhere to write it.</summary>
    public static HelpFile? Write(List<FunctionCommand> commands)
    {
        if (!commands.Exists(command => command.Help.Length > 0))
        {
            return null;
        }

        HelpFile? file = null;
        try
        {
            file = new HelpFile();
            IEnumerable<XElement> pages = commands.Where(command => command.Help.Length > 0).Select(Describe);
            new XElement(Shell + "helpItems", new XAttribute("schema", "maml"), Prefix("command", Command), Prefix("maml", Maml), Prefix("dev", Dev), pages)
                .Save(file.Path, SaveOptions.DisableFormatting);
            return file;
        }
        catch (Exception unwritable) when (unwritable is IOException or UnauthorizedAccessException)
        {
            file?.Dispose();
            return null;
        }
    }

    public void Dispose()
    {
        AppDomain.CurrentDomain.ProcessExit -= OnProcessExit;
        try
        {
            folder.Delete(recursive: true);
        }
        catch (IOException)
        {
            // A cleaner of temporary files was first.
        }
    }

    private static XAttribute Prefix(string prefix, XNamespace space) => new(XNamespace.Xmlns + prefix, space);

    private static XElement Describe(FunctionCommand command)
    {
        var help = new FunctionHelp(XmlText.Clean(command.Help));
        return new XElement(
            Command + "command",
            new XElement(Command + "details", new XElement(Command + "name", XmlText.Clean(command.CommandName)), Paragraph(help.Synopsis)),
            Paragraph(help.Description),
            help.Examples.Any() ? new XElement(Command + "examples", help.Examples.Select(Example)) : null);
    }

    private static XElement Paragraph(string text) => new(Maml + "description", new XElement(Maml + "para", text));

    private static XElement Example(string code) =>
        new(Command + "example", new XElement(Maml + "title", "--- In bash ---"), new XElement(Dev + "code", code));

    private void OnProcessExit(object? sender, EventArgs details) => Dispose();
}
