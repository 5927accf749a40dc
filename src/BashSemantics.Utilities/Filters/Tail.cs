namespace BashSemantics.Utilities.Filters;

/// <summary><c>tail</c>: the last lines or bytes of files, or all from some point on, and with <c>-f</c> what is added later.</summary>
internal sealed class Tail() : Excerpt("f follow=? F pid= retry s|sleep-interval= max-unchanged-stats=")
{
    protected override void Run()
    {
        ReadCount();
        bool follows = Options.HasAny("f", "F", "follow");
        List<(string Name, Input? Input)> followed = [];
        try
        {
            foreach (string name in InputNames)
            {
                Input? input = OpenInput(name);
                followed.Add((name, input));
                if (input is not null)
                {
                    WriteEnd(input);
                }

                if (!follows || (name == "-" && input?.File.Status.Kind != FileKind.Regular))
                {
                    input?.Dispose();
                    followed.RemoveAt(followed.Count - 1);
                }
            }

            Follow(followed);
        }
        finally
        {
            followed.ForEach(file => file.Input?.Dispose());
        }
    }

    private void WriteEnd(Input input)
    {
        WriteHeader(input);
        if (Sign == '+')
        {
            TakeFirst(input, Count - 1, null);
            input.CopyTo(Out);
            return;
        }

        SeekNearEnd(input);
        SplitAtLast(input, null, Out);
    }

    /// <summary>Looks ever further back from the end of a large file until what is wanted lies ahead.</summary>
    private void SeekNearEnd(Input input)
    {
        long origin = input.File.Status.Kind == FileKind.Regular ? input.File.Seek(0, SeekOrigin.Current) : -1;
        for (long window = 1 << 16; origin >= 0 && window < 1 << 30 && window < input.File.Status.Size - origin; window *= 8)
        {
            input.File.Seek(-window, SeekOrigin.End);
            bool enough = StartOfLast(input.ReadToEnd()) > 0;
            input.Resume();
            input.File.Seek(enough ? input.File.Status.Size - window : origin, SeekOrigin.Begin);
            if (enough)
            {
                return;
            }
        }
    }

    private void Follow(List<(string Name, Input? Input)> files)
    {
        bool byName = Options.Has("F") || Options.Choice("follow", "descriptor", "name") == "name";
        bool retries = byName || Options.Has("retry");
        int watched = (int)NumberOption("pid", 0, "invalid PID");

        // Every look checks the name, which is as often as this flag could ask for.
        NumberOption("max-unchanged-stats", 0, "invalid maximum number of unchanged stats between opens");
        if (!Numbers.TryParseDuration(Options.Value("s") ?? "0.05", out double pause))
        {
            throw new UtilityException($"invalid number of seconds: {Quote(Options.Value("s")!)}");
        }

        for (bool alive = true; alive && files.Exists(file => retries || file.Input is not null);)
        {
            Out.Flush();
            Clock.Sleep(pause, Cancellation);
            alive = watched == 0 || IsRunning(watched);
            for (int i = 0; i < files.Count; i++)
            {
                (string name, Input? input) = files[i];
                WriteNews(input);
                if ((input is null ? retries : byName && WasReplaced(input)) && TryOpenInput(name, out Input? fresh) == Errno.None)
                {
                    Warn($"{name.Quoted()} has {(input is null ? "appeared" : "been replaced")};  following new file");
                    input?.Dispose();
                    files[i] = (name, fresh);
                    WriteNews(fresh);
                }
            }
        }
    }

    private void WriteNews(Input? input)
    {
        if (input?.File.Status is { Kind: FileKind.Regular } status && status.Size < input.File.Seek(0, SeekOrigin.Current))
        {
            Warn($"{input.Name}: file truncated");
            input.File.Seek(0, SeekOrigin.Begin);
        }

        input?.Resume();
        if (input is { AtEnd: false } && !IsUnderHeaderOf(input))
        {
            WriteHeader(input);
        }

        input?.CopyTo(Out);
    }

    private bool IsRunning(int id) => Files.Platform.Processes.Signal(id, 0) != Errno.NoSuchProcess;

    private bool WasReplaced(Input input) =>
        input.Name != "-" && StatusOf(input.Name, followLink: true) is { } now && !now.IsSameFile(input.File.Status);
}
