using BashSemantics.Internals;

namespace BashSemantics.Calls;

/// <summary>
/// Tells a cmdlet's parameters from the arguments for its script. PowerShell takes <c>-d</c> for <c>-Debug</c>, so after the script
/// a parameter must be unmistakable, or the call is refused.
/// </summary>
internal static class ScriptArguments
{
    private const string ListParameter = "ArgumentList";

    public static string Advice(string cmdletName) => cmdletName == "Invoke-BashFunction"
        ? $"Put -- before the function's own arguments, as in: {cmdletName} deploy -- -d"
        : $"Put -- before the script's own arguments, as in: {cmdletName} ./deploy.sh -- -d";

    /// <summary>The script's arguments as they were typed, or null where <c>-ArgumentList</c> has them right.</summary>
    /// <param name="scriptParameters">The names of the parameters that say what to run.</param>
    public static List<object?>? Read(PSCmdlet cmdlet, params ReadOnlySpan<string> scriptParameters)
    {
        InvocationInfo invocation = cmdlet.MyInvocation;
        if (new Surroundings(cmdlet).Arguments() is not { } typed)
        {
            return null;
        }

        List<TypedArgument> remaining = [];
        bool isScriptNamed = false, hasPositional = false, isListNamed = false;
        for (int i = 0; i < typed.Count; i++)
        {
            if (ParameterOf(typed[i], invocation.MyCommand) is not { } parameter)
            {
                hasPositional |= typed[i].Flag is null;
                remaining.Add(typed[i]);
                continue;
            }

            if (isScriptNamed || hasPositional)
            {
                CheckSpelling(typed[i], parameter, invocation.MyCommand.Name);
            }

            isScriptNamed |= scriptParameters.Contains(parameter.Name);
            isListNamed |= parameter.Name == ListParameter;
            if (!parameter.SwitchParameter && !typed[i].Flag!.EndsWith(':'))
            {
                i++;
            }
        }

        if (isListNamed)
        {
            return null;
        }

        if (!isScriptNamed && IsAnyBound(invocation, scriptParameters))
        {
            RemoveScript(remaining);
        }

        return NativeArguments.OfCmdlet(typed, remaining, invocation);
    }

    private static bool IsAnyBound(InvocationInfo invocation, ReadOnlySpan<string> names)
    {
        foreach (string name in names)
        {
            if (invocation.BoundParameters.ContainsKey(name))
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>PowerShell binds the first plain argument that does not follow an unknown flag.</summary>
    private static void RemoveScript(List<TypedArgument> arguments)
    {
        for (int i = 0; i < arguments.Count; i++)
        {
            if (arguments[i].Flag is null && (i == 0 || arguments[i - 1].Flag is null or [.., ':']))
            {
                arguments.RemoveAt(i);
                return;
            }
        }
    }

    /// <summary>The parameter that PowerShell has bound the flag to. It has been through the binder, so it is not ambiguous.</summary>
    private static ParameterMetadata? ParameterOf(TypedArgument argument, CommandInfo command)
    {
        if (argument.Flag is null)
        {
            return null;
        }

        string name = argument.Flag[1..].TrimEnd(':');
        if (command.Parameters.TryGetValue(name, out ParameterMetadata? exact))
        {
            return exact;
        }

        List<ParameterMetadata> all = [.. command.Parameters.Values];
        return all.Find(parameter => parameter.Aliases.Contains(name, StringComparer.OrdinalIgnoreCase))
            ?? all.Find(parameter =>
                parameter.Aliases.Append(parameter.Name).Any(known => known.StartsWith(name, StringComparison.OrdinalIgnoreCase)));
    }

    private static void CheckSpelling(TypedArgument argument, ParameterMetadata parameter, string cmdletName)
    {
        string name = argument.Flag![1..].TrimEnd(':');
        bool isAlias = parameter.Aliases.Contains(name, StringComparer.OrdinalIgnoreCase);
        bool isSpelledOut = name.Equals(parameter.Name, StringComparison.OrdinalIgnoreCase) || (isAlias && name.Length > 2);

        // No script has flags such as -Timeout or -OV, or takes `Stop` after -ea.
        bool isPowerShellStyle = (char.IsUpper(name[0]) && (name.Length > 2 || isAlias))
            || (isAlias && parameter.ParameterType == typeof(ActionPreference));
        if (!isSpelledOut && !isPowerShellStyle && !argument.IsFromHashtable && argument.Syntax is not null)
        {
            throw Errors.Invalid(
                $"PowerShell takes -{name} for the parameter -{parameter.Name}. If you mean that, spell it out. {Advice(cmdletName)}");
        }
    }
}
