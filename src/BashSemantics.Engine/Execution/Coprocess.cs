using BashSemantics.Engine.Expansion;
using BashSemantics.Engine.State;
using BashSemantics.Engine.Text;

namespace BashSemantics.Engine.Execution;

/// <summary>The variables that describe a coprocess: the array of its two descriptors, and its id.</summary>
internal sealed record Coprocess(Name Name, int Reader, int Writer)
{
    private const int Closed = -1;

    private Name IdName => Name.Of($"{Name}_PID");

    public void Announce(Shell shell, int id)
    {
        shell.Coprocess = this;
        if (AssignDescriptors(shell))
        {
            shell.Assign(IdName, new Scalar(id));
        }
    }

    /// <summary>A descriptor that a redirection has closed or moved reads -1.</summary>
    public void NoteClosed(Shell shell, int number)
    {
        if (number == Reader || number == Writer)
        {
            shell.Coprocess = number == Reader ? this with { Reader = Closed } : this with { Writer = Closed };
            shell.Coprocess.AssignDescriptors(shell);
        }
    }

    /// <summary>The id goes even if it is read-only.</summary>
    public void Forget(Shell shell)
    {
        if (shell.Coprocess?.Name == Name)
        {
            shell.Coprocess = null;
        }

        if (shell.Variables[IdName] is { } id)
        {
            shell.Variables.Remove(id);
        }

        if (shell.Variables[Name]?.Has(VariableFlags.ReadOnly) == true)
        {
            shell.Report($"{Name}: cannot unset: readonly variable");
        }
        else if (shell.Variables[Name] is { } descriptors)
        {
            shell.Variables.Remove(descriptors);
        }
    }

    private bool AssignDescriptors(Shell shell) =>
        shell.AssignArray(shell.Resolve(Name), (string[])[Integers.ToText(Reader), Integers.ToText(Writer)]);
}
