using BashSemantics.Engine.Platform;
using BashSemantics.Engine.Text;

namespace BashSemantics.Tests.Platform;

/// <summary>A temporary folder where a script may leave what .NET cannot delete: no permissions, names that are not UTF-8.</summary>
internal sealed class CaseFolder : IDisposable
{
    private readonly IFileSystem files = HostPlatform.Current.WithPathStyle(PathStyle.Posix).Files;

    public CaseFolder()
    {
        HostPath = Directory.CreateTempSubdirectory("bashsem-").FullName;
        files.RealPath(files.ToShellPath(ByteString.FromUnicode(HostPath)), out string real);
        ShellPath = real;
    }

    public string HostPath { get; }

    public string ShellPath { get; }

    public void Dispose() => Remove(ShellPath);

    private void Remove(string path)
    {
        if (files.Stat(path, followLink: false, out FileStatus status) != Errno.None || status.Kind != FileKind.Directory)
        {
            files.RemoveFile(path);
            return;
        }

        files.SetMode(path, UnixFileMode.UserRead | UnixFileMode.UserWrite | UnixFileMode.UserExecute);
        files.List(path, out List<DirectoryEntry> entries);
        entries.ForEach(entry => Remove($"{path}/{entry.Name}"));
        files.RemoveDirectory(path);
    }
}
