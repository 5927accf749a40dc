using BashSemantics.Engine.State;
using BashSemantics.Engine.Syntax;

namespace BashSemantics.Engine.Hosting;

/// <param name="Function">As <c>FUNCNAME</c> has it, so also <c>main</c> or <c>source</c>.</param>
/// <param name="File">Null for script text.</param>
internal sealed record PlaceFrame(string Function, string? File, int Line);

/// <summary>Where a script is or was, as the host sees it. All text is byte strings.</summary>
internal sealed class ScriptPlace(CommandSite site)
{
    /// <summary>As <c>BASH_COMMAND</c> shows it, so not expanded.</summary>
    public string Command => site.Command is { } command ? CommandHeading.Of(command).TrimEnd(' ') : "";

    public string? File => Innermost.File;

    public int Line => Innermost.Line;

    public PlaceFrame Innermost => site.SyntaxFault is { } fault
        ? new PlaceFrame(NameOf(site.Frame), fault.File, fault.Line)
        : Describe(site.Command, site.Frame);

    /// <summary>Set where the script could not be parsed.</summary>
    public SyntaxProblem? SyntaxProblem => site.SyntaxFault is { } fault ? new(fault.Line, fault.Column, fault.Message) : null;

    public static ScriptPlace? Of(CommandSite? site) => site is null ? null : new ScriptPlace(site);

    /// <summary>Innermost first, and on through the shells that started this one.</summary>
    public List<PlaceFrame> Stack()
    {
        List<PlaceFrame> frames = [Innermost];
        for (CommandSite? shell = site; shell is not null; shell = shell.Parent)
        {
            for (CallFrame? frame = shell.Frame; frame?.CallCommand is { } call; frame = frame.Caller)
            {
                frames.Add(Describe(call, frame.Caller));
            }

            if (shell.Parent is { } parent)
            {
                frames.Add(Describe(parent.Command, parent.Frame));
            }
        }

        return frames;
    }

    /// <summary>For a sentence that ends with it.</summary>
    public override string ToString() => File is null ? $"line {Line}" : $"{HostPath.ToNative(File)}, line {Line}";

    private static string NameOf(CallFrame? frame) => frame?.Name ?? "main";

    private static PlaceFrame Describe(Command? command, CallFrame? frame)
    {
        if (command is { Span: { IsKnown: true } span })
        {
            return new PlaceFrame(NameOf(frame), span.File, span.Start.Line);
        }

        // The text of `eval` counts its lines on from where it stands.
        return new PlaceFrame(NameOf(frame), frame?.Source is null or "environment" or "main" ? null : frame.Source, command?.Line ?? 0);
    }
}
