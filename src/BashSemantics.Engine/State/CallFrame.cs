using BashSemantics.Engine.Syntax;

namespace BashSemantics.Engine.State;

internal enum FrameKind { Script, Sourced, Function }

/// <summary>One entry of <c>FUNCNAME</c>, <c>BASH_SOURCE</c> and <c>BASH_LINENO</c>. Forks share the chain.</summary>
internal sealed class CallFrame(FrameKind kind, string name, string source, int callLine, ArgumentList arguments, CallFrame? caller)
{
    public FrameKind Kind { get; } = kind;

    public string Name { get; } = name;

    public string Source { get; } = source;

    public int CallLine { get; } = callLine;

    /// <summary>The command that made the call; null where the host did.</summary>
    public Command? CallCommand { get; init; }

    public ArgumentList Arguments { get; } = arguments;

    public CallFrame? Caller { get; } = caller;

    public bool IsInFunction => Kind == FrameKind.Function || Caller?.IsInFunction == true;

    public List<CallFrame> Stack()
    {
        List<CallFrame> frames = [];
        for (CallFrame? frame = this; frame is not null; frame = frame.Caller)
        {
            frames.Add(frame);
        }

        return frames;
    }
}
