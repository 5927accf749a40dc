using BashSemantics.Engine.Execution;
using BashSemantics.Engine.State;

namespace BashSemantics.Utilities.Framework;

/// <summary>One run of a utility, and what a process would have: its arguments, environment, standard streams and exit status.</summary>
/// <param name="flags">The flags that it takes, as <see cref="Options"/> describes; null if it reads its arguments itself.</param>
/// <param name="troubleStatus">The exit status after an error.</param>
internal abstract class Utility(string? flags, int troubleStatus = 1)
{
    private Output? output;
    private bool? utf8;

    public string Name { get; private set; } = "";

    public UtilityCall Call { get; private set; } = null!;

    public Options Options { get; private set; } = null!;

    public List<string> Operands => Options.Operands;

    public FileContext Files => Call.Files;

    public IFileSystem Disk => Files.Platform.Files;

    public CancellationToken Cancellation => Call.Cancellation;

    public Output Out => output ??= new Output(Files.Descriptors[1]?.Retain(), Cancellation);

    public int Status { get; set; }

    /// <summary>Whether the locale has characters of several bytes.</summary>
    public bool Utf8 => utf8 ??=
        Locale.Contains("UTF-8", StringComparison.OrdinalIgnoreCase) || Locale.Contains("UTF8", StringComparison.OrdinalIgnoreCase);

    private string Locale =>
        NonEmptyVariable("LC_ALL") ?? NonEmptyVariable("LC_CTYPE") ?? NonEmptyVariable("LANG") ?? Files.Platform.Machine.DefaultLocale;

    public Zone Zone => field ??= Zone.FromTz(Variable("TZ"));

    public RegexFlags LocaleFlags => Utf8 ? RegexFlags.None : RegexFlags.Bytes;

    /// <summary>What ends a line, for utilities whose <c>-z</c> makes it NUL.</summary>
    protected byte LineEnd => Options.Has("z") ? (byte)0 : (byte)'\n';

    protected List<string> InputNames => Operands.Count == 0 ? ["-"] : Operands;

    public int Execute(string name, UtilityCall call)
    {
        Name = name;
        Call = call;
        try
        {
            RunAndReport();
            output?.Flush();
        }
        catch (SystemCallException failure) when (failure.Error != Errno.BrokenPipe)
        {
            Fail("write error", failure.Error);
        }
        finally
        {
            output?.Dispose();
        }

        return Status;
    }

    public string? Variable(string name)
    {
        for (int i = 0; i < Call.Environment.Count; i++)
        {
            string entry = Call.Environment[i];
            if (entry.Length > name.Length && entry[name.Length] == '=' && entry.StartsWith(name, StringComparison.Ordinal))
            {
                return entry[(name.Length + 1)..];
            }
        }

        return null;
    }

    public string? NonEmptyVariable(string name) => Variable(name) is { Length: > 0 } value ? value : null;

    /// <summary>Writes to stderr, after whatever stdout still holds. A closed stderr is nobody's concern.</summary>
    public void WriteError(string text)
    {
        output?.Flush();
        try
        {
            Files.Descriptors[2]?.Write(ByteString.ToBytes(text), Cancellation);
        }
        catch (SystemCallException failure) when (failure.Error != Errno.BrokenPipe)
        {
        }
    }

    public void Warn(string message) => WriteError($"{Name}: {message}\n");

    /// <summary>Reports an error that does not end the run. Returns false, for callers that answer whether they succeeded.</summary>
    public bool Fail(string message)
    {
        Warn(message);
        Status = troubleStatus;
        return false;
    }

    public bool Fail(string what, Errno error) => Fail($"{what}: {error.Message()}");

    /// <summary>Whether a call succeeded. If not, reports "cannot <paramref name="action"/> 'path': reason".</summary>
    public bool Check(Errno error, string action, string path) =>
        error == Errno.None || Fail($"cannot {action} {PathQuoting.Always(path)}", error);

    /// <summary>Quotes a value for a message, with the locale's quotation marks.</summary>
    public string Quote(string text) => Utf8 ? $"\xE2\x80\x98{text}\xE2\x80\x99" : $"'{text}'";

    /// <summary>Opens a file, or stdin for <c>-</c>.</summary>
    public Errno TryOpenInput(string name, out Input? input)
    {
        OpenFile? file = name == "-" ? Files.Descriptors[0]?.Retain() : null;
        Errno error;
        if (name != "-")
        {
            error = Files.Open(name, OpenMode.Read, Cancellation, out file);
        }
        else if (file is null)
        {
            error = Errno.BadDescriptor;
        }
        else
        {
            error = Errno.None;
        }

        input = error == Errno.None ? new Input(file!, name, this) : null;
        return error;
    }

