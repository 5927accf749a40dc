using System.Runtime.CompilerServices;
using BashSemantics.Engine.Expansion;
using BashSemantics.Engine.Text;

namespace BashSemantics.Engine.Builtins;

/// <summary>Takes fields from a line as <c>read</c> does. A protected character separates nothing.</summary>
internal ref struct LineSplitter
{
    /// <summary>Protecting a character moves it past the range of bytes.</summary>
    private const char Protected = '\u0100';

    private readonly FieldSeparators separators;
    private readonly string line;
    private readonly bool hasProtected;
    private ReadOnlySpan<char> rest;

    public LineSplitter(string line, FieldSeparators separators)
    {
        this.line = line;
        this.separators = separators;
        hasProtected = HasProtected(line);
        rest = ByteString.View(line);
        SkipWhitespace();
    }

    public readonly bool IsEmpty => rest.IsEmpty;

    public static char Protect(char c) => (char)(c + Protected);

    public static string Unprotect(string text) =>
        HasProtected(text) ? new string(Array.ConvertAll(text.ToCharArray(), c => (char)(byte)c)) : text;

    public FieldList All()
    {
        var fields = new FieldList(4);
        while (!IsEmpty)
        {
            fields.Add(Next());
        }

        return fields;
    }

    public string Next() => Text(Take());

    /// <summary>All that is left. A lone field loses its delimiter: with <c>IFS=:</c>, "a:" is a, but "a:b:" stays whole.</summary>
    public string Rest()
    {
        ReadOnlySpan<char> all = rest, first = Take();
        // A backslash does not save the last blank of several fields: `read a <<< 'x y\ '` gives "x y".
        while (!all.IsEmpty && separators.IsWhitespace(all[^1]))
        {
            all = all[..^1];
        }

        return Text(IsEmpty ? first : all);
    }

    private static bool HasProtected(string text) =>
        !ByteString.IsAscii(text) && text.AsSpan().ContainsAnyInRange(Protected, char.MaxValue);

    private readonly string Text(ReadOnlySpan<char> field)
    {
        string text = field.Length == line.Length ? line : field.ToString();
        return hasProtected ? Unprotect(text) : text;
    }

    private ReadOnlySpan<char> Take()
    {
        ReadOnlySpan<char> field = rest[..separators.Find(rest)];
        rest = rest[field.Length..];
        SkipWhitespace();
        if (!rest.IsEmpty && rest[0] < Protected)
        {
            rest = rest[separators.WidthAt(rest)..];
            SkipWhitespace();
        }

        return field;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void SkipWhitespace()
    {
        while (!rest.IsEmpty && IsWhitespace(rest[0]))
        {
            rest = rest[1..];
        }
    }

    private readonly bool IsWhitespace(char c) => c < Protected && separators.IsWhitespace(c);
}
