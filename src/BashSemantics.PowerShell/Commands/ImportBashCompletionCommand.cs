using BashSemantics.Calls;
using BashSemantics.Completion;
using BashSemantics.Engine.Hosting;
using BashSemantics.Engine.Hosting.Calls;
using BashSemantics.Engine.Text;
using BashSemantics.Import;
using BashSemantics.Sessions;

namespace BashSemantics.Commands;

[Cmdlet(VerbsData.Import, "BashCompletion", DefaultParameterSetName = nameof(Name))]
[OutputType(typeof(void))]
public sealed class ImportBashCompletionCommand : CallCmdlet
{
    [Parameter(Mandatory = true, Position = 0, ValueFromPipeline = true, ParameterSetName = nameof(Name))]
    [Parameter(Position = 0, ParameterSetName = nameof(Path))]
    public string[] Name { get; set; } = [];

    [Parameter(Mandatory = true, ParameterSetName = nameof(Path))]
    public string? Path { get; set; }

    private protected override bool RefusalsTerminate => false;

    private static ModuleState State => ModuleState.Current;

    private protected override void Process()
    {
        CheckLanguageMode();
        List<string>? files = Path is null ? null : ScriptPaths.FindFiles(SessionState, Path, isLiteral: false);
        if (Name.Length == 0)
        {
            ImportAll(files!);
        }

        foreach (string name in Name)
        {
            Guard(() => ImportOne(name, files));
        }
    }

    private static BashSession Session() => State.Completions;

    private static Queue<string> WithLibrary(IEnumerable<string> files) =>
        new(InstalledCompletions.FindLibrary() is { } library ? files.Prepend(library) : files);

    private void ImportOne(string name, List<string>? files)
    {
        if (files is null && InstalledCompletions.Find(name) is { } installed)
        {
            files = [installed];
        }

        // bash-completion's main script has the rules of a few commands, such as `cat`, in itself.
        if (files is null && !WithLibrary([]).SelectMany(Load).Contains(name))
        {
            throw new HostException(HostError.NotFound, ByteString.FromUnicode(
                $"Cannot find an installed bash completion for '{name}'. Name its script with -Path."));
        }

        new TabCompleter(name, Session) { Unloaded = WithLibrary(files ?? []) }.Register([name]);
    }

    /// <summary>Only running the scripts tells which commands they are for.</summary>
    private void ImportAll(List<string> files)
    {
        WithLibrary([]).ToList().ForEach(library => Load(library));
        string[] names = [.. files.SelectMany(Load).Where(name => name.Length > 0)];
        if (names.Length == 0)
        {
            throw Errors.Invalid($"'{Path}' registers no completion.");
        }

        new TabCompleter(command: null, Session).Register(names);
    }

    /// <summary>Returns the commands that the file has given rules.</summary>
    private List<string> Load(string file)
    {
        var request = new CallRequest(new SourcedScript(HostPath.ToShell(file)), Isolation.None, new ShellSettings())
        {
            Input = InputSource.Empty,
            DescribesChanges = true,
            AnnouncesFunctions = false,
        };
        CallResult result = Start(Session(), new CallOptions(file, request, Surroundings) { ReportsStatus = false }).Finish(this);
        return [.. result.Completions.Select(ByteString.ToUnicode)];
    }

    private static void CheckLanguageMode()
    {
        if (!FunctionModules.CanDefineCommands)
        {
            throw Errors.Invalid("Completions cannot be imported under Constrained Language Mode, which forbids the calls that they need.");
        }
    }
}
