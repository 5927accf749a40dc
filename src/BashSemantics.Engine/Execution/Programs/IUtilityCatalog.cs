using BashSemantics.Engine.Platform;
using BashSemantics.Engine.State;

namespace BashSemantics.Engine.Execution;

/// <summary>The bundled utilities. They live in another assembly, which loads when a script first needs one.</summary>
internal interface IUtilityCatalog
{
    IEnumerable<string> Names { get; }

    IUtility? Find(string name);
}

/// <summary>A program that runs on the calling thread. One instance serves all shells at once.</summary>
internal interface IUtility
{
    /// <summary>Whether a program of the same name on <c>PATH</c> wins even where the bundled utilities come first.</summary>
    bool YieldsToPath => false;

    /// <summary>Returns the exit status. A broken pipe or a cancellation may escape: the engine makes it the signal's status.</summary>
    int Run(UtilityCall call);
}

/// <summary>The logical process that a utility runs as.</summary>
/// <param name="Arguments">From <c>argv[0]</c> on.</param>
/// <param name="Environment"><c>name=value</c> entries.</param>
/// <param name="Files">The utility's own copy.</param>
/// <param name="Cancellation">Set when a signal ends the utility.</param>
internal sealed record UtilityCall(
    IReadOnlyList<string> Arguments, IReadOnlyList<string> Environment, FileContext Files, IProgramLauncher Programs,
    CancellationToken Cancellation)
{
    /// <inheritdoc cref="Launch.Caller"/>
    public CommandSite? Caller { get; init; }
}

/// <summary>Starts commands for <c>env</c>, <c>xargs</c> and their kin: registered ones, then PATH and the bundled utilities.</summary>
internal interface IProgramLauncher
{
    /// <summary>What <c>command -v</c> would print for the program, or null.</summary>
    string? Locate(string name, IReadOnlyList<string> environment);

    /// <summary>
    /// The child copies <paramref name="files"/>, and PATH comes from <paramref name="environment"/>. A signal that ends the
    /// utility reaches its running children too.
    /// </summary>
    Errno Start(IReadOnlyList<string> arguments, IReadOnlyList<string> environment, FileContext files, out IChildProcess? child);

    /// <summary>Puts the utility and its later children in a process group of their own. The result signals all the others in it.</summary>
    Action<int>? LeadGroup() => null;

    /// <summary>How much nicer than the host the programs are that the utility starts, also through shells.</summary>
    int AddedNiceness
    {
        get => 0;
        set { }
    }

    /// <summary>Makes the utility and its later children ignore a signal, or heed it again.</summary>
    void SetIgnored(int signal, bool ignored)
    {
    }

    /// <summary>The session's shells and utilities, which the OS does not list as what they are.</summary>
    List<ProcessFacts> ListInProcess() => [];
}
