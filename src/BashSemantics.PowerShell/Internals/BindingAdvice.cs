using System.Runtime.ExceptionServices;
using BashSemantics.Calls;
using BashSemantics.Commands;

namespace BashSemantics.Internals;

/// <summary>
/// A script's <c>-e</c> or <c>-v</c> never gets as far as the cmdlet: PowerShell finds it ambiguous, or misses its value. The only
/// chance to say where <c>--</c> goes is while that error is being thrown.
/// </summary>
internal static class BindingAdvice
{
    private static int isListening;

    public static void Listen()
    {
        if (Interlocked.Exchange(ref isListening, 1) == 0)
        {
            AppDomain.CurrentDomain.FirstChanceException += OnException;
        }
    }

    private static void OnException(object? sender, FirstChanceExceptionEventArgs thrown)
    {
        if (thrown.Exception is not ParameterBindingException { CommandInvocation: { MyCommand: CmdletInfo cmdlet } invocation } failure
            || !(cmdlet.ImplementingType.IsSubclassOf(typeof(InvokeCmdlet)) || cmdlet.ImplementingType == typeof(ImportBashScriptCommand))
            || failure.ErrorId is null or "InputObjectNotBound" or "InputObjectMissingMandatory" or "MissingMandatoryParameter")
        {
            return;
        }

        string advice = ScriptArguments.Advice(cmdlet.Name);
        bool isSpelledOut = failure.ErrorId != "AmbiguousParameter" && failure.ParameterName is { Length: > 0 } name
            && invocation.Line?.Contains($"-{name}", StringComparison.OrdinalIgnoreCase) == true;
        if (!isSpelledOut && !failure.Message.EndsWith(advice, StringComparison.Ordinal))
        {
            string message = $"{failure.Message} {advice}";
            Hidden.Set(failure, "_message", message);
            failure.ErrorRecord.ErrorDetails = new ErrorDetails(message);
        }
    }
}
