namespace BashSemantics.Engine.Hosting.Calls;

/// <summary>The mailboxes of a session's running calls.</summary>
internal sealed class SessionMail
{
    private readonly List<Mailbox> attended = [];

    /// <summary>Serves the calls that run in the session's own shell, and holds what its jobs write between them.</summary>
    public Mailbox Own { get; } = new();

    public void Attend(Mailbox mailbox)
    {
        mailbox.Attend();
        lock (attended)
        {
            attended.Add(mailbox);
        }
    }

    public void Leave(Mailbox mailbox)
    {
        lock (attended)
        {
            attended.Remove(mailbox);
        }

        mailbox.Leave(keepsOutput: mailbox == Own);
    }

    /// <summary>Once the preferred mailbox's call has ended, any call that is running may serve its jobs. False if none is.</summary>
    public bool TryPost(Message message, Mailbox? preferred)
    {
        if (preferred?.TryPost(message) == true)
        {
            return true;
        }

        lock (attended)
        {
            return attended.Count > 0 && attended[^1].TryPost(message);
        }
    }
}
