using BashSemantics.Engine.Syntax;

namespace BashSemantics.Engine.State;

/// <summary>A function's syntax, with room for the executor to keep what it compiles on the first call.</summary>
internal sealed class FunctionBody(FunctionDefinition definition)
{
    public Command Syntax => definition.Body;

    public object? Compiled { get; set; }
}

/// <param name="Source">The file that defined it, as <c>BASH_SOURCE</c> shows it.</param>
/// <param name="Flags">Read-only, exported and trace.</param>
internal sealed record ShellFunction(Name Name, FunctionBody Body, string Source, int Line, VariableFlags Flags)
{
    public bool Has(VariableFlags flags) => (Flags & flags) != 0;
}

internal sealed class FunctionTable(Ownership ownership)
{
    private NameTable<ShellFunction> table = new();

    public ShellFunction? this[Name name]
    {
        get => table[name];
        set => table.Set(name, value, ownership.Stamp);
    }

    public ShellFunction? Find(string name) => Name.Find(name) is { } known ? table[known] : null;

    public FunctionTable Fork(Ownership childOwnership) => new(childOwnership) { table = table };

    public List<ShellFunction> All() => table.Values();

    public List<ShellFunction> Sorted()
    {
        List<ShellFunction> functions = table.Values();
        functions.Sort((left, right) => string.CompareOrdinal(left.Name.Text, right.Name.Text));
        return functions;
    }

    /// <summary>The table as it is now, for <see cref="ChangesSince"/>.</summary>
    public NameTable<ShellFunction> Snapshot()
    {
        ownership.Share();
        return table;
    }

    public List<(ShellFunction? Before, ShellFunction? After)> ChangesSince(in NameTable<ShellFunction> snapshot) =>
        table.ChangesSince(snapshot);
}
