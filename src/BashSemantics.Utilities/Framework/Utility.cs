using BashSemantics.Engine.Execution;
using BashSemantics.Engine.State;

namespace BashSemantics.Utilities.Framework;

/// <summary>One run of a utility, and what a process would have: its arguments, environment, standard streams and exit status.</summary>
/// <param name="flags">The flags that it takes, as <see cref="Options"/> describes; null if it reads its arguments itself.</param>
/// <param name="troubleStatus">The exit status after an error.</param>
internal abstract class Utility(string? flags, int troubleStatus = 1)
{
    /// <summary>The status after a bug of ours: <c>EX_SOFTWARE</c>.</summary>
    public const int InternalError = 70;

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
    public bool Utf8
    {
        get => utf8 ??=
            Locale.Contains("UTF-8", StringComparison.OrdinalIgnoreCase) || Locale.Contains("UTF8", StringComparison.OrdinalIgnoreCase);
        protected set => utf8 = value;
    }

    private string Locale => LocaleFor("LC_CTYPE");

    /// <summary>The locale that orders text; null where bytes do.</summary>
    public Locale? FindCollation() => Machine.FindLocale(LocaleFor("LC_COLLATE"));

    public Zone Zone => field ??= Zone.FromTz(Variable("TZ"));

    public RegexFlags LocaleFlags => Utf8 ? RegexFlags.None : RegexFlags.Bytes;

    /// <summary>What ends a line, for utilities whose <c>-z</c> makes it NUL.</summary>
    protected byte LineEnd => Options.Has("z") ? (byte)0 : (byte)'\n';

    protected List<string> InputNames => Operands.Count == 0 ? ["-"] : Operands;

    public IMachine Machine => Files.Platform.Machine;

    public ISystemTools Tools => Files.Platform.Tools;

    public bool OutputIsTerminal => Files.Descriptors[1] is { IsTerminal: true };

    public GlobOptions GlobLocale => Utf8 ? GlobOptions.None : GlobOptions.Bytes;

    private string LocaleFor(string category) =>
        NonEmptyVariable("LC_ALL") ?? NonEmptyVariable(category) ?? NonEmptyVariable("LANG") ?? Machine.DefaultLocale;

