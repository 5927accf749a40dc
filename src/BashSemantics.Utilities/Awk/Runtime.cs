namespace BashSemantics.Utilities.Awk;

/// <summary>The state of a running script.</summary>
internal sealed class Runtime : IDisposable
{
    private readonly Dictionary<string, Cell> globals = [];
    private readonly Cell conversionFormat, outputFormat;

    public Runtime(Utility awk)
    {
        Awk = awk;
        Cancellation = awk.Cancellation;
        conversionFormat = Define("CONVFMT", "%.6g");
        outputFormat = Define("OFMT", "%.6g");
        Splitting = new Splitting(this);
        LastError = Define("ERRNO", "");
        Output = awk.Out;
        CharacterIndex = new CharacterIndex(awk.Utf8);
        RecordSeparator = Define("RS", "\n");
        OutputFieldSeparator = Define("OFS", " ");
        OutputRecordSeparator = Define("ORS", "\n");
        MatchStart = Define("RSTART", 0);
        MatchLength = Define("RLENGTH", -1);
        Define("SUBSEP", "\x1c");
        Regexes = new RegexCache(awk, Define("IGNORECASE", 0));
        Formatter = new Formatter(this);
        Streams = new Streams(this);
        Record = new Record(this);
        Reader = new RecordReader(this);
        MainInput = new MainInput(this);
    }

    public Utility Awk { get; }

    public CancellationToken Cancellation { get; }

    public Record Record { get; }

    public RecordReader Reader { get; }

    public MainInput MainInput { get; }

    public Streams Streams { get; }

    public RegexCache Regexes { get; }

    public Formatter Formatter { get; }

    public CharacterIndex CharacterIndex { get; }

    public Splitting Splitting { get; }

    /// <summary>Where a <c>print</c> that is not redirected writes.</summary>
    public Output Output { get; set; }

    public Dictionary<string, Function> Functions { get; } = [];

    public Cell LastError { get; }

    public Cell RecordSeparator { get; }

    public Cell OutputFieldSeparator { get; }

    public Cell OutputRecordSeparator { get; }

    public Cell MatchStart { get; }

    public Cell MatchLength { get; }

    /// <summary>The parameters of the function that is running.</summary>
    public Cell[] Locals { get; set; } = [];

    public Value Returned { get; set; }

    public double Seed { get; set; }

    public Random? Random { get; set; }

    /// <summary>What commands get: <c>ENVIRON</c> if the script has it, and otherwise null for awk's own.</summary>
    public List<string>? Environment =>
        globals.GetValueOrDefault("ENVIRON")?.Table is { } table
            ? [.. table.Keys().Select(name => $"{name}={Text(table[name].Value)}")]
            : null;

    public Cell Global(string name) => FindGlobal(name) ?? (globals[name] = new Cell
    {
        Table = name switch { "ENVIRON" => ReadEnvironment(), "PROCINFO" => DescribeProcess(), _ => null },
    });

    public Cell? FindGlobal(string name) => globals.GetValueOrDefault(name);

    /// <summary>The text as comparisons see it, which depends on <c>IGNORECASE</c>.</summary>
    public string Fold(string text) => Regexes.IgnoresCase ? Characters.ChangeCase(text, upper: false, Awk.Utf8) : text;

    public int CompareText(Value first, Value second)
    {
        // `s == ""` need not put together a text that is still growing.
        if (first.TextLength > 0 && second.TextLength == 0 && second.Text is not null)
        {
            return 1;
        }

        return string.CompareOrdinal(Fold(Text(first)), Fold(Text(second)));
    }

    public Cell Define(string name, Value value) => globals[name] = new Cell { Value = value };

    /// <summary>Carries out a <c>name=value</c> from the command line; false if it is something else.</summary>
    public bool TryAssign(string argument)
    {
        if (argument.Split('=', 2) is not [var name, var value] || !Lexer.IsName(name))
        {
            return false;
        }

        new Scope(this).Variable(name).Locate(this).Set(this, Value.FromInput(Lexer.Unescape(value)));
        return true;
    }

    public string Text(Value value) => value.Text ?? Formatter.Number(value.Number, conversionFormat);

    public string OutputText(Value value) => value.Text ?? Formatter.Number(value.Number, outputFormat);

    public void Dispose()
    {
        MainInput.Dispose();
        Streams.Dispose();
    }

    private Table ReadEnvironment()
    {
        var table = new Table();
        foreach (string entry in Awk.Call.Environment)
        {
            string[] parts = entry.Split('=', 2);
            table[parts[0]].Value = Value.FromInput(parts[^1]);
        }

        return table;
    }

    private Table DescribeProcess()
    {
        var table = new Table();
        IProcesses processes = Awk.Files.Platform.Processes;
        table["FS"].Value = Splitting.ModeName;
        table["version"].Value = Original.Gawk.Version;
        table["platform"].Value = "posix";
        table["strftime"].Value = BuiltinLibrary.DefaultTimeFormat;
        table["pid"].Value = processes.HostId;
        table["ppid"].Value = processes.HostParentId;
        table["uid"].Value = Awk.Machine.UserId;
        table["euid"].Value = Awk.Machine.EffectiveUserId;
        table["gid"].Value = Awk.Machine.EffectiveGroupId;
        table["egid"].Value = Awk.Machine.EffectiveGroupId;
        return table;
    }
}
