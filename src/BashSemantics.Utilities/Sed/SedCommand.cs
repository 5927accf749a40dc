namespace BashSemantics.Utilities.Sed;

/// <summary><c>sed</c>: compiles the script and runs it over the files, as one stream or each by itself.</summary>
internal sealed class SedCommand() : Utility(
    "n|quiet|silent e|expression= f|file= E|r|regexp-extended i|in-place=? l|line-length= s|separate u|unbuffered z|null-data b|binary "
    + "follow-symlinks posix sandbox")
{
    public const int BadInput = 2, InputOutputError = 4;

    public override void ReportUnreadable(string name, Errno error, bool opening)
    {
        Warn(opening ? $"can't read {name}: {error.Message()}" : $"read error on {name}: {error.Message()}");
        Status = opening ? BadInput : InputOutputError;
    }

    protected override void Run()
    {
        List<ScriptPart> parts = ReadScript();
        RegexFlags flags = LocaleFlags | RegexFlags.BalancedParentheses | (Options.Has("E") ? RegexFlags.Extended : 0);
        Instruction[] script = new ScriptParser(new ScriptReader(parts), flags, Cancellation).Parse();
        if (Options.Has("sandbox") && Array.Exists(script, ReachesOutside))
        {
            throw new UtilityException("e/r/w commands disabled in sandbox mode");
        }

        bool quiet = Options.Has("n") || (parts[0].Text + "\n").StartsWith("#n\n", StringComparison.Ordinal);
        using var editor = new Editor(this, script, quiet, LineEnd);
        if (Options.Has("i") && Operands.Count == 0)
        {
            throw new UtilityException("no input files", InputOutputError);
        }

        foreach (List<string> names in Options.Has("i")
            || Options.Has("s") ? InputNames.ConvertAll<List<string>>(name => [name]) : [InputNames])
        {
            if (editor.ExitStatus is null && Options.Has("i"))
            {
                EditInPlace(editor, names[0]);
            }
            else if (editor.ExitStatus is null)
            {
                editor.Run(names, editor.StandardOutput);
            }
        }

        if (Status == 0)
        {
            Status = editor.ExitStatus ?? 0;
        }
    }

    private static bool ReachesOutside(Instruction instruction) =>
        instruction is { Letter: 'e' or 'r' or 'R' or 'w' or 'W' } or { Letter: 's', Text: not "" } or { Substitution.Executes: true };

    private List<ScriptPart> ReadScript()
    {
        List<ScriptPart> parts = [];
        foreach ((string flag, string? value) in Options.Given)
        {
            if (flag is "e" or "f")
            {
                parts.Add(flag == "e" ? new ScriptPart(value!, null) : new ScriptPart(ReadAllText(value!), value));
            }
        }

        if (parts.Count == 0)
        {
            parts.Add(new ScriptPart(Operands.Count > 0 ? Operands[0] : throw UtilityException.Usage("no script given"), null));
            Operands.RemoveAt(0);
        }

        return parts;
    }

    private void EditInPlace(Editor editor, string name)
    {
        string path = Options.Has("follow-symlinks") && Disk.RealPath(Files.Resolve(name), out string real) == Errno.None ? real : name;
        if (Files.Stat(path, followLink: true, out FileStatus status) is not Errno.None and var error)
        {
            ReportUnreadable(name, error, opening: true);
            return;
        }

        if (status.Kind != FileKind.Regular)
        {
            throw new UtilityException($"couldn't edit {name}: not a regular file", InputOutputError);
        }

        using var edited = TemporaryFile.Create(this, Paths.DirectoryName(path), InputOutputError);
        if (!editor.Run([path == "-" ? "./-" : path], new LineWriter(edited.Output, LineEnd)))
        {
            return;
        }

        edited.Close();
        string? backup = Options.Value("i") switch
        {
            null or "" or "*" => null,
            var pattern when pattern.Contains('*') => Files.Resolve(pattern.Replace("*", path)),
            var suffix => Files.Resolve(path + suffix),
        };
        if (backup is not null)
        {
            UtilityException.ThrowIfFailed(Disk.Rename(Files.Resolve(path), backup), $"cannot rename {name}", InputOutputError);
        }

        error = edited.Replace(path, status);
        if (error != Errno.None && backup is not null)
        {
            Disk.Rename(backup, Files.Resolve(path));
        }

        UtilityException.ThrowIfFailed(error, $"cannot rename {name}", InputOutputError);
    }
}
