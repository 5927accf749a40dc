namespace BashSemantics.Utilities.Awk;

/// <summary>The records of the files in <c>ARGV</c>, which the script may change as it goes.</summary>
internal sealed class MainInput : IDisposable
{
    private readonly Runtime runtime;
    private readonly Cell total, inFile, fileName, argumentCount, argumentIndex;
    private readonly Table arguments;
    private Input? input;
    private long nextArgument = 1;
    private bool sawFile;

    public MainInput(Runtime runtime)
    {
        this.runtime = runtime;
        total = runtime.Define("NR", 0);
        inFile = runtime.Define("FNR", 0);
        fileName = runtime.Define("FILENAME", "");
        arguments = runtime.Global("ARGV").AsTable("ARGV");
        foreach (string argument in runtime.Awk.Operands.Prepend(runtime.Awk.Name))
        {
            arguments[arguments.Count].Value = Value.FromInput(argument);
        }

        argumentCount = runtime.Define("ARGC", arguments.Count);
        argumentIndex = runtime.Define("ARGIND", 0);
    }

    public Script? Script { get; set; }

    public InPlaceEditor? Editor { get; set; }

    public string? Read()
    {
        while (input is not null || OpenNext())
        {
            if (runtime.Reader.Read(input!) is { } record)
            {
                total.Value = total.Value.Number + 1;
                inFile.Value = inFile.Value.Number + 1;
                return record;
            }

            EndFile();
        }

        return null;
    }

    public void EndFile()
    {
        CloseFile();
        RunHook(Script?.EndFile);
        Editor?.Finish();
    }

    public void Dispose()
    {
        CloseFile();
        Editor?.Dispose();
    }

    public void CloseFile()
    {
        input?.Dispose();
        input = null;
    }

    private Flow RunHook(Statement? hook)
    {
        Cell[] locals = runtime.Locals;
        Flow flow = Script.Execute(hook, runtime);
        runtime.Locals = locals;
        return flow == Flow.Exit ? throw new FlowException(flow) : flow;
    }

    private bool OpenNext()
    {
        while (input is null && NextName() is { } name)
        {
            sawFile = true;
            fileName.Value = name;
            inFile.Value = 0;
            Open(name);
        }

        return input is not null;
    }

    private string? NextName()
    {
        while (nextArgument < argumentCount.Value.Number)
        {
            runtime.Cancellation.ThrowIfCancellationRequested();
            long index = nextArgument++;
            string argument = arguments.Find(index.Text()) is { } cell ? runtime.Text(cell.Value) : "";
            if (argument != "" && !runtime.TryAssign(argument))
            {
                argumentIndex.Value = index;
                return argument;
            }
        }

        return sawFile ? null : "-";
    }

    /// <summary><c>BEGINFILE</c> sees why a file cannot be read, and may pass over it with <c>nextfile</c>.</summary>
    private void Open(string name)
    {
        Errno error = Errno.None;
        if (name is "-" or "/dev/stdin")
        {
            input = runtime.Streams.TakeStandardInput();
        }
        else
        {
            error = runtime.Awk.Files.IsDirectory(name) ? Errno.IsDirectory : runtime.Awk.TryOpenInput(name, out input);
            if (input is not null)
            {
                Editor?.Start(name);
            }
        }

        runtime.LastError.Value = error == Errno.None ? "" : error.Message();
        if (RunHook(Script?.BeginFile) == Flow.NextFile)
        {
            if (input is not null)
            {
                EndFile();
            }
        }
        else if (error != Errno.None)
        {
            runtime.Awk.ReportUnreadable(name, error, opening: true);
        }
    }
}
