namespace BashSemantics.Utilities.Sed;

/// <summary>Runs a script: for each line, one cycle through the instructions.</summary>
internal sealed class Editor : IDisposable
{
    private enum Outcome { Continue, Print, Delete, Restart }

    private readonly Utility sed;
    private readonly Instruction[] script;
    private readonly bool quiet;
    private readonly byte lineEnd;
    private readonly Selector selector = new();
    private readonly ScriptFiles files;
    private readonly Queue<(string Text, bool IsFile)> appended = [];
    private ByteBuffer space = new(), hold = new(), spare = new();

    // Whether each space ends in a newline when it is written. The mark travels with the text.
    private bool spaceEnded = true, holdEnded = true;
    private bool replaced;
    private LineSource source = null!;
    private LineWriter writer = null!;

    public Editor(Utility sed, Instruction[] script, bool quiet, byte lineEnd)
    {
        this.sed = sed;
        this.script = script;
        this.quiet = quiet;
        this.lineEnd = lineEnd;
        StandardOutput = new LineWriter(sed.Out, lineEnd);
        files = new ScriptFiles(sed, StandardOutput, lineEnd);
    }

    public LineWriter StandardOutput { get; }

    /// <summary>Set once the script has quit.</summary>
    public int? ExitStatus { get; private set; }

    /// <summary>Edits the files as one stream. Returns whether all of them could be read.</summary>
    public bool Run(List<string> names, LineWriter output)
    {
        writer = output;
        hold.Length = 0;
        foreach (Instruction instruction in script)
        {
            instruction.InRange = instruction.RangeWasOpened = instruction.First is { Kind: AddressKind.Line, Number: 0 };
            if (instruction is { Letter: 'w' or 'W' or 's', Text: not "" })
            {
                files.Create(instruction.Text);
            }
        }

        using (source = new LineSource(sed, names, lineEnd))
        {
            for (Outcome outcome = default; ExitStatus is null && (outcome == Outcome.Restart || TryReadLine(keep: false));)
            {
                outcome = RunCycle();
                if (outcome == Outcome.Print && !quiet)
                {
                    writer.Write(space.Span, spaceEnded);
                }

                WriteAppended();
            }
        }

        return !source.Failed;
    }

    public void Dispose() => files.Dispose();

    private bool TryReadLine(bool keep)
    {
        if (!keep)
        {
            space.Length = 0;
        }

        bool read = source.TryAppendLine(space);
        spaceEnded = source.LineWasEnded;
        replaced = false;
        return read;
    }

    private void WriteAppended()
    {
        while (appended.TryDequeue(out (string Text, bool IsFile) item))
        {
            if (item.IsFile)
            {
                files.Copy(item.Text, writer.Start());
            }
            else
            {
                writer.Start().Write(item.Text);
            }
        }
    }

    private Outcome RunCycle()
    {
        sed.Cancellation.ThrowIfCancellationRequested();
        for (int next = 0; next < script.Length;)
        {
            Instruction instruction = script[next++];
            if (instruction is { Letter: 'r', InRange: true, Last: null })
            {
                // `0r file` comes before the first line.
                instruction.InRange = false;
                files.Copy(instruction.Text, writer.Start());
            }
            else if ((instruction.First is null || selector.Selects(instruction, source, space.Span)) == instruction.Negated)
            {
                if (instruction.Letter == '{')
                {
                    next = instruction.Number!.Value;
                }
            }
            else if (instruction.Letter == 's')
            {
                Substitute(instruction);
            }
            else if (instruction.Letter is 'b' or 't' or 'T')
            {
                sed.Cancellation.ThrowIfCancellationRequested();
                if (instruction.Letter == 'b' || replaced == (instruction.Letter == 't'))
                {
                    next = instruction.Number!.Value;
                }

                replaced &= instruction.Letter == 'b';
            }
            else if (Execute(instruction) is not Outcome.Continue and var outcome)
            {
                return outcome;
            }
        }

        return Outcome.Print;
    }

