using System.Collections;
using BashSemantics.Engine.Hosting;
using BashSemantics.Engine.Text;
using BashSemantics.Sessions;
using BashSemantics.Values;

namespace BashSemantics.Calls;

/// <summary>What a cmdlet or an imported function wants run.</summary>
/// <param name="name">What an error calls it.</param>
internal sealed class CallPlan(string name, CallBody body, CallPlace place, ShellSettings settings)
{
    public const string HiddenPrefix = "__powershell_ref";

    /// <summary>More than are ever alive at once. Names are interned for good, so they must not go on for ever.</summary>
    private const int HiddenNames = 1024;

    public string Name { get; } = name;

    public CallPlace Place { get; } = place;

    public OutputForm Form { get; set; }

    public bool HasInput { get; set; }

    public bool IsInteractive { get; set; }

    public TimeSpan? Timeout { get; set; }

    /// <summary>False where the caller sees to the commands of the functions that the call defines.</summary>
    public bool DefinesCommands { get; init; } = true;

    /// <summary>False for a call that the user did not write, which leaves <c>$LASTEXITCODE</c> alone.</summary>
    public bool ReportsStatus { get; init; } = true;

    public List<ReferenceBinding> References { get; } = [];

    /// <summary>As for a native command, a list spreads and <c>$null</c> is no argument.</summary>
    public void SetArguments(IEnumerable? arguments)
    {
        List<string> words = [];
        AddArguments(words, arguments ?? Array.Empty<object>());
        body.Arguments = [.. words];
    }

    public CallRequest ToRequest() => new(body, Place, settings) { HasInput = HasInput, IsInteractive = IsInteractive, Timeout = Timeout };

    private void AddArguments(List<string> words, IEnumerable arguments)
    {
        LimitException.ProbeStack();
        foreach (object? argument in arguments)
        {
            switch (ValueConverter.Unwrap(argument))
            {
                case null:
                    break;
                case PSReference reference:
                    string hidden = HiddenPrefix + Integers.ToText(ModuleState.Current.ReferenceCount++ % HiddenNames);
                    References.Add(new ReferenceBinding(reference, hidden, $"[ref] argument {Integers.ToText(words.Count + 1)}"));
                    settings.Bindings.Add(References[^1].Binding);
                    words.Add(hidden);
                    break;
                case not string when LanguagePrimitives.GetEnumerable(argument) is { } items:
                    AddArguments(words, items);
                    break;
                default:
                    words.Add(ValueConverter.ToText($"Argument {Integers.ToText(words.Count + 1)}", argument));
                    break;
            }
        }
    }
}
