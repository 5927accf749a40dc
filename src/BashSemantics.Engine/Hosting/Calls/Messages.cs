namespace BashSemantics.Engine.Hosting.Calls;

/// <summary>Something that the engine's threads have for the host's.</summary>
internal abstract class Message
{
    /// <summary>What it counts for against the mailbox's room, in bytes.</summary>
    public virtual int Size => 0;

    /// <summary>Runs on the host's thread.</summary>
    public abstract void Deliver(Call call, ICallHost host);

    /// <summary>The host has left without taking it.</summary>
    public virtual void Refuse()
    {
    }
}

internal sealed class OutputMessage(OutputStream stream, byte[] bytes) : Message
{
    public OutputStream Stream => stream;

    public byte[] Bytes => bytes;

    public override int Size => bytes.Length;

    public override void Deliver(Call call, ICallHost host)
    {
        call.NoteOutput(stream, bytes);
        host.Write(stream, bytes);
    }
}

internal sealed class EncodingMessage(string path) : Message
{
    public override void Deliver(Call call, ICallHost host) => host.WarnOfEncoding(path);
}

internal sealed class ProgramMessage(string path, string[] arguments) : Message
{
    public override int Size => path.Length;

    public override void Deliver(Call call, ICallHost host) => host.OnProgramStart(path, arguments);
}

/// <summary>The last message of a call.</summary>
internal sealed class EndMessage : Message
{
    public override void Deliver(Call call, ICallHost host) => call.NoteEnd();
}
