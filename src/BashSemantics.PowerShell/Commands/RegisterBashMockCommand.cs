using BashSemantics.Blocks;
using BashSemantics.Engine.Hosting.Commands;
using BashSemantics.Engine.Text;
using BashSemantics.Values;

namespace BashSemantics.Commands;

[Cmdlet(VerbsLifecycle.Register, "BashMock", DefaultParameterSetName = nameof(Output))]
[OutputType(typeof(void))]
public sealed class RegisterBashMockCommand : SessionItemCmdlet
{
    [Parameter(Mandatory = true, Position = 0, ValueFromPipeline = true)]
    public string[] Name { get; set; } = [];

    [Parameter(Mandatory = true, Position = 1, ParameterSetName = nameof(ScriptBlock))]
    public ScriptBlock? ScriptBlock { get; set; }

    [Parameter(ParameterSetName = nameof(Output))]
    public object?[]? Output { get; set; }

    [Parameter(ParameterSetName = nameof(Output))]
    public object?[]? ErrorOutput { get; set; }

    [Parameter(ParameterSetName = nameof(Output))]
    [ValidateRange(0, 255)]
    public int ExitCode { get; set; }

    [Parameter]
    [ValidateNotNull]
    public object? ArgumentFilter { get; set; }

    /// <summary>A test must not go on without its mock.</summary>
    private protected override bool RefusalsTerminate => true;

    private protected override void Process()
    {
        var filter = Blocks.ArgumentFilter.From(ArgumentFilter);
        var mock = new Mock("")
        {
            TextFilter = filter.Pattern is null ? null : filter.MatchesText,
            Filter = filter.Block is null ? null : new BlockCommand(filter.Block, BlockRole.Filter),
            Command = ScriptBlock is null ? null : new BlockCommand(ScriptBlock, BlockRole.Mock),
            Output = ToLines(nameof(Output), Output),
            Error = ToLines(nameof(ErrorOutput), ErrorOutput),
            Status = ExitCode,
        };
        foreach (string name in Name)
        {
            EditCommands(table => table.With(mock with { Name = ByteString.FromUnicode(name) }));
        }
    }

    private static byte[] ToLines(string parameter, object?[]? lines) =>
        ByteString.ToBytes(string.Concat((lines ?? []).Select(line => $"{ValueConverter.ToText($"-{parameter}", line)}\n")));
}
