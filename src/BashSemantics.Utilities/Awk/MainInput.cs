namespace BashSemantics.Utilities.Awk;

/// <summary>The records of the files in <c>ARGV</c>, which the script may change as it goes.</summary>
internal sealed class MainInput : IDisposable
{
    private readonly Runtime runtime;
    private readonly Cell total, inFile, fileName, argumentCount;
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
    }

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

            CloseFile();
        }

        return null;
    }

    public void CloseFile()
    {
        input?.Dispose();
        input = null;
    }

    public void Dispose() => CloseFile();

    private bool OpenNext()
    {
        string name = "";
        while (name == "" && nextArgument < argumentCount.Value.Number)
        {
            runtime.Cancellation.ThrowIfCancellationRequested();
            string key = nextArgument++.Text();
            string argument = arguments.Contains(key) ? runtime.Text(arguments[key].Value) : "";
            name = runtime.TryAssign(argument) ? "" : argument;
        }

        if (name == "" && sawFile)
        {
            return false;
        }

        if (name == "")
        {
            name = "-";
        }

        sawFile = true;
        fileName.Value = name;
        inFile.Value = 0;
        input = name is "-" or "/dev/stdin" ? runtime.Streams.TakeStandardInput() : runtime.Awk.OpenInput(name);
        return input is not null || OpenNext();
    }
}
