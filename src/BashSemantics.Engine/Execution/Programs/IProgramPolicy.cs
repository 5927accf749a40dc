using BashSemantics.Engine.State;

namespace BashSemantics.Engine.Execution;

/// <summary>What stays in this process although the system has it, so that the host can see inside.</summary>
internal enum Confinement
{
    None,

    /// <summary><c>bash</c>, <c>sh</c> and scripts for them.</summary>
    Shells,

    /// <summary>Also <c>env</c>, <c>xargs</c> and the other commands that start commands.</summary>
    ShellsAndWrappers,
}

/// <summary>The host's say in what runs for a command's name. Called on any thread.</summary>
internal interface IProgramPolicy
{
    /// <summary>The commands that the host serves.</summary>
    IEnumerable<string> Names { get; }

    Confinement Confinement { get; }

    /// <summary>One of those. It comes after functions and builtins, and before programs.</summary>
    ProgramTarget? FindCommand(string name);

    /// <summary>A command that comes before everything, and also stands for any path that ends in its name.</summary>
    ProgramTarget? FindMock(string name);

    /// <summary>Whether a real program of that name or path may start.</summary>
    bool Allows(string program);

    /// <summary>Fails the host's whole call, for a program that may not start, and throws to end the process that asked.</summary>
    void Refuse(string program, CommandSite? caller, LogicalProcess process);

    /// <summary>A real program is about to start. Returns the environment that it should get.</summary>
    IReadOnlyList<string> PrepareStart(Launch launch, string path);
}