    /// <summary>As <see cref="TryOpenInput"/>, but reports a failure and returns null.</summary>
    public Input? OpenInput(string name)
    {
        if (TryOpenInput(name, out Input? input) is not Errno.None and var error)
        {
            ReportUnreadable(name, error, opening: true);
        }

        return input;
    }

    /// <summary>As <see cref="OpenInput"/>, but a failure ends the run.</summary>
    public Input RequireInput(string name) => OpenInput(name) ?? throw new UtilityException(null, Status);

    public string ReadAllText(string name)
    {
        using Input input = RequireInput(name);
        return ByteString.FromBytes(input.ReadToEnd());
    }

    public Errno TryOpenOutput(string name, bool append, out Output? opened)
    {
        OpenMode mode = OpenMode.Write | OpenMode.Create | (append ? OpenMode.Append : OpenMode.Truncate);
        Errno error = Files.Open(name, mode, Cancellation, out OpenFile? file);
        opened = error == Errno.None ? new Output(file, Cancellation) : null;
        return error;
    }

    public virtual void ReportUnreadable(string name, Errno error, bool opening) => Fail(PathQuoting.IfNeeded(name), error);

    /// <summary>Asks on stderr and reads the answer from stdin.</summary>
    public bool Confirm(string question)
    {
        WriteError($"{Name}: {question} ");
        Span<byte> next = stackalloc byte[1];
        int first = -1;
        while (Files.Descriptors[0]?.Read(next, Cancellation) == 1 && next[0] != '\n')
        {
            if (first < 0)
            {
                first = next[0];
            }
        }

        return first is 'y' or 'Y';
    }

    /// <summary>The value of a flag that takes a whole number.</summary>
    public long NumberOption(string flag, long fallback, string complaint, long minimum = 0)
    {
        if (Options.Value(flag) is not { } text)
        {
            return fallback;
        }

        if (!Numbers.TryParseSize(text, out long value) || value < minimum)
        {
            throw new UtilityException($"{complaint}: {Quote(text)}");
        }

        return value;
    }

    protected abstract void Run();

    /// <summary>The arguments after the name. A utility with an old form of flags rewrites it here.</summary>
    protected virtual List<string> Arguments()
    {
        List<string> arguments = [.. Call.Arguments];
        arguments.RemoveAt(0);
        return arguments;
    }

    protected void RequireOperands(int least, int most = int.MaxValue)
    {
        if (Operands.Count < least)
        {
            throw UtilityException.Usage(Operands.Count == 0 ? "missing operand" : $"missing operand after {Quote(Operands[^1])}");
        }

        if (Operands.Count > most)
        {
            throw UtilityException.Usage($"extra operand {Quote(Operands[most])}");
        }
    }

    /// <summary>Opens each operand in turn, or stdin if there is none, and passes over those that cannot be opened.</summary>
    protected IEnumerable<Input> Inputs()
    {
        foreach (string name in InputNames)
        {
            using Input? input = OpenInput(name);
            if (input is not null)
            {
                yield return input;
            }
        }
    }

    private void RunAndReport()
    {
        try
        {
            Options = flags is null ? new Options(Arguments()) : Options.Parse(flags, Arguments());
            if (Options.Has("help"))
            {
                Out.WriteLine($"Usage: {Name} [OPTION]... [OPERAND]...\nThe {Name} bundled with BashSemantics takes these options:");
                Out.Write(Options.Describe(flags!));
            }
            else if (Options.Has("version"))
            {
                // Scripts look for the word GNU here to learn which flags they may use.
                Out.WriteLine($"{Name} (BashSemantics, compatible with GNU) {typeof(Utility).Assembly.GetName().Version!.ToString(3)}");
            }
            else
            {
                Run();
            }
        }
        catch (UtilityException failure)
        {
            if (failure.Complaint is not null)
            {
                Warn(failure.IsUsage ? $"{failure.Complaint}\nTry '{Name} --help' for more information." : failure.Complaint);
            }

            Status = failure.Status ?? troubleStatus;
        }
        catch (Exception failure) when (failure is PatternException or LimitException or OutOfMemoryException)
        {
            Fail(failure is OutOfMemoryException ? "memory exhausted" : failure.Message);
        }
    }
}
