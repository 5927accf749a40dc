namespace BashSemantics.Utilities.Awk;

/// <summary>The files and commands that a script has open, by the names that it used.</summary>
internal sealed class Streams(Runtime runtime) : IDisposable
{
    private sealed record Stream(Input? Input, Output? Output, ShellCommand? Command);

    private readonly Utility awk = runtime.Awk;
    private readonly Dictionary<string, Stream> readers = [], writers = [];

    /// <summary>Null until the script first writes to it.</summary>
    public Output? StandardError { get; private set; }

    public Output Writer(string name, string redirection)
    {
        if (writers.TryGetValue(name, out Stream? stream))
        {
            return stream.Output!;
        }

        if (redirection == "|")
        {
            ShellCommand command = Start(name, pipedDescriptor: 0);
            return (writers[name] = new Stream(null, command.Output, command)).Output!;
        }

        if (name is "/dev/stdout" or "-" or "/dev/stderr")
        {
            return name != "/dev/stderr"
                ? runtime.Output
                : StandardError ??= new Output(awk.Files.Descriptors[2]?.Retain(), awk.Cancellation);
        }

        UtilityException.ThrowIfFailed(
            awk.TryOpenOutput(name, redirection == ">>", out Output? output), $"fatal: cannot redirect to `{name}'");
        return (writers[name] = new Stream(null, output, null)).Output!;
    }

    /// <summary>Null if the file cannot be read.</summary>
    public Input? Reader(string name, bool isCommand)
    {
        if (name == "/dev/stdin" && !isCommand)
        {
            name = "-";
        }

        if (!readers.TryGetValue(name, out Stream? stream))
        {
            ShellCommand? command = isCommand ? Start(name, pipedDescriptor: 1) : null;
            Input? input = command?.Input;
            if (input is null
                && (awk.Files.IsDirectory(name) ? Errno.IsDirectory : awk.TryOpenInput(name, out input)) is not Errno.None and var error)
            {
                runtime.LastError.Value = error.Message();
                return null;
            }

            readers[name] = stream = new Stream(input, null, command);
        }

        return stream.Input;
    }

    /// <summary>For the main input, which carries on from where <c>getline &lt; "-"</c> stopped.</summary>
    public Input? TakeStandardInput() => readers.Remove("-", out Stream? stream) ? stream.Input : awk.OpenInput("-");

    public int Run(string command) => StatusOf(Start(command, null).Finish());

    /// <summary>Flushes everything if the name is empty. Returns -1 if nothing of that name is open.</summary>
    public int Flush(string name)
    {
        awk.Out.Flush();
        foreach ((string key, Stream stream) in writers)
        {
            if (name == "" || key == name)
            {
                stream.Output!.Flush();
            }
        }

        return name is "" or "/dev/stdout" or "/dev/stderr" || writers.ContainsKey(name) ? 0 : -1;
    }

    /// <summary>Returns a command's status, 0 for a file, or -1 if nothing of that name is open.</summary>
    public int Close(string name)
    {
        if (!writers.Remove(name, out Stream? stream) && !readers.Remove(name, out stream))
        {
            if (name is "/dev/stdout" or "/dev/stderr")
            {
                return 0;
            }

            runtime.LastError.Value = "close of redirection that was never opened";
            return -1;
        }

        using (stream.Input)
        using (stream.Output)
        {
            (stream.Command is null ? stream.Output : null)?.Flush();
            return stream.Command is null ? 0 : StatusOf(stream.Command.Finish());
        }
    }

    public void CloseAll()
    {
        // Files first, so that they are whole even if a command or stdout has lost its reader.
        foreach (Stream stream in writers.Values)
        {
            (stream.Command is null ? stream.Output : null)?.Flush();
        }

        foreach (string name in (string[])[.. writers.Keys, .. readers.Keys])
        {
            Close(name);
        }
    }

    public void Dispose()
    {
        StandardError?.Dispose();
        foreach (Stream stream in (Stream[])[.. readers.Values, .. writers.Values])
        {
            stream.Input?.Dispose();
            stream.Output?.Dispose();
        }
    }

    private static int StatusOf(ExitState exit) => exit.Signal == 0 ? exit.Code : 256 + exit.Signal;

    private ShellCommand Start(string command, int? pipedDescriptor)
    {
        Flush("");
        return new ShellCommand(awk, command, pipedDescriptor, runtime.Environment);
    }
}
