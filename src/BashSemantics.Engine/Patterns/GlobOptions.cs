namespace BashSemantics.Engine.Patterns;

[Flags]
internal enum GlobOptions
{
    None = 0,

    /// <summary><c>shopt -s extglob</c>.</summary>
    Extended = 1,

    IgnoreCase = 2,

    /// <summary>The C locale, where a character is a byte. Otherwise text is UTF-8.</summary>
    Bytes = 4,

    /// <summary>A dot that starts a name must be matched by a literal dot. Only <see cref="Glob.IsMatch"/> heeds this.</summary>
    LeadingDot = 8,

    /// <summary>Wildcards never match <c>/</c>.</summary>
    Pathname = 16,
}
