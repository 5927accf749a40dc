using System.Management.Automation.Host;
using System.Text;
using System.Text.Unicode;
using BashSemantics.Commands;
using BashSemantics.Engine.Hosting.Calls;
using BashSemantics.Internals;
using BashSemantics.Sessions;

namespace BashSemantics.Calls;

/// <summary>Puts a script's output on PowerShell's streams, in the form that the user chose.</summary>
internal sealed class OutputWriter(CallOptions options, int mostBytes, Func<bool> hasRunProgram)
{
    private readonly LineBuffer output = new(mostBytes, hasRunProgram), error = new(mostBytes, hasRunProgram);

    /// <summary>The streams whose current line has begun on the screen, as a prompt.</summary>
    private readonly HashSet<LineBuffer> midLine = [];

    private Route route;
    private StreamWriter? file;
    private bool hasCheckedForDamage;

    /// <summary>As for a native command, bytes stay bytes on their way to a file, a program or another script.</summary>
    private enum Route { Undecided, Objects, File, Chunks }

    /// <summary>The command that is running now. An imported function has another for each item of its input.</summary>
    public PSCmdlet Cmdlet { get; set; } = null!;

    public byte[] OutputBytes => output.ToBytes();

    private OutputForm Form => options.Form;

    private PSHostUserInterface Screen => Cmdlet.Host.UI;

    public string TakeErrorText() => error.TakeText();

    public void Write(OutputStream stream, byte[] bytes)
    {
        // A trap's output can arrive before the call has heard of the stop.
        if (Cmdlet.Stopping)
        {
            WriteAfterStop(stream, bytes);
            throw new PipelineStoppedException();
        }

        if (Form == OutputForm.Result)
        {
            BufferOf(stream).Add(bytes);
        }
        else if (stream == OutputStream.Error)
        {
            WriteLines(error, bytes);
        }
        else
        {
            WriteOutput(bytes);
        }
    }

    public void ShowPrompts()
    {
        if (Form == OutputForm.Lines && !output.IsEmpty && options.Surroundings.IsDisplayed(error: false))
        {
            ShowPrompt(output);
        }

        if (Form == OutputForm.Result || error.IsEmpty)
        {
            return;
        }

        if (options.Surroundings.IsDisplayed(error: true))
        {
            ShowPrompt(error);
        }
        else
        {
            WriteLine(error, error.TakeText());
        }
    }

    /// <summary>Writes what is left without a line's end.</summary>
    public void Finish()
    {
        if (Form != OutputForm.Result && !error.IsEmpty)
        {
            WriteLine(error, error.TakeText());
        }

        if ((Form == OutputForm.Raw && ChooseRoute() == Route.Objects) || (Form == OutputForm.Lines && !output.IsEmpty))
        {
            WriteLine(output, output.TakeText());
        }
    }

    /// <summary>A stopped pipeline takes nothing more, so what was bound for the screen goes there directly.</summary>
    public void WriteAfterStop(OutputStream stream, byte[] bytes)
    {
        if (Form == OutputForm.Result || !options.Surroundings.IsDisplayed(error: stream == OutputStream.Error))
        {
            return;
        }

        for (ReadOnlySpan<byte> rest = bytes; BufferOf(stream).NextLine(ref rest) is { } line;)
        {
            if (stream == OutputStream.Error)
            {
                Screen.WriteErrorLine(line);
            }
            else
            {
                Screen.WriteLine(line);
            }
        }
    }

    private static bool IsText(ReadOnlySpan<byte> bytes)
    {
        // A chunk may start or end inside a character.
        const int LongestPiece = 3;
        for (int skipped = 0; skipped < LongestPiece && bytes is [>= 0x80 and < 0xC0, ..]; skipped++)
        {
            bytes = bytes[1..];
        }

        if (Rune.DecodeLastFromUtf8(bytes, out _, out int width) == System.Buffers.OperationStatus.NeedMoreData)
        {
            bytes = bytes[..^width];
        }

        return Utf8.IsValid(bytes) && !bytes.Contains((byte)0);
    }

    private LineBuffer BufferOf(OutputStream stream) => stream == OutputStream.Error ? error : output;

    private void WriteOutput(byte[] bytes)
    {
        switch (ChooseRoute())
        {
            case Route.File:
                file!.Flush();
                file.BaseStream.Write(bytes);
                break;
            case Route.Chunks:
                Cmdlet.WriteObject(bytes);
                break;
            case Route.Objects when Form == OutputForm.Bytes:
                WarnIfDamaged(bytes);
                Cmdlet.WriteObject(bytes);
                break;
            case Route.Objects when Form == OutputForm.Raw:
                WarnIfDamaged(bytes);
                output.Add(bytes);
                break;
            default:
                WarnIfDamaged(bytes);
                WriteLines(output, bytes);
                break;
        }
    }

    private Route ChooseRoute()
    {
        if (route != Route.Undecided)
        {
            return route;
        }

        Surroundings surroundings = options.Surroundings;
        file = options.NeedsObjects ? null : surroundings.RedirectedFile;
        bool hasByteReader = !options.NeedsObjects && file is null && surroundings.Next is { } next && (next is ApplicationInfo
            || surroundings.NextInstance is InvokeCmdlet { ReadsBytes: true } || ModuleState.Current.Modules.Has(next));

        // Errors are lines, so text that shares a stream with them must be lines too.
        bool sharesWithErrors = (file is not null || hasByteReader) && Form == OutputForm.Lines && surroundings.MergesErrors;
        if (file is not null && !sharesWithErrors)
        {
            return route = Route.File;
        }

        return route = hasByteReader && !sharesWithErrors ? Route.Chunks : Route.Objects;
    }

    private void WarnIfDamaged(byte[] bytes)
    {
        if (hasCheckedForDamage || (Form != OutputForm.Bytes && IsText(bytes)))
        {
            return;
        }

        hasCheckedForDamage = true;
        string? reader = options.Surroundings.ReaderName;
        if (reader is "Out-File" or "Tee-Object" || (Form != OutputForm.Bytes && reader is "Set-Content" or "Add-Content"))
        {
            Cmdlet.WriteWarning(
                $"The output of {options.Name} is bytes, which {reader} will write as text and so damage. Use -OutFile, or put "
                + "`> file` on the command itself, without 2>&1.");
        }
    }

    private void WriteLines(LineBuffer buffer, ReadOnlySpan<byte> bytes)
    {
        while (buffer.NextLine(ref bytes) is { } line)
        {
            WriteLine(buffer, line);
        }
    }

    private void ShowPrompt(LineBuffer buffer)
    {
        Screen.Write(buffer.TakeText());
        midLine.Add(buffer);
    }

    private void WriteLine(LineBuffer buffer, string line)
    {
        if (midLine.Count > 0 && midLine.Remove(buffer))
        {
            Screen.WriteLine(line);
        }
        else if (buffer == error)
        {
            PipelineInternals.WriteStandardError(Cmdlet, line);
        }
        else
        {
            Cmdlet.WriteObject(line);
        }
    }
}