    public int Execute(string name, Original original, UtilityCall call)
    {
        Name = name;
        Call = call;
        try
        {
            RunAndReport(original);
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

    public string? Variable(string name) => ExportedEnvironment.Find(Call.Environment, name);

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
        error == Errno.None || Fail($"cannot {action} {path.Quoted()}", error);

    /// <summary>Quotes a value for a message, with the locale's quotation marks.</summary>
    public string Quote(string text) => Utf8 ? $"\xE2\x80\x98{text}\xE2\x80\x99" : $"'{text}'";

    /// <summary>Opens a file, or stdin for <c>-</c>.</summary>
    public Errno TryOpenInput(string name, out Input? input)
    {
        input = null;
        Errno error = Errno.BadDescriptor;
        OpenFile? file;
        if (name == "-")
        {
            file = Files.Descriptors[0]?.Retain();
        }
        else
        {
            error = Files.Open(name, OpenMode.Read, Cancellation, out file);
        }

        if (file is null)
        {
            return error;
        }

        input = new Input(file, name, this);
        return Errno.None;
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

    public virtual void ReportUnreadable(string name, Errno error, bool opening) => Fail(name.QuotedIfNeeded(), error);

    /// <summary>Asks on stderr and reads the answer from stdin.</summary>
    public bool Confirm(string question)
    {
        WriteError($"{Name}: {question} ");
        return ReadAnswer() is ['y' or 'Y', ..];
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

    /// <summary>The lines of a file, without their ends.</summary>
    public List<string> ReadLines(string name, byte end = (byte)'\n')
    {
        using Input input = RequireInput(name);
        List<string> lines = [];
        while (input.ReadLine(end) is { } line)
        {
            lines.Add(line);
        }

        return lines;
    }

    /// <summary>The status of a file, or of stdin for <c>-</c>.</summary>
    public Errno StatInput(string name, out FileStatus status) =>
        Files.Stat(name == "-" ? "/dev/stdin" : Files.WithImpliedSuffix(name), followLink: true, out status);

    /// <summary>Null if there is no such file.</summary>
    public FileStatus? StatusOf(string path, bool followLink) =>
        Files.Stat(path, followLink, out FileStatus status) == Errno.None ? status : null;

    /// <summary>What a symbolic link holds; null for anything else.</summary>
    public string? LinkText(string path) => Disk.ReadLink(Files.Resolve(path), out string text) == Errno.None ? text : null;

    /// <summary>Empties or makes a file. A failure ends the run.</summary>
    public Output RequireOutput(string name, bool append = false)
    {
        UtilityException.ThrowIfFailed(TryOpenOutput(name, append, out Output? opened), name.QuotedIfNeeded());
        return opened!;
    }

    /// <summary>Whether a flag such as <c>--color[=WHEN]</c> applies to this output.</summary>
    public bool AppliesNow(string flag, bool bareMeansAlways)
    {
        if (!Options.Has(flag))
        {
            return false;
        }

        string when = Options.LastValue(flag) ?? (bareMeansAlways ? "always" : "auto");
        return Options.Choose(when, $"--{flag}", "always", "yes", "force", "never", "no", "none", "auto", "tty", "if-tty") switch
        {
            "always" or "yes" or "force" => true,
            "never" or "no" or "none" => false,
            _ => OutputIsTerminal,
        };
    }

    /// <summary>One line of stdin and no more. Null at its end.</summary>
    public string? ReadAnswer()
    {
        Span<byte> next = stackalloc byte[1];
        var answer = new StringBuilder();
        while (Files.Descriptors[0]?.Read(next, Cancellation) == 1)
        {
            if (next[0] == '\n')
            {
                return answer.ToString();
            }

            answer.Append((char)next[0]);
        }

        return answer.Length > 0 ? answer.ToString() : null;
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

    /// <summary>Makes the names that <c>--files0-from</c> lists the operands. Returns false if that leaves nothing to do.</summary>
    protected bool TakeListedOperands()
    {
        if (Options.Value("files0-from") is not { } list)
        {
            return true;
        }

        if (Operands.Count > 0)
        {
            throw UtilityException.Usage($"extra operand {Operands[0].Quoted()}\nfile operands cannot be combined with --files0-from");
        }

        UtilityException.ThrowIfFailed(StatInput(list, out _), $"cannot open {list.Quoted()} for reading");
        List<string> names = ReadLines(list, end: 0);
        for (int i = 0; i < names.Count; i++)
        {
            if (names[i] == "")
            {
                Fail($"{list.QuotedIfNeeded()}:{i + 1}: invalid zero-length file name");
            }
            else if (names[i] == "-" && list == "-")
            {
                Fail("when reading file names from stdin, no file name of '-' allowed");
            }
            else
            {
                Operands.Add(names[i]);
            }
        }

        return Operands.Count > 0;
    }

    private void RunAndReport(Original original)
    {
        try
        {
            List<string> arguments = Call.Arguments is [_, var only] && only == original.VersionFlag ? ["--version"] : Arguments();
            Options = flags is null ? new Options(arguments) : Options.Parse(flags, arguments);
            Options.Quote = Quote;

            // Scripts look for the original's name in both answers, and for its version at the end of the line.
            if (Asks("help"))
            {
                Out.WriteLine($"Usage: {Name} [OPTION]... [OPERAND]...");
                Out.WriteLine($"This {Name} is bundled with BashSemantics, and is compatible with {original.Name}. Its options:");
                Out.Write(Options.Describe(flags ?? ""));
            }
            else if (Asks("version"))
            {
                Out.WriteLine($"{Name} (BashSemantics, compatible with {original.Name}) {original.Version}");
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
        catch (Exception bug) when (bug is not (OperationCanceledException or SystemCallException))
        {
            // A real program that crashes takes only itself down, and the script decides what follows.
            Warn($"internal error: {ByteString.FromUnicode(bug.ToString())}");
            Status = InternalError;
        }
    }

    private bool Asks(string flag) => flags is null ? Operands is [var only] && only == $"--{flag}" : Options.Has(flag);
}
