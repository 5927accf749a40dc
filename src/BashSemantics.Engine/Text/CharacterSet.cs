using System.Runtime.CompilerServices;

namespace BashSemantics.Engine.Text;

/// <summary>
/// Some ASCII characters to look for in short text. A method that calls .NET's <c>IndexOfAny</c> with a span is not precompiled,
/// which a script's first run pays for.
/// </summary>
internal sealed class CharacterSet
{
    private readonly bool[] members = new bool[128];

    public CharacterSet(string characters)
    {
        foreach (char c in characters)
        {
            members[c] = true;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool Contains(char c) => c < members.Length && members[c];

    public bool IsIn(ReadOnlySpan<char> text) => IndexIn(text) >= 0;

    public bool IsIn(string text) => IndexIn(ByteString.View(text)) >= 0;

    /// <summary>The position of the first member, or -1.</summary>
    public int IndexIn(ReadOnlySpan<char> text)
    {
        for (int i = 0; i < text.Length; i++)
        {
            if (Contains(text[i]))
            {
                return i;
            }
        }

        return -1;
    }
}
