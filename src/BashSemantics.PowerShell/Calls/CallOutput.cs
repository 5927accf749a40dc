using BashSemantics.Engine.Hosting;
using BashSemantics.Engine.State;

namespace BashSemantics.Calls;

internal enum OutputForm { Lines, Raw, Bytes, Result }

/// <summary>Puts a script's output on PowerShell's streams, in the form that the user chose.</summary>
internal sealed class CallOutput(OutputForm form, ShellLimits limits)
{
    public TextBuffer Output { get; } = new(limits);

    public TextBuffer Error { get; } = new(limits);

    public void Write(PSCmdlet cmdlet, OutputMessage message)
    {
        bool isError = message.Descriptor == 2;
        TextBuffer buffer = isError ? Error : Output;
        if (form == OutputForm.Result || (form == OutputForm.Raw && !isError))
        {
            buffer.Add(message.Bytes);
        }
        else if (form == OutputForm.Bytes && !isError)
        {
            cmdlet.WriteObject(message.Bytes);
        }
        else
        {
            for (ReadOnlySpan<byte> rest = message.Bytes; buffer.NextLine(ref rest) is { } line;)
            {
                WriteLine(cmdlet, buffer, line);
            }
        }
    }

    /// <summary>The script has gone quiet with a user at the terminal, so an unfinished line may be a question.</summary>
    public void ShowPrompts(PSCmdlet cmdlet)
    {
        if (form == OutputForm.Lines && !Output.IsEmpty && PowerShellInternals.IsDisplayed(cmdlet, error: false))
        {
            Show(cmdlet, Output);
        }

        if (form != OutputForm.Result && !Error.IsEmpty)
        {
            if (PowerShellInternals.IsDisplayed(cmdlet, error: true))
            {
                Show(cmdlet, Error);
            }
            else
            {
                WriteLine(cmdlet, Error, Error.TakeText());
            }
        }
    }

    public void Finish(PSCmdlet cmdlet)
    {
        if (form != OutputForm.Result && !Error.IsEmpty)
        {
            WriteLine(cmdlet, Error, Error.TakeText());
        }

        if (form == OutputForm.Raw || (form == OutputForm.Lines && !Output.IsEmpty))
        {
            WriteLine(cmdlet, Output, Output.TakeText());
        }
    }

    private static void Show(PSCmdlet cmdlet, TextBuffer buffer)
    {
        cmdlet.Host.UI.Write(buffer.TakeText());
        buffer.IsMidLine = true;
    }

    private void WriteLine(PSCmdlet cmdlet, TextBuffer buffer, string line)
    {
        if (buffer.IsMidLine)
        {
            buffer.IsMidLine = false;
            cmdlet.Host.UI.WriteLine(line);
        }
        else if (buffer == Error)
        {
            PowerShellInternals.WriteStandardError(cmdlet, line);
        }
        else
        {
            cmdlet.WriteObject(line);
        }
    }
}
