namespace BashSemantics.Utilities.Filters;

/// <summary><c>tee</c>: copies stdin to stdout and to files.</summary>
internal sealed class Tee() : Utility("a|append i|ignore-interrupts p output-error=?")
{
    private string? onError;

    protected override void Run()
    {
        if (Options.Has("i"))
        {
            Call.Programs.SetIgnored(Signals.Interrupt, ignored: true);
        }

        if (Options.HasAny("p", "output-error"))
        {
            onError = Options.Choice("output-error", "warn", "warn-nopipe", "exit", "exit-nopipe") ?? "warn-nopipe";
        }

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
        catch (SystemCallException failure) when (failure.Error != Errno.BrokenPipe || onError is not null)
        {
            if (failure.Error == Errno.BrokenPipe && onError is "warn-nopipe" or "exit-nopipe")
            {
                return false;
            }

            UtilityException.ThrowIfFailed(onError is "exit" or "exit-nopipe" ? failure.Error : Errno.None, name.QuotedIfNeeded());
            return Fail(name.QuotedIfNeeded(), failure.Error);
        }
    }
}
