using BashSemantics.Engine.Execution;
using BashSemantics.Engine.Hosting;
using BashSemantics.Engine.State;
using BashSemantics.Engine.Text;
using BashSemantics.Values;

namespace BashSemantics.Commands;

[Cmdlet(VerbsCommon.Set, "BashVariable", SupportsShouldProcess = true, DefaultParameterSetName = nameof(Value))]
[OutputType(typeof(BashVariable))]
public sealed class SetBashVariableCommand : SessionItemCmdlet
{
    private readonly List<object?> piped = [];

    [Parameter(Mandatory = true, Position = 0, ValueFromPipelineByPropertyName = true)]
    [ArgumentCompleter(typeof(VariableCompleter))]
    public string Name { get; set; } = "";

    [Parameter(Position = 1, ValueFromPipeline = true, ValueFromPipelineByPropertyName = true, ParameterSetName = nameof(Value))]
    public object? Value { get; set; }

    [Parameter(Mandatory = true, ParameterSetName = nameof(Target))]
    [ArgumentCompleter(typeof(VariableCompleter))]
    public string? Target { get; set; }

    [Parameter]
    public SwitchParameter Export { get; set; }

    [Parameter]
    public SwitchParameter ReadOnly { get; set; }

    [Parameter(ParameterSetName = nameof(Value))]
    [System.Diagnostics.CodeAnalysis.SuppressMessage("Naming", "CA1720", Justification = "`declare -i` is called this.")]
    public SwitchParameter Integer { get; set; }

    [Parameter]
    public SwitchParameter PassThru { get; set; }

    /// <summary>In <c>1, 2 | Set-BashVariable a</c> the items make one value; with no name, each item brings its own.</summary>
    private bool CollectsValues { get; set; }

    protected override void BeginProcessing() => CollectsValues = MyInvocation.ExpectingInput
        && MyInvocation.BoundParameters.ContainsKey(nameof(Name)) && !MyInvocation.BoundParameters.ContainsKey(nameof(Value));

    private protected override void Process()
    {
        if (CollectsValues)
        {
            piped.Add(Value);
        }
        else
        {
            // A whole object binds before any of its properties does.
            bool isPair = MyInvocation.ExpectingInput && Value is PSObject pair && pair.Properties[nameof(Name)]?.Value as string == Name;
            Set(isPair ? ((PSObject)Value!).Properties[nameof(Value)]?.Value : Value,
                MyInvocation.BoundParameters.ContainsKey(nameof(Value)));
        }
    }

    private protected override void End()
    {
        if (CollectsValues)
        {
            Set(piped is [var only] ? only : piped, hasValue: true);
        }
    }

    private void Set(object? value, bool hasValue)
    {
        Name name = HostVariables.CheckName(ByteString.FromUnicode(Name));
        ShellValue converted = ValueConverter.ToShell(Name, value);
        if (ShouldProcess(Name))
        {
            Chosen.Edit(shell => Store(shell, name, hasValue ? converted : null), Cancellation);
            if (PassThru)
            {
                Emit(new BashVariable(Chosen, name));
            }
        }
    }

    private void Store(Shell shell, Name name, ShellValue? value)
    {
        VariableFlags flags = (Export ? VariableFlags.Exported : 0) | (ReadOnly ? VariableFlags.ReadOnly : 0)
            | (Integer ? VariableFlags.Integer : 0);
        if (Target is not null)
        {
            HostVariables.Point(shell, name, ByteString.FromUnicode(Target), flags);
        }
        else if (value is { } given)
        {
            HostVariables.Write(shell, name, given, flags);
        }
        else
        {
            HostVariables.Declare(shell, name, flags);
        }
    }
}
