namespace BashSemantics.Utilities.Filters;

/// <summary><c>tee</c>: copies stdin to stdout and to files.</summary>
internal sealed class Tee() : Utility("a|append p")
{
    protected override void Run()
    {
        List<(string Name, Output Output)> targets = [("standard output", new Output(Files.Descriptors[1]?.Retain(), Cancellation))];
        try
        {
            foreach (string name in Operands)
            {
                if (TryOpenOutput(name, Options.Has("a"), out Output? output) is not Errno.None and var error)
                {
                    Fail(name.QuotedIfNeeded(), error);
                    continue;
                }

                targets.Add((name, output!));
            }

            using Input input = RequireInput("-");
            while (targets.Count > 0 && input.TryReadBlock(out Span<byte> block))
            {
                for (int i = 0; i < targets.Count; i++)
                {
                    if (!TryWrite(targets[i].Name, targets[i].Output, block))
                    {
                        targets[i].Output.Dispose();
                        targets.RemoveAt(i--);
                    }
                }
            }
        }
        finally
        {
            targets.ForEach(target => target.Output.Dispose());
        }
    }

    private bool TryWrite(string name, Output output, ReadOnlySpan<byte> block)
    {
        try
        {
            output.Write(block);
            output.Flush();
            return true;
        }
        catch (SystemCallException failure) when (failure.Error != Errno.BrokenPipe || Options.Has("p"))
        {
            return failure.Error != Errno.BrokenPipe && Fail(name.QuotedIfNeeded(), failure.Error);
        }
    }
}
