namespace BashSemantics;

/// <summary>Whether a shell on Windows spells its paths as <c>C:/a</c> or, like Git Bash, as <c>/c/a</c>.</summary>
public enum BashPathStyle { Windows, Posix }
