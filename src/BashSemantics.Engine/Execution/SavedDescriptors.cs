using BashSemantics.Engine.Platform;

namespace BashSemantics.Engine.Execution;

/// <summary>What a command's redirections replaced.</summary>
internal sealed class SavedDescriptors
{
    private readonly List<(int Number, OpenFile? File)> saved = new(2);

    /// <summary>Takes over the caller's reference to the file.</summary>
    public void Replace(Shell shell, int number, OpenFile? file) => saved.Add((number, shell.Files.Descriptors.Exchange(number, file)));

    public void Restore(Shell shell)
    {
        for (int i = saved.Count - 1; i >= 0; i--)
        {
            shell.Files.Descriptors.Set(saved[i].Number, saved[i].File);
        }

        saved.Clear();
    }

    /// <summary>Makes the redirections permanent.</summary>
    public void Discard()
    {
        saved.ForEach(entry => entry.File?.Release());
        saved.Clear();
    }
}
