namespace BashSemantics;

/// <summary>Whether <c>cat</c>, <c>sed</c> and their kin are the system's programs or the bundled ones.</summary>
public enum BashUtilities { Auto, Bundled, System }
