namespace BashSemantics.Utilities.Awk;

/// <summary>Binds names while a script is parsed, so that running it looks none up.</summary>
internal sealed class Scope(Runtime runtime)
{
    private readonly Dictionary<string, Function> functions = [];

    public Runtime Runtime => runtime;

    /// <summary>Those of the function being parsed, if any.</summary>
    public List<string>? Parameters { get; set; }

    public Function Function(string name) =>
        functions.TryGetValue(name, out Function? known) ? known : functions[name] = new Function(name);

    public Target Variable(string name)
    {
        if (Parameters?.IndexOf(name) is >= 0 and int index)
        {
            return new LocalVariable(name, index);
        }

        if (name == "NF")
        {
            return new FieldCount();
        }

        if (name is "FPAT" or "FIELDWIDTHS" or "PROCINFO" or "BEGINFILE" or "ENDFILE")
        {
            throw new UtilityException($"{name} is not supported");
        }

        return new GlobalVariable(name, runtime.Global(name));
    }
}
