namespace BashSemantics.Calls;

internal interface IStep
{
    void Run(StepCommand cmdlet);

    /// <summary>Called when the input has ended.</summary>
    void End(StepCommand cmdlet)
    {
    }

    /// <summary>Called on another thread when the pipeline is stopped.</summary>
    void Stop()
    {
    }
}

/// <summary>
/// Lets the module's own scripts run C# as a cmdlet, which unlike a method can write to the streams, take input and hear Ctrl+C.
/// It is in no command table; the name shows only in the errors of imported functions.
/// </summary>
[Cmdlet(VerbsLifecycle.Invoke, "BashFunction")]
internal sealed class StepCommand : PSCmdlet
{
    [Parameter(Position = 0)]
    public object? Step { get; set; }

    [Parameter(ValueFromPipeline = true)]
    public PSObject? InputObject { get; set; }

    private IStep Target => (IStep)PSObject.AsPSObject(Step).BaseObject;

    public static CmdletInfo Describe() => new("Invoke-BashFunction", typeof(StepCommand));

    protected override void ProcessRecord() => Target.Run(this);

    protected override void EndProcessing() => Target.End(this);

    protected override void StopProcessing() => Target.Stop();
}

internal sealed class ActionStep(Action<StepCommand> action) : IStep
{
    public void Run(StepCommand cmdlet) => action(cmdlet);
}
