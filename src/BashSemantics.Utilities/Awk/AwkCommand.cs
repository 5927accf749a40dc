namespace BashSemantics.Utilities.Awk;

/// <summary><c>awk</c>: POSIX's language, with the additions that scripts have learnt to expect from gawk and mawk.</summary>
internal sealed class AwkCommand() : Utility(
    "+F|field-separator= f|file= v|assign= e|source= E|exec= i|include= b|characters-as-bytes c|traditional P|posix r|re-interval "
    + "O|optimize s|no-optimize N|use-lc-numeric",
    troubleStatus: 2)
{
    private readonly HashSet<string> included = [];

    public override void ReportUnreadable(string name, Errno error, bool opening)
    {
        if (error != Errno.IsDirectory)
        {
            throw new UtilityException($"cannot {(opening ? "open" : "read")} file `{name}': {error.Message()}");
        }

        Warn($"warning: `{name}' is a directory: skipped");
    }

    /// <summary><c>-W word</c> is POSIX's spelling of <c>--word</c>, and <c>-E file</c> ends the flags.</summary>
    protected override List<string> Arguments() => base.Arguments() switch
    {
        ["-Wv" or "-Wversion", ..] => ["--version"],
        ["-W", "interactive", .. var rest] => rest,
        ["-W", var word, .. var rest] => ["--" + word, .. rest],
        ["-E" or "--exec", var file, .. var rest] => ["-E", file, "--", .. rest],
        var arguments => arguments,
    };

    protected override void Run()
    {
        if (Options.Has("b"))
        {
            Utf8 = false;
        }

        string program = ReadSource();
        using var runtime = new Runtime(this);
        string source = string.Concat(Options.Values("i").Select(name => Include(name, runtime))) + Expand(program, runtime);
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

    /// <summary>Puts each library in the place of its <c>@include</c> line.</summary>
    private string Expand(string source, Runtime runtime)
    {
        if (!source.Contains("@include", StringComparison.Ordinal))
        {
            return source;
        }

        return string.Join('\n', source.Split('\n').Select(line =>
            line.Split('"', 3) is [var start, var name, var rest] && start.Trim() == "@include" ? Include(name, runtime) + rest : line));
    }

    private string Include(string name, Runtime runtime)
    {
        if (!included.Add(name))
        {
            return "";
        }

        if (name is "inplace" or "inplace.awk")
        {
            runtime.MainInput.Editor = new InPlaceEditor(runtime);
            return "";
        }

        string[] folders = name.Contains('/') ? [""] : Files.Platform.EnvironmentForm.SplitSearchPath(Variable("AWKPATH") ?? "");
        string path = folders.Select(folder => folder == "" ? name : Paths.Join(folder, name))
            .SelectMany(file => (string[])[file, file + ".awk"])
            .FirstOrDefault(file => StatusOf(file, followLink: true) is { Kind: not FileKind.Directory })
            ?? throw new UtilityException($"fatal: cannot open source file `{name}' for reading: {Errno.NoSuchFile.Message()}");
        return Expand(ReadAllText(path), runtime) + "\n";
    }

    private string ReadSource()
    {
        if (Options.HasAny("f", "e", "E"))
        {
            return string.Concat(Options.Given.Select(given => given.Flag switch
            {
                "f" or "E" => ReadAllText(given.Value!) + "\n",
                "e" => given.Value + "\n",
                _ => ""
            }));
        }

        string source = Operands.Count > 0 ? Operands[0] : throw UtilityException.Usage("no program given", 1);
        Operands.RemoveAt(0);
        return source;
    }
}
