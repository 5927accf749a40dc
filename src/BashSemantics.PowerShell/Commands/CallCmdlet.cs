using BashSemantics.Calls;
using BashSemantics.Internals;
using BashSemantics.Sessions;

namespace BashSemantics.Commands;

/// <summary>A cmdlet that runs bash code.</summary>
public abstract class CallCmdlet : BashCmdlet
{
    private protected CallCmdlet() => BindingAdvice.Listen();

    private protected CmdletCall? Call { get; private set; }

    /// <summary>What follows the script on the command line; null where <c>-ArgumentList</c> has it.</summary>
    private protected List<object?>? TypedArguments { get; private set; }

    /// <summary>The parameters that say what to run. With none, the cmdlet takes no arguments for a script.</summary>
    private protected virtual string[] ScriptParameters => [];

    private protected Surroundings Surroundings => field ??= new Surroundings(this);

    private protected bool IsVerbose => MyInvocation.BoundParameters.TryGetValue("Verbose", out object? given)
        ? LanguagePrimitives.IsTrue(given)
        : LanguagePrimitives.TryConvertTo(GetVariableValue("VerbosePreference"), out ActionPreference preference)
            && preference != ActionPreference.SilentlyContinue;

    protected override void BeginProcessing()
    {
        if (ScriptParameters.Length > 0)
        {
            Guard(() => TypedArguments = ScriptArguments.Read(this, ScriptParameters));
        }
    }

    protected sealed override void StopProcessing()
    {
        base.StopProcessing();
        Call?.Interrupt();
    }

    private protected CmdletCall Start(BashSession? session, CallOptions options)
    {
        Call?.Dispose();
        Call = new CmdletCall(this, session ?? ModuleState.Current.Implied, options, Cancellation);
        Cancellation.ThrowIfCancellationRequested();
        return Call;
    }

    private protected sealed override void CleanUp() => Call?.Dispose();
}