    private Outcome Execute(Instruction instruction)
    {
        switch (instruction.Letter)
        {
            case 'd':
                return Outcome.Delete;
            case 'D':
                return DeleteFirstLine();
            case 'n' or 'N':
                return Advance(keep: instruction.Letter == 'N');
            case 'q' or 'Q':
                return Quit(instruction);
            case 'c':
                if (!instruction.InRange || instruction.Negated)
                {
                    writer.Start().Write(instruction.Text);
                }

                return Outcome.Delete;
            case 'a' or 'r':
                appended.Enqueue((instruction.Text, instruction.Letter == 'r'));
                break;
            case 'R':
                appended.Enqueue((files.ReadLine(instruction.Text), false));
                break;
            case 'i':
                writer.Start().Write(instruction.Text);
                break;
            case 'p':
                writer.Write(space.Span, spaceEnded);
                break;
            case 'P':
                writer.Write(FirstLine(out bool ended), ended);
                break;
            case 'w':
                files.WriteLine(instruction.Text, space.Span, spaceEnded);
                break;
            case 'W':
                files.WriteLine(instruction.Text, FirstLine(out ended), ended);
                break;
            case '=':
                writer.Start().WriteLine(source.Number.Text(), lineEnd);
                break;
            case 'F':
                writer.Start().WriteLine(source.FileName, lineEnd);
                break;
            case 'l':
                List(instruction.Number ?? sed.NumberOption("l", 70, "invalid line length"));
                break;
            case 'g' or 'G':
                Copy(hold, space, append: instruction.Letter == 'G');
                spaceEnded = holdEnded;
                break;
            case 'h' or 'H':
                Copy(space, hold, append: instruction.Letter == 'H');
                holdEnded = spaceEnded;
                break;
            case 'x':
                (space, spaceEnded, hold, holdEnded) = (hold, holdEnded, space, spaceEnded);
                break;
            case 'y':
                Translate(instruction.Translation!);
                break;
            case 'z':
                space.Length = 0;
                break;
            case 'e' when instruction.Text == "":
                ExecuteSpace();
                break;
            case 'e':
                writer.Start().Write(ShellCommand.Capture(sed, instruction.Text));
                break;
        }

        return Outcome.Continue;
    }

    private Outcome Quit(Instruction instruction)
    {
        ExitStatus = (instruction.Number ?? 0) & 0xFF;
        if (instruction.Letter == 'Q')
        {
            appended.Clear();
            return Outcome.Delete;
        }

        appended.Enqueue(("", false));
        return Outcome.Print;
    }

    private Outcome Advance(bool keep)
    {
        if (source.IsLast)
        {
            return Outcome.Print;
        }

        if (keep)
        {
            space.Append(lineEnd);
        }
        else if (!quiet)
        {
            writer.Write(space.Span, spaceEnded);
        }

        WriteAppended();
        TryReadLine(keep);
        return Outcome.Continue;
    }

    private Span<byte> FirstLine(out bool ended)
    {
        int length = space.Span.IndexOf(lineEnd);
        ended = length >= 0 || spaceEnded;
        return length < 0 ? space.Span : space.Span[..length];
    }

    private Outcome DeleteFirstLine()
    {
        int length = space.Span.IndexOf(lineEnd);
        space.DropFirst(length + 1);
        return length < 0 ? Outcome.Delete : Outcome.Restart;
    }

    private void Copy(ByteBuffer from, ByteBuffer to, bool append)
    {
        to.Append(lineEnd);
        if (!append)
        {
            to.Length = 0;
        }

        to.Append(from.Span);
    }

    private void Substitute(Instruction instruction)
    {
        Substitution substitution = instruction.Substitution!;
        if (!substitution.Apply(selector.Use(substitution.Pattern), space.Span, spare))
        {
            return;
        }

        (space, spare, replaced) = (spare, space, true);
        if (substitution.Executes)
        {
            ExecuteSpace();
        }

        if (substitution.Prints)
        {
            writer.Write(space.Span, spaceEnded);
        }

        if (instruction.Text.Length > 0)
        {
            files.WriteLine(instruction.Text, space.Span, spaceEnded);
        }
    }

    private void ExecuteSpace()
    {
        byte[] result = ShellCommand.Capture(sed, space.ToString());
        space.Set(result is [.. var line, var last] && last == lineEnd ? line : result);
    }

    private void Translate(Dictionary<int, byte[]> translation)
    {
        spare.Length = 0;
        for (ReadOnlySpan<byte> text = space.Span; !text.IsEmpty;)
        {
            spare.Append(
                translation.TryGetValue(RegexText.Decode(text, 0, sed.Utf8, out int width), out byte[]? other) ? other : text[..width]);
            text = text[width..];
        }

        (space, spare) = (spare, space);
    }

    private void List(long width)
    {
        Output output = writer.Start();
        int column = 0;
        foreach (byte value in space.Span)
        {
            string shown;
            if (value == '\\')
            {
                shown = @"\\";
            }
            else if (value is >= 0x20 and < 0x7F)
            {
                shown = ((char)value).ToString();
            }
            else
            {
                shown = Escapes.Show((char)value);
            }

            if (width > 0 && column + shown.Length >= width)
            {
                output.WriteLine(@"\", lineEnd);
                column = 0;
            }

            output.Write(shown);
            column += shown.Length;
        }

        output.WriteLine("$", lineEnd);
    }
}
