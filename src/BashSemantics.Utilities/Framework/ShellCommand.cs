using BashSemantics.Engine.State;

namespace BashSemantics.Utilities.Framework;

/// <summary>A command line that <c>sh</c> runs for awk or sed, perhaps with a pipe from or to it.</summary>
internal sealed class ShellCommand : IDisposable
{
    private readonly Utility owner;
    private readonly IChildProcess child;

    /// <param name="owner">Whose files the command inherits.</param>
    /// <param name="text">The command line.</param>
    /// <param name="pipedDescriptor">0 to write to the command, 1 to read from it, null for neither.</param>
    /// <param name="environment">The owner's, unless given.</param>
    public ShellCommand(Utility owner, string text, int? pipedDescriptor, IReadOnlyList<string>? environment = null)
    {
        this.owner = owner;
        owner.Out.Flush();
        FileContext files = owner.Files.Copy();
        if (pipedDescriptor is int number)
        {
            (OpenFile reader, OpenFile writer) = MemoryPipe.Create(files.Platform);
            files.Descriptors.Set(number, number == 0 ? reader : writer);
            Output = number == 0 ? new Output(writer, owner.Cancellation) : null;
            Input = number == 0 ? null : new Input(reader, text, owner);
        }

        // Where the shell is ours, the command finds the bundled utilities too.
        environment ??= owner.Call.Environment;
        string shell = owner.Call.Programs.Locate("sh", environment) is null ? "/bin/sh" : "sh";
        Errno error = owner.Call.Programs.Start([shell, "-c", text], environment, files, out IChildProcess? started);
        files.Descriptors.CloseAll();
        if (error != Errno.None)
        {
            Dispose();
        }

        child = started ?? throw new UtilityException($"cannot run sh: {error.Message()}");
    }

    public Input? Input { get; }

    public Output? Output { get; }

    public static byte[] Capture(Utility owner, string text)
    {
        using var command = new ShellCommand(owner, text, pipedDescriptor: 1);
        byte[] output = command.Input!.ReadToEnd().ToArray();
        command.Finish();
        return output;
    }

    /// <summary>Closes the pipe and waits. A command need not read all that it was sent.</summary>
    public ExitState Finish()
    {
        try
        {
            Output?.Flush();
        }
        catch (SystemCallException failure) when (failure.Error == Errno.BrokenPipe)
        {
        }

        Dispose();
        return child.Wait(owner.Cancellation);
    }

    public void Dispose()
    {
        Input?.Dispose();
        Output?.Dispose();
    }
}
