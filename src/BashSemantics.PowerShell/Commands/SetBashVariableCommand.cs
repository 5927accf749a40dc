using BashSemantics.Engine.Hosting;
using BashSemantics.Engine.Hosting.Values;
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

    [Parameter(ParameterSetName = nameof(Value))]
    [ValidateNotNullOrEmpty]
    public string? Key { get; set; }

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
        var place = VariablePlace.Parse(Name, Key);
        ShellValue converted = ValueConverter.ToShell(Name, value);
        if (place.Key is not null && (Target is not null || !hasValue || converted.Shape is ValueShape.List or ValueShape.Map))
        {
            throw Errors.Invalid($"An element of the bash variable '{place.Name}' takes one value, and no collection or -Target.");
        }

        if (ShouldProcess(Name))
        {
            Edit(session => Store(session, place, hasValue ? converted : null));
            if (PassThru)
            {
                Emit(new BashVariable(Chosen, place.Name));
            }
        }
    }

    private void Store(SessionAccess session, VariablePlace place, ShellValue? value)
    {
        VariableAttributes added = AttributesSwitched(on: true), removed = AttributesSwitched(on: false);
        if (removed != VariableAttributes.None)
        {
            if (value is not null || Target is not null)
            {
                session.CheckWritable(place.Name);
            }

            session.RemoveAttributes(place.Name, removed);
        }

        if (Target is not null)
        {
            session.SetNameRef(place.Name, ByteString.FromUnicode(Target), added);
        }
        else if (place.Key is { } key)
        {
            session.SetElement(place.Name, key, value?.Text);
            session.AddAttributes(place.Name, added);
        }
        else if (value is { } given)
        {
            session.SetVariable(place.Name, given, added);
        }
        else if (added != VariableAttributes.None || removed == VariableAttributes.None)
        {
            session.AddAttributes(place.Name, added);
        }
    }

    /// <summary>Those whose switch is given as true, or as false.</summary>
    private VariableAttributes AttributesSwitched(bool on)
    {
        VariableAttributes attributes = VariableAttributes.None;
        Include(nameof(Export), Export, VariableAttributes.Exported);
        Include(nameof(Integer), Integer, VariableAttributes.Integer);
        Include(nameof(ReadOnly), ReadOnly, VariableAttributes.ReadOnly);
        return attributes;

        void Include(string name, bool isOn, VariableAttributes attribute)
        {
            if (isOn == on && MyInvocation.BoundParameters.ContainsKey(name))
            {
                attributes |= attribute;
            }
        }
    }
}
