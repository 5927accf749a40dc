using BashSemantics.Engine.Text;

namespace BashSemantics.Engine.Patterns;

/// <summary>One invalid byte makes bash match the whole text as bytes: <c>[[ $'é\xff' == ??? ]]</c> is true.</summary>
internal sealed class GlobWithByteFallback(string pattern, GlobOptions options) : Glob
{
    private readonly Glob characters = CompileExactly(pattern, options);
    private Glob? bytes;

    public override bool IsMatch(ReadOnlySpan<char> text, CancellationToken cancellation = default) =>
        For(text).IsMatch(text, cancellation);

    public override int MatchPrefix(ReadOnlySpan<char> text, bool longest, CancellationToken cancellation = default) =>
        For(text).MatchPrefix(text, longest, cancellation);

    public override int MatchSuffix(ReadOnlySpan<char> text, bool longest, CancellationToken cancellation = default) =>
        For(text).MatchSuffix(text, longest, cancellation);

    // Checking the whole text for each match would make ${x//?/a} quadratic, so here an invalid byte is just one more character.
    public override bool Find(ReadOnlySpan<char> text, int from, out int start, out int end, CancellationToken cancellation = default) =>
        characters.Find(text, from, out start, out end, cancellation);

    private Glob For(ReadOnlySpan<char> text) =>
        ByteString.IsAscii(text) || GlobText.IsValidUtf8(text)
            ? characters
            : bytes ??= CompileExactly(pattern, options | GlobOptions.Bytes);
}
