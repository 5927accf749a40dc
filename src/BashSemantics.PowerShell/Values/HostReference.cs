using BashSemantics.Engine.Hosting.Calls;
using BashSemantics.Engine.Hosting.Values;

namespace BashSemantics.Values;

/// <summary>A <c>[ref]</c>.</summary>
/// <param name="shownName">What an error calls it.</param>
internal sealed class HostReference(PSReference reference, string shownName) : IHostReference
{
    public ShellValue Value { get; } = ValueConverter.ToShell(shownName, reference.Value);

    public void Assign(VariableView? variable) =>
        reference.Value = variable is null ? null : ReturnedValue.Like(ValueConverter.Unwrap(reference.Value), variable);
}
