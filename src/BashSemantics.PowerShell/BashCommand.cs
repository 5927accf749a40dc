using BashSemantics.Blocks;
using BashSemantics.Engine.Hosting.Commands;
using BashSemantics.Engine.Text;

namespace BashSemantics;

/// <summary>A registered command or a mock, as it was when it was asked for.</summary>
public sealed class BashCommand
{
    internal BashCommand(RegisteredCommand command, BashSession session)
        : this(command.Name, command.Command, session) => Exported = command.IsExported;

    internal BashCommand(Mock mock, BashSession session)
        : this(mock.Name, mock.Command, session) => Exported = IsMock = true;

    private BashCommand(string name, IHostCommand? command, BashSession session)
    {
        Name = ByteString.ToUnicode(name);
        ScriptBlock = (command as BlockCommand)?.Block;
        Session = session;
    }

    public string Name { get; }

    public bool IsMock { get; }

    /// <summary>Whether real programs find it too.</summary>
    public bool Exported { get; }

    /// <summary>Null for a mock with a fixed answer.</summary>
    public ScriptBlock? ScriptBlock { get; }

    public BashSession Session { get; }

    public override string ToString() => Name;
}
