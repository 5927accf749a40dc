using System.Globalization;
using System.Text;
using BashSemantics.Engine.Text;
using BashSemantics.Values;

namespace BashSemantics.Calls;

internal delegate void BytesHandler(ReadOnlySpan<byte> bytes);

/// <summary>
/// Turns objects into what a native command would read: text as UTF-8 lines, bytes as they are, the rest as it is displayed.
/// </summary>
internal sealed class ObjectEncoder(BytesHandler write) : IDisposable
{
    private SteppablePipeline? formatter;

    /// <summary>Whether the item can be written without running PowerShell.</summary>
    public bool IsPlain(object? item) =>
        formatter is null && ValueConverter.Unwrap(item) is null or string or byte or byte[] or int or long;

    public void Write(object? item)
    {
        switch (ValueConverter.Unwrap(item))
        {
            case null:
                break;
            case byte single:
                write([single]);
                break;
            case byte[] bytes:
                write(bytes);
                break;

            // A table holds its rows back, so whatever follows one must queue behind it.
            case string text when formatter is null:
                WriteLine(text);
                break;
            case IFormattable number and (int or long or double or decimal) when formatter is null:
                WriteLine(number.ToString(null, CultureInfo.InvariantCulture));
                break;
            case System.Security.SecureString or PSCredential:
                Finish();
                WriteLine(ByteString.ToUnicode(ValueConverter.ToText("The input", item)));
                break;
            default:
                if (formatter is null)
                {
                    formatter = ScriptBlock.Create(@"Microsoft.PowerShell.Utility\Out-String -Stream").GetSteppablePipeline();
                    formatter.Begin(expectInput: true);
                }

                WriteLines(formatter.Process(item));
                break;
        }
    }

    public void Finish()
    {
        if (formatter is not null)
        {
            WriteLines(formatter.End());
            Dispose();
        }
    }

    public void Dispose()
    {
        formatter?.Dispose();
        formatter = null;
    }

    private void WriteLines(Array lines)
    {
        foreach (object line in lines)
        {
            // Tables are coloured for the screen.
            WriteLine(System.Text.RegularExpressions.Regex.Replace(line.ToString()!, @"\e\[[0-9;]*m", ""));
        }
    }

    private void WriteLine(string text)
    {
        const int LongestOnStack = 1024;
        text = ByteString.FromUnicode(text);
        Span<byte> bytes = text.Length < LongestOnStack ? stackalloc byte[text.Length + 1] : new byte[text.Length + 1];
        Encoding.Latin1.GetBytes(text, bytes);
        bytes[^1] = (byte)'\n';
        write(bytes);
    }
}
