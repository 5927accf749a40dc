namespace BashSemantics.Utilities.Awk;

/// <summary><c>-i inplace</c>: what the script prints while it reads a file replaces that file, whole or not at all.</summary>
internal sealed class InPlaceEditor(Runtime runtime) : IDisposable
{
    private readonly Utility awk = runtime.Awk;
    private readonly Cell enabled = runtime.Define("inplace::enable", 1);
    private TemporaryFile? edited;
    private FileStatus status;
    private string path = "";

    public void Start(string name)
    {
        if (!enabled.Value.IsTrue)
        {
            return;
        }

        if (awk.Files.Stat(name, followLink: true, out status) != Errno.None || status.Kind != FileKind.Regular)
        {
            throw new UtilityException($"fatal: cannot edit `{name}' in place: not a regular file");
        }

        path = name;
        edited = TemporaryFile.Create(awk, Paths.DirectoryName(name));
        runtime.Output = edited.Output;
    }

    public void Finish()
    {
        if (edited is null)
        {
            return;
        }

        runtime.Output = awk.Out;
        runtime.MainInput.CloseFile();
        edited.Close();
        string suffix = runtime.Text(runtime.Global("inplace::suffix").Value);
        if (suffix == "")
        {
            suffix = runtime.Text(runtime.Global("INPLACE_SUFFIX").Value);
        }

        string file = awk.Files.Resolve(path);
        if (suffix != "")
        {
            UtilityException.ThrowIfFailed(awk.Disk.Rename(file, file + suffix), $"fatal: cannot back up `{path}'");
        }

        Errno error = edited.Replace(path, status);
        if (error != Errno.None && suffix != "")
        {
            awk.Disk.Rename(file + suffix, file);
        }

        Dispose();
        UtilityException.ThrowIfFailed(error, $"fatal: cannot replace `{path}'");
    }

    public void Dispose()
    {
        edited?.Dispose();
        edited = null;
    }
}
