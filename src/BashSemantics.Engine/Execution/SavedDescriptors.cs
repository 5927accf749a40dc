using BashSemantics.Engine.Platform;

namespace BashSemantics.Engine.Execution;

/// <summary>What a command's redirections replaced.</summary>
internal sealed class SavedDescriptors
{
    private Replaced? latest;

    /// <summary>Takes over the caller's reference to the file.</summary>
    public void Replace(Shell shell, int number, OpenFile? file) =>
        latest = new Replaced(number, shell.Files.Descriptors.Exchange(number, file), latest);

    public void Restore(Shell shell)
    {
        for (; latest is not null; latest = latest.Earlier)
        {
            shell.Files.Descriptors.Set(latest.Number, latest.File);
        }
    }

    /// <summary>Makes the redirections permanent.</summary>
    public void Discard()
    {
        for (; latest is not null; latest = latest.Earlier)
        {
            latest.File?.Release();
        }
    }

    private sealed record Replaced(int Number, OpenFile? File, Replaced? Earlier);
}
