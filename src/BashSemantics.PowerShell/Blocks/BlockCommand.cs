using System.Management.Automation.Language;
using BashSemantics.Engine.Hosting.Commands;
using BashSemantics.Sessions;

namespace BashSemantics.Blocks;

internal enum BlockRole
{
    /// <summary>An exception is its status 1.</summary>
    Command,

    /// <summary>An exception fails the whole call.</summary>
    Mock,

    /// <summary>Likewise. It prints nothing, and succeeds if its result is true.</summary>
    Filter,
}

/// <summary>What to run for one call from bash.</summary>
/// <param name="Command">A script block, or a command that has been looked up.</param>
/// <param name="Named">The words that spell out a parameter, for splatting.</param>
/// <param name="Rest">All other words.</param>
internal sealed record BlockTarget(object Command, System.Collections.Hashtable Named, object[] Rest, InputUse Input);

/// <summary>A script block or a PowerShell command that bash can call.</summary>
internal sealed class BlockCommand : IHostCommand
{
    private readonly string? commandName;
    private readonly BlockSignature? signature;

    public BlockCommand(ScriptBlock block, BlockRole role)
    {
        Role = role;
        Block = block;
        signature = BlockSignature.Of(block);
    }

    /// <summary>The name is looked up at each call, so that Pester's <c>Mock</c> can come later.</summary>
    public BlockCommand(string commandName, SessionState scope)
    {
        this.commandName = commandName;
        Scope = scope;
        Block = ScriptBlock.Create($"& '{CodeGeneration.EscapeSingleQuotedStringContent(commandName)}' @args");
    }

    public ScriptBlock Block { get; }

    public BlockRole Role { get; }

    public ModuleState Owner { get; } = ModuleState.Current;

    /// <summary>Where a named command is looked up.</summary>
    private SessionState? Scope { get; }

    public IHostCommandRun Start(CommandChannel channel) => new BlockRun(this, channel);

    /// <exception cref="RuntimeException">The command has gone, or a parameter has no value.</exception>
    public BlockTarget Bind(string[] words)
    {
        if (signature is not null)
        {
            return signature.Bind(Block, words);
        }

        CommandInfo command = Find(Scope!, commandName!) ?? throw new CommandNotFoundException("PowerShell has no such command any more");
        return BlockSignature.Of(command).Bind(command, words);
    }

    public static CommandInfo? Find(SessionState scope, string name) => scope.InvokeCommand.GetCommand(name, CommandTypes.All);
}
