using BashSemantics.Engine.Execution;
using BashSemantics.Engine.Platform;

namespace BashSemantics.Engine.Hosting.Commands;

/// <summary>What a command of the host's was given, and how it ended. All text is byte strings.</summary>
/// <param name="Environment"><c>name=value</c> entries.</param>
internal sealed record CommandRecord(string Name, IReadOnlyList<string> Arguments, IReadOnlyList<string> Environment, string Directory)
{
    /// <summary>How much is kept of an input that may have no end.</summary>
    public const int MostInput = 16 << 20;

    private ByteQueue input = new([]);

    public ReadOnlyMemory<byte> Input => input.Memory;

    public bool IsInputWhole { get; set; }

    /// <summary>Null until it has ended.</summary>
    public int? Status { get; set; }

    /// <summary>The script's command that led to the call.</summary>
    public ScriptPlace? Place { get; private init; }

    public string ArgumentText => string.Join(' ', Arguments);

    public static CommandRecord Of(string name, UtilityCall call) =>
        new(name, [.. call.Arguments.Skip(1)], call.Environment, call.Files.Directory) { Place = ScriptPlace.Of(call.Caller) };

    public void AddInput(ReadOnlySpan<byte> bytes) => input.Append(bytes);
}
