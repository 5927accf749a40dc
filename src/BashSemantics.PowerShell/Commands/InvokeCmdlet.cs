using System.Collections;
using BashSemantics.Calls;
using BashSemantics.Sessions;

namespace BashSemantics.Commands;

/// <summary>A cmdlet that runs bash code as if it were a native command: with arguments, input and output.</summary>
public abstract class InvokeCmdlet : CallCmdlet
{
    private bool isFinished;

    private protected InvokeCmdlet()
    {
    }

    [Parameter(ValueFromRemainingArguments = true)]
    [Alias("Args")]
    public object?[]? ArgumentList { get; set; }

    [Parameter(ValueFromPipeline = true)]
    public PSObject? InputObject { get; set; }

    [Parameter]
    [ValidateRange(0, 4_000_000)]
    public double TimeoutSec { get; set; }

    [Parameter]
    public SwitchParameter Raw { get; set; }

    [Parameter]
    public SwitchParameter AsByteStream { get; set; }

    [Parameter]
    public SwitchParameter AsResult { get; set; }

    [Parameter]
    public SwitchParameter Interactive { get; set; }

    [Parameter]
    [ValidateNotNull]
    [ToSession]
    [ArgumentCompleter(typeof(SessionCompleter))]
    public BashSession? Session { get; set; }

    private protected bool HasInput => MyInvocation.ExpectingInput || MyInvocation.BoundParameters.ContainsKey(nameof(InputObject));

    /// <summary>Starts the one call that takes the pipeline as its input.</summary>
    private protected abstract CallPump StartMain();

    private protected override void Process()
    {
        if (isFinished)
        {
            return;
        }

        CallPump pump = Pump ?? StartMain();
        if (MyInvocation.ExpectingInput)
        {
            Feed(pump, InputObject);
        }
        else if (HasInput)
        {
            IEnumerable? items = InputObject?.BaseObject switch
            {
                byte[] => null,
                _ => LanguagePrimitives.GetEnumerable(InputObject),
            };
            foreach (object? item in items ?? new[] { InputObject })
            {
                if (!Feed(pump, item))
                {
                    break;
                }
            }
        }

        if (pump.HasEnded && MyInvocation.ExpectingInput)
        {
            End();
            if (PowerShellInternals.CreateUpstreamStop(this) is { } stop)
            {
                throw stop;
            }
        }
    }

    private protected override void End()
    {
        if (!isFinished)
        {
            isFinished = true;
            (Pump ?? StartMain()).Finish(this);
        }
    }

    /// <summary>Starts the plan with this cmdlet's arguments, form of output and timeout.</summary>
    private protected CallPump Start(CallPlan plan)
    {
        if ((Raw ? 1 : 0) + (AsByteStream ? 1 : 0) + (AsResult ? 1 : 0) + (Interactive ? 1 : 0) > 1)
        {
            throw Errors.Invalid("Only one of -Raw, -AsByteStream, -AsResult and -Interactive can be given.");
        }

        plan.Form = Raw ? OutputForm.Raw : AsByteStream ? OutputForm.Bytes : AsResult ? OutputForm.Result : OutputForm.Lines;
        (plan.HasInput, plan.IsInteractive) = (HasInput, Interactive);
        plan.Timeout = TimeoutSec > 0 ? TimeSpan.FromSeconds(TimeoutSec) : null;
        plan.SetArguments(ArgumentList);
        return Start(Session, plan);
    }

    private bool Feed(CallPump pump, object? item)
    {
        if (!pump.TryFeedAtOnce(item))
        {
            pump.Feed(this, item);
        }

        return !pump.HasEnded;
    }
}
