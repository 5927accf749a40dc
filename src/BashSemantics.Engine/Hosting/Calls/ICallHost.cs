using BashSemantics.Engine.Hosting.Watches;

namespace BashSemantics.Engine.Hosting.Calls;

internal enum OutputStream { Output = 1, Error = 2 }

/// <summary>Takes what a call has for its host. Called only on the host's thread, from inside the methods of <see cref="Call"/>.</summary>
internal interface ICallHost
{
    void Write(OutputStream stream, byte[] bytes);

    /// <summary>The script has gone quiet with a user at the terminal, so an unfinished line may be a question.</summary>
    void ShowPrompts();

    /// <summary>A script file is not UTF-8, and no encoding was given. Said once for each file.</summary>
    void WarnOfEncoding(string path);

    /// <summary>Only for <see cref="CallRequest.NamesPrograms"/>.</summary>
    void OnProgramStart(string path, IReadOnlyList<string> arguments);

    /// <summary>Returns how to go on; null leaves a step that is under way as it is.</summary>
    Resumption? OnPause(Pause pause);
}
