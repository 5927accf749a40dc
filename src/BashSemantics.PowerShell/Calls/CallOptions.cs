using System.Collections;
using BashSemantics.Engine.Hosting.Calls;
using BashSemantics.Engine.Text;
using BashSemantics.Internals;
using BashSemantics.Values;

namespace BashSemantics.Calls;

internal enum OutputForm { Lines, Raw, Bytes, Result }

/// <summary>A request for the engine, and how PowerShell wants to hear of it.</summary>
/// <param name="name">What an error calls the script.</param>
/// <param name="surroundings">Those of the command that the user typed.</param>
internal sealed class CallOptions(string name, CallRequest request, Surroundings surroundings)
{
    public string Name => name;

    public CallRequest Request => request;

    public Surroundings Surroundings => surroundings;

    public OutputForm Form { get; set; }

    /// <summary>True where the user has asked for the objects, so that the output cannot go on as bytes.</summary>
    public bool NeedsObjects { get; set; }

    public bool ThrowsOnError { get; init; }

    /// <summary>False for a call that the user did not write, which leaves <c>$LASTEXITCODE</c> alone.</summary>
    public bool ReportsStatus { get; init; } = true;

    /// <summary>As for a native command, a list spreads and <c>$null</c> is no argument.</summary>
    public void SetArguments(IEnumerable? arguments)
    {
        List<string> words = [];
        AddArguments(words, arguments ?? Array.Empty<object>());
        request.Script.Arguments = [.. words];
    }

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
                    string shownName = $"[ref] argument {Integers.ToText(words.Count + 1)}";
                    words.Add(request.Settings.References.BindHidden(new HostReference(reference, shownName)));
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
