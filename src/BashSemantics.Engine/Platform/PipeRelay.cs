namespace BashSemantics.Engine.Platform;

/// <summary>Makes an OS pipe whose reader first gets the bytes that were waiting in memory.</summary>
internal static class PipeRelay
{
    public static (OpenFile Reader, OpenFile Writer) Create(IPlatform platform, ReadOnlyMemory<byte> backlog)
    {
        (OpenFile reader, OpenFile writer) = platform.CreatePipe();
        ReadOnlyMemory<byte> rest = backlog.IsEmpty ? backlog : backlog[writer.Prefill(backlog.Span)..];
        if (rest.IsEmpty)
        {
            return (reader, writer);
        }

        try
        {
            // Later writes must not overtake the rest, so they queue in a second pipe.
            (OpenFile laterReader, OpenFile laterWriter) = platform.CreatePipe();
            WorkerThreads.Run(() => Relay(rest, laterReader, writer));
            return (reader, laterWriter);
        }
        catch (SystemCallException)
        {
            reader.Release();
            writer.Release();
            throw;
        }
    }

    /// <summary>Takes over both files.</summary>
    public static void Relay(ReadOnlyMemory<byte> first, OpenFile source, OpenFile target)
    {
        try
        {
            target.Write(first.Span, CancellationToken.None);
            Span<byte> buffer = stackalloc byte[MemoryPipe.Capacity];
            for (int count; (count = source.Read(buffer, CancellationToken.None)) > 0;)
            {
                target.Write(buffer[..count], CancellationToken.None);
            }
        }
        catch (SystemCallException)
        {
            // The reader has gone. Closing the source passes that on to the writer.
        }
        finally
        {
            source.Release();
            target.Release();
        }
    }
}
