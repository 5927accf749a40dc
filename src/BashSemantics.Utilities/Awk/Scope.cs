namespace BashSemantics.Utilities.Awk;

/// <summary>Binds names while a script is parsed, so that running it looks none up.</summary>
internal sealed class Scope(Runtime runtime)
{
    public Runtime Runtime => runtime;

    /// <summary>Those of the function being parsed, if any.</summary>
    public List<string>? Parameters { get; set; }

    public Function Function(string name) =>
        runtime.Functions.TryGetValue(name, out Function? known) ? known : runtime.Functions[name] = new Function(name);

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

        if (Array.IndexOf(Splitting.VariableNames, name) is >= 0 and int mode)
        {
            return new SplitVariable((SplitMode)mode);
        }

        if (name is "SYMTAB" or "FUNCTAB")
        {
            throw new UtilityException($"{name} is not supported");
        }

        return new GlobalVariable(name, runtime.Global(name));
    }
}
