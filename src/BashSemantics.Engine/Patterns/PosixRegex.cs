using System.Text.Unicode;
using BashSemantics.Engine.Text;

namespace BashSemantics.Engine.Patterns;

[Flags]
internal enum RegexFlags
{
    None = 0,
    Extended = 1,
    IgnoreCase = 2,

    /// <summary>Each byte is a character, as in the C locale. The default is UTF-8.</summary>
    Bytes = 4,

    /// <summary><c>^</c> and <c>$</c> match at each newline, and <c>.</c> and <c>[^x]</c> do not match one.</summary>
    Multiline = 8,

    /// <summary>The text is many lines, each a subject of its own: nothing matches a newline.</summary>
    Lines = 16,

    /// <summary>No character is special.</summary>
    Literal = 32,

    /// <summary>A match has no word character on either side.</summary>
    WholeWords = 64,

    /// <summary>A match takes the whole subject.</summary>
    WholeSubject = 128,

    /// <summary>As in grep and awk, a misplaced <c>*</c> or a <c>{</c> that starts no interval is not an error.</summary>
    Lenient = 256,

    /// <summary>As in awk, a backslash quotes inside brackets, and a leading <c>*</c> is itself.</summary>
    Awk = 512,

    /// <summary>As in sed, a <c>)</c> that closes nothing is an error.</summary>
    BalancedParentheses = 1024,
}

/// <summary>
/// A POSIX regular expression with GNU's escapes. The leftmost match wins, then the longest; among the ways to make that match,
/// groups follow the earliest alternatives and the greediest repeats, as glibc's do. Safe across threads.
/// </summary>
internal sealed class PosixRegex
{
    private readonly RegexProgram program;
    private RegexMatcher? idleMatcher;

    private PosixRegex(RegexProgram program) => this.program = program;

    /// <summary>Without group 0.</summary>
    public int GroupCount => program.GroupCount;

    /// <exception cref="PatternException">The pattern is malformed.</exception>
    public static PosixRegex Compile(string pattern, RegexFlags flags) => CompileAny([pattern], flags);

    /// <summary>An expression that matches what any of the patterns does. Each counts its own back-references.</summary>
    public static PosixRegex CompileAny(ReadOnlySpan<string> patterns, RegexFlags flags)
    {
        long length = 0;
        foreach (string pattern in patterns)
        {
            length += pattern.Length + 1;

            // A pattern that is not valid UTF-8 means bytes: `sed 's/\xce//'` takes the first byte off a μ.
            flags |= ByteString.IsAscii(pattern) || Utf8.IsValid(ByteString.ToBytes(pattern)) ? 0 : RegexFlags.Bytes;
        }

        RegexNode tree = RegexParser.Parse(patterns, flags, out int groupCount);
        return new PosixRegex(RegexCompiler.Compile(tree, groupCount, flags, length));
    }

    /// <summary>For one thread that matches many times.</summary>
    public RegexMatcher CreateMatcher(CancellationToken cancellation) => new(program) { Cancellation = cancellation };

    /// <inheritdoc cref="RegexMatcher.Match"/>
    public bool Match(ReadOnlySpan<char> text, int from, Span<int> groups, CancellationToken cancellation)
    {
        RegexMatcher matcher = Interlocked.Exchange(ref idleMatcher, null) ?? new RegexMatcher(program);
        matcher.Cancellation = cancellation;
        bool found = matcher.Match(text, from, groups);
        Volatile.Write(ref idleMatcher, matcher);
        return found;
    }
}
