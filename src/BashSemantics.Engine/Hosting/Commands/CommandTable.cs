namespace BashSemantics.Engine.Hosting.Commands;

/// <summary>The commands that the host has given a session. Immutable. Names are byte strings.</summary>
internal sealed class CommandTable
{
    private readonly Dictionary<string, RegisteredCommand> registered;

    private CommandTable(Dictionary<string, RegisteredCommand> registered) => this.registered = registered;

    public static CommandTable Empty { get; } = new([]);

    public IReadOnlyCollection<RegisteredCommand> Registered => registered.Values;

    public RegisteredCommand? FindRegistered(string name) => registered.GetValueOrDefault(name);

    public CommandTable With(RegisteredCommand command) => new(new(registered) { [CheckName(command.Name)] = command });

    public CommandTable WithoutRegistered(string name) => new(new(registered.Where(entry => entry.Key != name)));

    private static string CheckName(string name) => name.AsSpan().ContainsAny('/', '\0')
        ? throw new HostException(HostError.InvalidValue, $"'{name}' cannot be a command's name: bash takes a name with a slash for a file.")
        : name;
}
