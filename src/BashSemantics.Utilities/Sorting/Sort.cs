namespace BashSemantics.Utilities.Sorting;

/// <summary><c>sort</c>: sorts in memory, and merges through temporary files when the input outgrows the buffer.</summary>
internal sealed class Sort() : Utility(
    "b|ignore-leading-blanks d|dictionary-order f|ignore-case g|general-numeric-sort h|human-numeric-sort i|ignore-nonprinting "
    + "M|month-sort n|numeric-sort R|random-sort r|reverse V|version-sort sort= c C check=? k|key= m|merge o|output= s|stable "
    + "S|buffer-size= t|field-separator= T|temporary-directory= u|unique z|zero-terminated parallel= files0-from= batch-size= "
    + "random-source= compress-program=",
    troubleStatus: 2)
{
    private const int DefaultBuffer = 1 << 29, SmallestBuffer = 1 << 16, MostRuns = 16;

    private readonly List<TemporaryFile> runs = [];
    private LineOrder order = null!;

    public override void ReportUnreadable(string name, Errno error, bool opening) =>
        throw new UtilityException($"{(opening ? "cannot read" : "read failed")}: {name.QuotedIfNeeded()}: {error.Message()}");

    protected override void Run()
    {
        order = new LineOrder(Options, FindCollation(), RandomSource.For(this).Next());
        if (!TakeListedOperands() || Status != 0)
        {
            throw new UtilityException(Status == 0 ? $"no input from {Options.Value("files0-from")!.Quoted()}" : null);
        }

        if (Options.HasAny("c", "C", "check"))
        {
            RequireOperands(0, 1);
            CheckOrder(quiet: Options.Has("C") || Options.Choice("check", "quiet", "silent", "diagnose-first") is "quiet" or "silent");
            return;
        }

        try
        {
            LineBatch? batch = Options.Has("m") ? null : ReadInputs();
            if (batch is null)
            {
                Deliver(output => Merge(InputNames, output));
            }
            else
            {
                Deliver(runs.Count == 0 ? batch.WriteSorted : output => Merge(runs.ConvertAll(run => run.Path), output));
            }
        }
        finally
        {
            runs.ForEach(run => run.Dispose());
        }
    }

    private void CheckOrder(bool quiet)
    {
        using Input input = RequireInput(InputNames[0]);
        var previous = new ByteBuffer();
        byte end = LineEnd;
        for (long number = 1; input.TryReadLine(end, out Span<byte> line); number++)
        {
            if (number > 1 && order.Compare(previous.Span, line) >= (order.Unique ? 0 : 1))
            {
                throw new UtilityException(quiet ? null : $"{input.Name}:{number}: disorder: {ByteString.FromBytes(line)}", 1);
            }

            previous.Set(line);
        }
    }

    private long BufferSize() => Options.Value("S") switch
    {
        null or [.., '%'] => DefaultBuffer,
        var text => Numbers.TryParseSize(
            text is [.., 'b'] ? text[..^1] : text is [.., <= '9'] ? text + "K" : text.ToUpperInvariant(), out long size)
            ? Math.Clamp(size, SmallestBuffer, DefaultBuffer)
            : throw new UtilityException($"invalid -S argument '{text}'"),
    };

    private LineBatch ReadInputs()
    {
        var batch = new LineBatch(order, LineEnd, Cancellation);
        long limit = BufferSize();
        foreach (Input input in Inputs())
        {
            while (input.TryReadLines(LineEnd, out Span<byte> lines))
            {
                batch.Add(lines);
                if (batch.Size > limit)
                {
                    Spill(batch.WriteSorted);
                }
            }
        }

        if (runs.Count > 0)
        {
            Spill(batch.WriteSorted);
        }

        return batch;
    }

    private void Spill(Action<Output> write)
    {
        runs.Add(TemporaryFile.Create(this, Options.Value("T") ?? NonEmptyVariable("TMPDIR") ?? "/tmp"));
        write(runs[^1].Output);
        runs[^1].Close();
        if (runs.Count == MostRuns)
        {
            List<TemporaryFile> merged = [.. runs];
            Spill(output => Merge(merged.ConvertAll(run => run.Path), output));
            merged.ForEach(run => run.Dispose());
            runs.RemoveRange(0, merged.Count);
        }
    }

    private void Deliver(Action<Output> write)
    {
        if (Options.Value("o") is not { } target)
        {
            write(Out);
        }
        else if (IsInput(target, out FileStatus status) && Disk.RealPath(Files.Resolve(target), out string path) == Errno.None)
        {
            UtilityException.ThrowIfFailed(Files.CheckAccess(path, Access.Write), $"open failed: {target}");
            using var replacement = TemporaryFile.Create(this, Paths.DirectoryName(path));
            write(replacement.Output);
            if (status.Links > 1)
            {
                CopyBack(replacement, path);
            }
            else
            {
                UtilityException.ThrowIfFailed(replacement.Replace(path, status), $"write failed: {target}");
            }
        }
        else
        {
            UtilityException.ThrowIfFailed(TryOpenOutput(target, append: false, out Output? opened), $"open failed: {target}");
            using Output output = opened!;
            write(output);
            output.Flush();
        }
    }

    /// <summary>A rename would part a file from its other names. The copy needs no more room, and is never cancelled.</summary>
    private void CopyBack(TemporaryFile sorted, string path)
    {
        sorted.Close();
        OpenFile? source = null, target = null;
        try
        {
            UtilityException.ThrowIfFailed(Files.Open(sorted.Path, OpenMode.Read, Cancellation, out source), $"open failed: {sorted.Path}");
            UtilityException.ThrowIfFailed(Files.Open(path, OpenMode.Write, Cancellation, out target), $"open failed: {path}");
            byte[] block = new byte[1 << 16];
            for (int count; (count = source!.Read(block, CancellationToken.None)) > 0;)
            {
                target!.Write(block.AsSpan(0, count), CancellationToken.None);
            }

            UtilityException.ThrowIfFailed(Tools.SetLength(target!, source.Status.Size), $"write failed: {path}");
        }
        finally
        {
            source?.Release();
            target?.Release();
        }
    }

    /// <summary>Such a file holds the only copy of the data, so it is replaced whole or not at all.</summary>
    private bool IsInput(string target, out FileStatus status)
    {
        bool regular = Files.Stat(target, followLink: true, out FileStatus found) == Errno.None && found.Kind == FileKind.Regular;
        status = found;
        return regular && InputNames.Exists(name => name == target
            || (Files.Stat(name == "-" ? "/dev/stdin" : name, followLink: true, out FileStatus input) == Errno.None
            && input.IsSameFile(found)));
    }

    private void Merge(List<string> names, Output output)
    {
        byte end = LineEnd;
        var sink = new SortedOutput(output, order, end);
        List<(Input Input, ByteBuffer Line)> sources = [];
        void Advance(int index)
        {
            bool more = sources[index].Input.TryReadLine(end, out Span<byte> line);
            sources[index].Line.Set(line);
            if (!more)
            {
                sources[index].Input.Dispose();
                sources.RemoveAt(index);
            }
        }

        try
        {
            foreach (string name in names)
            {
                sources.Add((RequireInput(name), new ByteBuffer()));
                Advance(sources.Count - 1);
            }

            while (sources.Count > 0)
            {
                int least = 0;
                for (int i = 1; i < sources.Count; i++)
                {
                    if (order.Compare(sources[i].Line.Span, sources[least].Line.Span) < 0)
                    {
                        least = i;
                    }
                }

                sink.Write(sources[least].Line.Span);
                Advance(least);
            }
        }
        finally
        {
            sources.ForEach(source => source.Input.Dispose());
        }
    }
}
