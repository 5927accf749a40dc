using System.Security.Cryptography;

namespace BashSemantics.Utilities.Framework;

/// <summary>
/// A private file that is removed when disposed, unless it has taken another's place. That is how a file changes all at once.
/// </summary>
internal sealed class TemporaryFile : IDisposable
{
    public const UnixFileMode Private = UnixFileMode.UserRead | UnixFileMode.UserWrite;

    private readonly Utility owner;
    private bool kept;

    private TemporaryFile(Utility owner, string path, OpenFile file)
    {
        this.owner = owner;
        Path = path;
        Output = new Output(file, owner.Cancellation);
    }

    public string Path { get; }

    public Output Output { get; }

    public static string RandomLetters(int count) =>
        RandomNumberGenerator.GetString("abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789", count);

    /// <summary>An unused name in the directory, for something that will then be renamed.</summary>
    public static string NameIn(Utility owner, string directory) =>
        Paths.Join(owner.Files.Resolve(directory), $".{owner.Name}{RandomLetters(12)}");

    public static TemporaryFile Create(Utility owner, string directory, int? failureStatus = null)
    {
        UtilityException.ThrowIfFailed(
            TryCreate(owner, directory, out TemporaryFile? file), $"cannot create a temporary file in {directory.Quoted()}", failureStatus);
        return file!;
    }

    public void Close()
    {
        Output.Flush();
        Output.Dispose();
    }

    /// <summary>Takes the target's name, with the mode of <paramref name="original"/> and, where allowed, its owner.</summary>
    public Errno Replace(string target, in FileStatus original)
    {
        Output.Flush();
        bool sameOwner = owner.Disk.SetOwner(Path, original.User, original.Group) == Errno.None;
        return Replace(target, sameOwner ? original.Mode : original.Mode & ~(UnixFileMode.SetUser | UnixFileMode.SetGroup));
    }

    public Errno Replace(string target, UnixFileMode mode)
    {
        Close();
        owner.Disk.SetMode(Path, mode);
        Errno error = owner.Disk.Rename(Path, owner.Files.Resolve(target));
        kept = error == Errno.None;
        return error;
    }

    public void Dispose()
    {
        Output.Dispose();
        if (!kept)
        {
            owner.Disk.RemoveFile(Path);
        }
    }

    /// <summary>Makes a link or the like under another name and renames it, so that a failure leaves what is there.</summary>
    /// <param name="create">Is given an absolute path.</param>
    public static Errno CreateOver(Utility owner, string target, Func<string, Errno> create)
    {
        string staged = NameIn(owner, Paths.DirectoryName(target));
        Errno error = create(staged);
        if (error == Errno.None)
        {
            error = owner.Disk.Rename(staged, owner.Files.Resolve(target));

            // Between two links to one file, a rename succeeds and leaves both.
            owner.Disk.RemoveFile(staged);
        }

        return error;
    }

    public static Errno TryCreate(Utility owner, string directory, out TemporaryFile? created)
    {
        string path = NameIn(owner, directory);
        Errno error =
            owner.Disk.Open(path, OpenMode.Write | OpenMode.Create | OpenMode.Exclusive, Private, owner.Cancellation, out OpenFile? file);
        created = file is null ? null : new TemporaryFile(owner, path, file);
        return error;
    }
}
