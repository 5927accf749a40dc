namespace BashSemantics.Utilities.Programs;

/// <summary><c>xargs</c>: runs a command with arguments read from stdin.</summary>
internal sealed class Xargs() : Utility(
    "+0|null a|arg-file= d|delimiter= E= e|eof=? I= i|replace=? L= l|max-lines=? n|max-args= P|max-procs= r|no-run-if-empty s|max-chars= "
    + "t|verbose x|exit o|open-tty p|interactive process-slot-var=")
{
    private const int SomeFailed = 123, Aborted = 124, Killed = 125;

    private readonly List<(IChildProcess Child, int Slot)> running = [];
    private List<string> command = [];
    private long parallel;
    private UtilityException? failure;

    /// <summary>How many bytes of arguments one command gets. Windows allows 32,767 characters, quotes included.</summary>
    public static int LongestCommand(IFileSystem disk) => disk.RootLength("C:/") > 0 ? 24_000 : 128 * 1024;

    protected override void Run()
    {
        command = Operands.Count > 0 ? Operands : ["echo"];
        parallel = NumberOption("P", 1, "invalid number for -P option");
        using Input input = RequireInput(Options.Value("a") ?? "-");
        if (input.Name == "-")
        {
            string device = Options.Has("o") ? "/dev/tty" : "/dev/null";
            Errno error = Files.Open(device, OpenMode.Read, Cancellation, out OpenFile? replacement);
            UtilityException.ThrowIfFailed(Options.Has("o") ? error : Errno.None, Quote(device));
            Files.Descriptors.Set(0, replacement);
        }

        string? mode = Options.Last("I", "i", "L", "l", "n");
        string? marker = mode is "I" or "i" || (mode == "n" && Options.Value("n") == "1" && Options.HasAny("I", "i"))
            ? Options.Value(Options.Last("I", "i")!) ?? "{}"
            : null;
        try
        {
            if (marker is null)
            {
                RunBatches(ReadItems(input, splitsAtBlanks: true), mode);
            }
            else
            {
                foreach ((string item, _) in ReadItems(input, splitsAtBlanks: false))
                {
                    Start([command[0], .. command.Skip(1).Select(word => marker == "" ? word : word.Replace(marker, item))]);
                }
            }
        }
        catch (UtilityException stopped)
        {
            failure = stopped;
        }

        WaitUntilFewerThan(1);
        if (failure is not null)
        {
            throw failure;
        }
    }

    private void RunBatches(IEnumerable<(string Item, bool EndsLine)> items, string? mode)
    {
        long most = mode is null ? long.MaxValue : NumberOption(mode, 1, $"invalid number for -{mode} option", 1);
        long room = NumberOption("s", LongestCommand(Disk), "invalid number for -s option", 1) - command.Sum(word => word.Length + 1L);
        List<string> batch = [];
        long size = 0;
        long count = 0;
        bool ran = false;
        void Flush()
        {
            Start([.. command, .. batch]);
            batch.Clear();
            size = 0;
            count = 0;
            ran = true;
        }

        foreach ((string item, bool endsLine) in items)
        {
            if (size + item.Length + 1 > room && batch.Count > 0 && !(mode is not null && Options.Has("x")))
            {
                Flush();
            }

            if ((size += item.Length + 1) > room)
            {
                throw new UtilityException("argument line too long");
            }

            batch.Add(item);
            if ((mode == "n" || endsLine) && ++count == most)
            {
                Flush();
            }
        }

        if (batch.Count > 0 || !(ran || Options.Has("r")))
        {
            Flush();
        }
    }

    private IEnumerable<(string Item, bool EndsLine)> ReadItems(Input input, bool splitsAtBlanks)
    {
        int afterBackslash = 1;
        char? delimiter;
        if (Options.Last("0", "d") is not { } flag)
        {
            delimiter = null;
        }
        else if (flag == "0")
        {
            delimiter = '\0';
        }
        else
        {
            delimiter = Options.Value("d") switch
            {
                [var only] => only,
                ['\\', ..] text when Escapes.Take(text, ref afterBackslash) is char escaped => escaped,
                var text => throw new UtilityException($"invalid input delimiter {Quote(text!)}"),
            };
        }

        string? last = (Options.Value("E") ?? Options.Value("e")) is { Length: > 0 } word ? word : null;
        while (input.ReadLine((byte)(delimiter ?? '\n')) is { } line)
        {
            if (delimiter is not null)
            {
                yield return (line, true);
                continue;
            }

            while ((line.Length - line.TrimEnd('\\').Length) % 2 == 1 && input.ReadLine() is { } more)
            {
                line += "\n" + more;
            }

            // A line that ends in a blank goes on in the next, as far as -L is concerned.
            for (int at = 0; QuotedWords.Take(line, ref at, splitsAtBlanks) is { } item;)
            {
                if (item == last)
                {
                    yield break;
                }

                yield return (item, at == line.Length);
            }
        }
    }

    private void Start(List<string> words)
    {
        if (Options.HasAny("t", "p"))
        {
            WriteError(string.Join(' ', words.Select(PathQuoting.QuotedIfNeeded)) + (Options.Has("p") ? "?..." : "\n"));
        }

        if (Options.Has("p") && ReadLineFromTerminal() is not ['y' or 'Y', ..])
        {
            return;
        }

        int slot = 0;
        List<string>? environment = null;
        if (Options.Value("process-slot-var") is { } name)
        {
            slot = Enumerable.Range(0, running.Count + 1).Except(running.Select(other => other.Slot)).First();
            environment = [.. Call.Environment];
            Launch.SetVariable(environment, name, Numbers.Text(slot));
        }

        running.Add((Launch.Start(this, words, words[0], environment), slot));
        WaitUntilFewerThan(parallel == 0 ? long.MaxValue : parallel);
        if (failure is not null)
        {
            throw failure;
        }
    }

    private string? ReadLineFromTerminal()
    {
        using Input terminal = RequireInput("/dev/tty");
        return terminal.ReadLine();
    }

    private void WaitUntilFewerThan(long limit)
    {
        while (running.Count >= limit)
        {
            int index = limit == 1 ? 0 : running.FindIndex(other => other.Child.Exit is not null);
            if (index < 0)
            {
                Clock.Sleep(0.001, Cancellation);
                continue;
            }

            ExitState exit = running[index].Child.Wait(Cancellation);
            running.RemoveAt(index);
            if (exit.Status != 0)
            {
                Status = SomeFailed;
            }

            if (exit.Signal != 0)
            {
                failure ??= new UtilityException($"{command[0]}: terminated by signal {exit.Signal}", Killed);
            }
            else if (exit.Code == 255)
            {
                failure ??= new UtilityException($"{command[0]}: exited with status 255; aborting", Aborted);
            }
        }
    }
}
