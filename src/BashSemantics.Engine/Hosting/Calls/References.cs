using BashSemantics.Engine.Execution;
using BashSemantics.Engine.Hosting.Values;
using BashSemantics.Engine.State;
using BashSemantics.Engine.Text;

namespace BashSemantics.Engine.Hosting.Calls;

/// <summary>A variable of the host's that a script may write, as PowerShell's <c>[ref]</c> is.</summary>
internal interface IHostReference
{
    ShellValue Value { get; }

    /// <param name="variable">Null if the script has unset it.</param>
    void Assign(VariableView? variable);
}

/// <summary>
/// The life of a call's references. Each is bound to a shell variable for the call, read back when the script has ended, and
/// assigned once the session is whole again, if the script has changed it.
/// </summary>
internal sealed class References(List<Binding> bindings)
{
    private const string HiddenPrefix = "__powershell_ref";

    /// <summary>More than are ever alive at once in one session.</summary>
    private const int HiddenNames = 1024;

    private static int lastHidden;
    private readonly List<(Binding Binding, IHostReference Reference)> bound = [];

    public static bool IsHidden(string name) => name.StartsWith(HiddenPrefix, StringComparison.Ordinal);

    public void Bind(string name, IHostReference reference)
    {
        var binding = new Binding(name, reference.Value);
        bindings.Add(binding);
        bound.Add((binding, reference));
    }

    /// <summary>Returns the variable's name, to pass as an argument.</summary>
    public string BindHidden(IHostReference reference)
    {
        string name = HiddenPrefix + Integers.ToText(Interlocked.Increment(ref lastHidden) & (HiddenNames - 1));
        Bind(name, reference);
        return name;
    }

    /// <summary>Returns the assignments to make, or null if there are none.</summary>
    public Action? Collect(Shell shell)
    {
        Action? assignments = null;
        foreach ((Binding binding, IHostReference reference) in bound)
        {
            var now = VariableView.Of(shell, Name.Of(binding.Name));
            if (now is null ? binding.Value.IsSet : !now.Value.HasSameContent(binding.Value))
            {
                assignments += () => reference.Assign(now);
            }
        }

        return assignments;
    }
}
