namespace BashSemantics.Utilities.Awk;

/// <summary><c>awk</c>: POSIX's language, with the additions that scripts have learnt to expect from gawk and mawk.</summary>
internal sealed class AwkCommand() : Utility("+F|field-separator= f|file= v|assign= e|source=", troubleStatus: 2)
{
    public override void ReportUnreadable(string name, Errno error, bool opening)
    {
        if (error != Errno.IsDirectory)
        {
            throw new UtilityException($"cannot {(opening ? "open" : "read")} file `{name}': {error.Message()}");
        }

        Warn($"warning: `{name}' is a directory: skipped");
    }

    protected override void Run()
    {
        string source = ReadSource();
        using var runtime = new Runtime(this);
        Script script = new ScriptParser(new TokenReader(Lexer.Tokenize(source)), new Scope(runtime)).Parse();
        foreach ((string flag, string? value) in Options.Given)
        {
            if (flag is "F" or "v" && !runtime.TryAssign(flag == "F" ? "FS=" + value : value!))
            {
                throw UtilityException.Usage($"`{value}' argument to `-v' not in `var=value' form");
            }
        }

        try
        {
            script.Run(runtime);
        }
        finally
        {
            if (!Cancellation.IsCancellationRequested)
            {
                runtime.Streams.CloseAll();
            }
        }
    }

    private string ReadSource()
    {
        if (Options.HasAny("f", "e"))
        {
            return string.Concat(Options.Given.Select(given => given.Flag switch
            {
                "f" => ReadAllText(given.Value!) + "\n",
                "e" => given.Value + "\n",
                _ => ""
            }));
        }

        string source = Operands.Count > 0 ? Operands[0] : throw UtilityException.Usage("no program given", 1);
        Operands.RemoveAt(0);
        return source;
    }
}
