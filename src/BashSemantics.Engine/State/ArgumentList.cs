using System.Runtime.CompilerServices;

namespace BashSemantics.Engine.State;

/// <summary>
/// <c>$1</c> and on. The storage is never written, so <c>shift</c> is a slice. It stands in for <see cref="ArraySegment{T}"/>
/// in fields: once a class holds one of .NET's structs, precompiled code must look up the offset of each of its fields.
/// </summary>
internal readonly struct ArgumentList(string[] storage, int start, int count)
{
    private readonly string[] storage = storage;

    public static ArgumentList Empty => new([], 0, 0);

    public int Count { get; } = count;

    public ArraySegment<string> Words => new(storage, start, Count);

    public string this[int index] => storage[start + index];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static implicit operator ArgumentList(ArraySegment<string> words) => new(words.Array!, words.Offset, words.Count);

    public static implicit operator ArgumentList(string[] words) => new(words, 0, words.Length);

    public ArgumentList Skip(int skipped) => new(storage, start + skipped, Count - skipped);

    public bool SharesStorageWith(ArgumentList other) => storage == other.storage;
}
