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

    /// <summary>Null until it has ended.</summary>
    public int? Status { get; set; }

    public void AddInput(ReadOnlySpan<byte> bytes) => input.Append(bytes);
}
