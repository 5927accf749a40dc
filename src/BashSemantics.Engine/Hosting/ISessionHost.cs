using BashSemantics.Engine.Hosting.Values;

namespace BashSemantics.Engine.Hosting;

/// <summary>What a session needs of the program that owns it. Called on whichever thread has the session open.</summary>
internal interface ISessionHost
{
    /// <summary>What errors call the session.</summary>
    string Name { get; }

    /// <summary>Who is asking for the session. One user may open it again while it has it open; others wait.</summary>
    object CurrentUser { get; }

    /// <summary>The host's directory, in the shell's spelling; null on a thread that cannot reach it.</summary>
    string? Location { get; }

    /// <summary>A linked session has changed its directory.</summary>
    void MoveTo(string location);

    /// <summary>The host's chance to make edits that it has put off.</summary>
    void OnOpened(SessionAccess session);

    void OnFunctionsChanged(IReadOnlyList<FunctionChange> changes);
}
