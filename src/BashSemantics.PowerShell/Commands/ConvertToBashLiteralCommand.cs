using BashSemantics.Engine.Hosting.Values;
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
        WriteObject(ByteString.ToUnicode(value.Shape switch
        {
            ValueShape.Map => $"({string.Join(' ', value.Keys.Zip(value.Elements, (key, text) => $"[{Quote(key)}]={Quote(text)}"))})",
            ValueShape.List => $"({string.Join(' ', value.Elements.Select(Quote))})",
            _ => Quote(value.Text ?? ""),
        }));
    }

    private static string Quote(string text) => Quoting.ForReuse(text, bytes: false);
}
