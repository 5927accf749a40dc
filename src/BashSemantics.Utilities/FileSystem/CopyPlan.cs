namespace BashSemantics.Utilities.FileSystem;

[Flags]
internal enum Attributes { None = 0, Mode = 1, Ownership = 2, Timestamps = 4, Links = 8, All = 15 }

/// <summary>Which symbolic links are followed: none, those that the command line names, or all.</summary>
internal enum LinkPolicy { Never, Operands, Always }

internal enum CopyProduct { Content, EmptyFile, HardLink, SymbolicLink }

internal enum Overwriting { Always, Never, IfConfirmed }

internal enum Holes { AsInSource, Always, Never }

/// <summary>What a <see cref="Copier"/> is to do.</summary>
internal sealed record CopyPlan
{
    public Attributes Preserved { get; init; }

    public LinkPolicy Links { get; init; }

    public CopyProduct Product { get; init; }

    public Overwriting Overwriting { get; init; }

    public Holes Holes { get; init; }

    public bool Recursive { get; init; }

    /// <summary>Whether pipes and devices are read, and not made anew.</summary>
    public bool ReadsSpecialFiles { get; init; }

    public bool OnlyNewer { get; init; }

    public bool Forces { get; init; }

    /// <summary>Whether a target gives way to a new file, and is not written to.</summary>
    public bool ReplacesTarget { get; init; }

    /// <summary>Whether a new file gets the mode that any new file gets, and not its source's.</summary>
    public bool UsesDefaultMode { get; init; }

    public bool StaysOnDevice { get; init; }

    public bool Announces { get; init; }
}
