namespace BashSemantics.Engine.Patterns;

/// <summary>A pattern is malformed. The message is the one that the C library gives, which tools print as it is.</summary>
internal sealed class PatternException(string message) : Exception(message);
