using System.Collections;
using BashSemantics.Calls;
using BashSemantics.Engine.Hosting;
using BashSemantics.Engine.Hosting.Calls;
using BashSemantics.Internals;
using BashSemantics.Sessions;
using BashSemantics.Values;

namespace BashSemantics.Commands;

/// <summary>A cmdlet that runs bash code as if it were a native command: with arguments, input and output.</summary>
public abstract class InvokeCmdlet : CallCmdlet
{
    private bool isFinished, hasWrittenFile;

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
    [ValidateNotNullOrEmpty]
    public string? OutFile { get; set; }

    [Parameter]
    public SwitchParameter Append { get; set; }

    [Parameter]
    public SwitchParameter ThrowOnError { get; set; }

    [Parameter]
    [ValidateNotNull]
    [ToSession]
    [ArgumentCompleter(typeof(SessionCompleter))]
    public BashSession? Session { get; set; }

    /// <summary>Whether the pipeline is the script's input, so that the command before may send bytes.</summary>
    internal virtual bool ReadsBytes => true;

    private protected IEnumerable<object?> Arguments => TypedArguments ?? (IEnumerable<object?>?)ArgumentList ?? [];

    private protected bool HasInput => MyInvocation.ExpectingInput || MyInvocation.BoundParameters.ContainsKey(nameof(InputObject));

    /// <summary>Starts the one call that takes the pipeline as its input. Null under <c>-WhatIf</c>.</summary>
    private protected abstract CmdletCall? StartMain();

    private protected override void Process()
    {
        if (isFinished)
        {
            return;
        }

        if ((Call ?? StartMain()) is not { } call)
        {
            isFinished = true;
            return;
        }

        if (MyInvocation.ExpectingInput)
        {
            Feed(call, InputObject);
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
                if (!Feed(call, item))
                {
                    break;
                }
            }
        }

        if (call.HasEnded && MyInvocation.ExpectingInput)
        {
            End();
            if (PipelineInternals.CreateUpstreamStop(this) is { } stop)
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
            (Call ?? StartMain())?.Finish(this);
        }
    }

    /// <summary>Starts the request with this cmdlet's arguments, form of output and timeout, unless the user says no.</summary>
    /// <param name="name">What an error calls the script.</param>
    /// <param name="description">What <c>-WhatIf</c> calls it.</param>
    private protected CmdletCall? Start(string name, string description, CallRequest request)
    {
        Dictionary<string, object> given = MyInvocation.BoundParameters;
        var options = new CallOptions(name, request, Surroundings)
        {
            Form = ChooseForm(),
            ThrowsOnError = ThrowOnError,
            NeedsObjects = given.ContainsKey("OutVariable") || given.ContainsKey("PipelineVariable"),
        };
        options.SetArguments(Arguments);
        request.Input = HasInput ? InputSource.Fed : InputSource.Inherited;
        request.NamesPrograms = IsVerbose;
        request.IsInteractive = Interactive;
        request.DescribesChanges = AsResult;
        request.Timeout = TimeoutSec > 0 ? TimeSpan.FromSeconds(TimeoutSec) : null;
        request.OutputFile = OutFile is null ? null : HostPath.ToShell(ScriptPaths.Absolute(SessionState, OutFile));
        request.AppendsOutput = Append || hasWrittenFile;
        if (!ShouldProcess(CommandLines.Join(description, request.Script.Arguments), "Run in bash"))
        {
            return null;
        }

        hasWrittenFile = true;
        return Start(Session, options);
    }

    private OutputForm ChooseForm()
    {
        if (((ReadOnlySpan<bool>)[Raw, AsByteStream, AsResult, Interactive]).Count(true) > 1)
        {
            throw Errors.Invalid("Only one of -Raw, -AsByteStream, -AsResult and -Interactive can be given.");
        }

        if (OutFile is not null && (Raw || AsByteStream))
        {
            throw Errors.Invalid("-OutFile takes all of the output, so -Raw and -AsByteStream cannot be given with it.");
        }

        if (Append && OutFile is null)
        {
            throw Errors.Invalid("-Append needs -OutFile.");
        }

        if (Raw)
        {
            return OutputForm.Raw;
        }

        if (AsByteStream)
        {
            return OutputForm.Bytes;
        }

        return AsResult ? OutputForm.Result : OutputForm.Lines;
    }

    private bool Feed(CmdletCall call, object? item)
    {
        if (!call.TryFeedAtOnce(item))
        {
            call.Feed(this, item);
        }

        return !call.HasEnded;
    }
}
