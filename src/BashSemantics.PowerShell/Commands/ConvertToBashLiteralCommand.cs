using BashSemantics.Engine.Hosting;
using BashSemantics.Engine.State;
using BashSemantics.Engine.Text;
using BashSemantics.Values;

namespace BashSemantics.Commands;

[Cmdlet(VerbsData.ConvertTo, "BashLiteral")]
[OutputType(typeof(string))]
public sealed class ConvertToBashLiteralCommand : BashCmdlet
{
    [Parameter(Mandatory = true, Position = 0, ValueFromPipeline = true)]
    [AllowNull]
    [AllowEmptyString]
    [AllowEmptyCollection]
    [Alias("Value")]
    public object? InputObject { get; set; }

    private protected override bool RefusalsTerminate => false;

    private protected override void Process()
    {
        ShellValue value = ValueConverter.ToShell(nameof(InputObject), InputObject);
        WriteObject(ByteString.ToUnicode(value.Array switch
        {
            AssociativeArray pairs => $"({string.Join(' ', pairs.Keys().Select(key => $"[{Quote(key)}]={Quote(pairs[key]!)}"))})",
            { } list => $"({string.Join(' ', list.Values().Select(Quote))})",
            _ => Quote(value.Text ?? ""),
        }));
    }

    private static string Quote(string text) => Quoting.ForReuse(text, bytes: false);
}
