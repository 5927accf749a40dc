namespace BashSemantics.Engine.Hosting.Commands;

/// <summary>The commands and mocks that the host has given a session. Immutable. Names are byte strings.</summary>
internal sealed class CommandTable
{
    private readonly Dictionary<string, RegisteredCommand> registered;
    private readonly Mock[] mocks;
    private readonly HashSet<string> mockedNames = [];

    private CommandTable(Dictionary<string, RegisteredCommand> registered, Mock[] mocks)
    {
        this.registered = registered;
        this.mocks = mocks;
        foreach (Mock mock in mocks)
        {
            mockedNames.Add(mock.Name);
        }

        ExportedNames = [.. mockedNames];
        foreach (RegisteredCommand command in registered.Values)
        {
            if (command.IsExported)
            {
                ExportedNames.Add(command.Name);
            }
        }
    }

    public static CommandTable Empty { get; } = new([], []);

    public IReadOnlyCollection<RegisteredCommand> Registered => registered.Values;

    /// <summary>Oldest first.</summary>
    public IReadOnlyList<Mock> Mocks => mocks;

    /// <summary>The names that real programs must find too.</summary>
    public HashSet<string> ExportedNames { get; }

    public RegisteredCommand? FindRegistered(string name) => registered.GetValueOrDefault(name);

    public bool IsMocked(string name) => mocks.Length > 0 && mockedNames.Contains(name);

    public CommandTable With(RegisteredCommand command) => new(new(registered) { [CheckName(command.Name)] = command }, mocks);

    public CommandTable With(Mock mock)
    {
        CheckName(mock.Name);
        return new(registered, [.. mocks, mock]);
    }

    public CommandTable WithoutRegistered(string name) => new(new(registered.Where(entry => entry.Key != name)), mocks);

    public CommandTable WithoutMocks(string name) => new(registered, Array.FindAll(mocks, mock => mock.Name != name));

    private static string CheckName(string name) => name.AsSpan().ContainsAny('/', '\0') || name is "." or ".."
        ? throw new HostException(HostError.InvalidValue, $"'{name}' cannot be a command's name: bash takes it for a file's.")
        : name;
}
