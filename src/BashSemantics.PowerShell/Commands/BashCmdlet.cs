using BashSemantics.Sessions;

namespace BashSemantics.Commands;

/// <summary>Turns a stopped pipeline into cancellation, and the engine's refusals into error records.</summary>
public abstract class BashCmdlet : PSCmdlet, IDisposable
{
    private readonly CancellationTokenSource stopping = new();

    private protected BashCmdlet()
    {
    }

    private protected CancellationToken Cancellation => stopping.Token;

    /// <summary>Whether a refusal ends the command, or only its work on one item.</summary>
    private protected virtual bool RefusalsTerminate => true;

    public void Dispose()
    {
        CleanUp();
        GC.SuppressFinalize(this);
    }

    protected sealed override void ProcessRecord() => Guard(Process);

    protected sealed override void EndProcessing() => Guard(End);

    protected override void StopProcessing() => stopping.Cancel();

    private protected abstract void Process();

    private protected virtual void End()
    {
    }

    private protected virtual void CleanUp()
    {
    }

    private protected void Guard(Action work)
    {
        try
        {
            work();
        }
        catch (OperationCanceledException)
        {
            // The engine may hear of Ctrl+C before PowerShell does.
            throw new PipelineStoppedException();
        }
        catch (Exception failure) when (Errors.Translate(failure) is { } error)
        {
            if (RefusalsTerminate)
            {
                ThrowTerminatingError(error);
            }

            WriteError(error);
        }
    }

    /// <summary>The items that each name matches. A name with no wildcard that matches nothing is an error.</summary>
    private protected List<T> Select<T>(
        List<T> items, Func<T, string> nameOf, string[]? patterns, string kind, WildcardOptions options = default)
    {
        HashSet<T> chosen = [];
        foreach (string pattern in patterns ?? ["*"])
        {
            var wildcard = new WildcardPattern(pattern, options | WildcardOptions.CultureInvariant);
            List<T> matches =
                items.FindAll(item => nameOf(item) == pattern) is [_, ..] exact && !pattern.Contains('*', StringComparison.Ordinal)
                    ? exact
                    : items.FindAll(item => wildcard.IsMatch(nameOf(item)));
            chosen.UnionWith(matches);
            if (matches.Count == 0 && !WildcardPattern.ContainsWildcardCharacters(pattern))
            {
                WriteError(Errors.NotFound($"Cannot find a bash {kind} with the name '{pattern}'.", pattern));
            }
        }

        return items.FindAll(chosen.Contains);
    }

    private protected void Emit(object value)
    {
        ModuleState.Current.LoadViews();
        WriteObject(value);
    }
}
