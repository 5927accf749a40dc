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
        FieldSeparator = Define("FS", " ");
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

    public Cell FieldSeparator { get; }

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

    public Cell Global(string name)
    {
        if (!globals.TryGetValue(name, out Cell? cell))
        {
            cell = globals[name] = new Cell { Table = name == "ENVIRON" ? new Table() : null };
            foreach (string entry in cell.Table is null ? [] : Awk.Call.Environment)
            {
                string[] parts = entry.Split('=', 2);
                cell.Table![parts[0]].Value = Value.FromInput(parts[^1]);
            }
        }

        return cell;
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
}
