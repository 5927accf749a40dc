using BashSemantics.Engine.Execution;

namespace BashSemantics.Engine.Builtins;

/// <summary>Every builtin by name. Each is made on first use, so a script loads only those that it runs.</summary>
internal sealed class BuiltinCatalog : IBuiltinCatalog
{
    private readonly string[] names =
        (". : [ alias bg bind break builtin caller cd command compgen complete compopt continue declare dirs disown echo enable eval "
        + "exec exit export false fc fg getopts hash help history jobs kill let local logout mapfile popd printf pushd pwd read "
        + "readarray readonly return set shift shopt source suspend test times trap true type typeset ulimit umask unalias unset wait")
        .Split(' ');

    private readonly Dictionary<string, int> positions = [];
    private readonly Builtin?[] made;

    private BuiltinCatalog()
    {
        made = new Builtin[names.Length];
        for (int i = 0; i < names.Length; i++)
        {
            positions[names[i]] = i;
        }
    }

    public static BuiltinCatalog Instance { get; } = new();

    public IReadOnlyList<string> Names => names;

    public Builtin? Find(string name) => positions.TryGetValue(name, out int position) ? made[position] ??= Create(name) : null;

    private static Builtin? Create(string name) => name switch
    {
        "." or "source" => new Source(name),
        ":" or "true" or "false" => new FixedStatus(name),
        "[" or "test" => new Test(name),
        "alias" => new Alias(),
        "bg" or "fg" => new Resume(name),
        "bind" => new Bind(),
        "break" or "continue" => new LoopJump(name),
        "builtin" => new RunBuiltin(),
        "caller" => new Caller(),
        "cd" => new Cd(),
        "command" => new RunCommand(),
        "compgen" => new Compgen(),
        "complete" => new Complete(),
        "compopt" => new Compopt(),
        "declare" or "typeset" or "local" => new Declare(name),
        "dirs" => new Dirs(),
        "disown" => new Disown(),
        "echo" => new Echo(),
        "enable" => new Enable(),
        "eval" => new Eval(),
        "exec" => new Exec(),
        "exit" or "logout" => new Exit(name),
        "export" => MarkVariables.Export(),
        "fc" => new Fc(),
        "getopts" => new Getopts(),
        "hash" => new Hash(),
        "help" => new Help(),
        "history" => new History(),
        "jobs" => new Jobs(),
        "kill" => new Kill(),
        "let" => new Let(),
        "mapfile" or "readarray" => new Mapfile(name),
        "popd" => new Popd(),
        "printf" => new Printf(),
        "pushd" => new Pushd(),
        "pwd" => new Pwd(),
        "read" => new Read(),
        "readonly" => MarkVariables.ReadOnly(),
        "return" => new Return(),
        "set" => new Set(),
        "shift" => new Shift(),
        "shopt" => new ShoptBuiltin(),
        "suspend" => new Suspend(),
        "times" => new Times(),
        "trap" => new Trap(),
        "type" => new TypeBuiltin(),
        "ulimit" => new Ulimit(),
        "umask" => new Umask(),
        "unalias" => new Unalias(),
        "unset" => new Unset(),
        "wait" => new Wait(),
        _ => null,
    };
}
