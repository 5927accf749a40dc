namespace BashSemantics.Utilities.FileSystem;

/// <summary>Copies the bytes of one file into another, or into a new one.</summary>
internal sealed class ContentCopier(Utility owner, CopyPlan plan)
{
    private const int HoleSize = 4096;

    /// <param name="replaces">Whether a new file takes the target's name, once it is whole.</param>
    public bool Copy(string source, in FileStatus status, string target, bool exists, bool replaces)
    {
        Errno error = owner.TryOpenInput(source == "-" ? "./-" : source, out Input? opened);
        using Input? input = opened;
        if (input is null)
        {
            return owner.Fail($"cannot open {source.Quoted()} for reading", error);
        }

        UnixFileMode mode = (plan.UsesDefaultMode ? FileModes.ReadWrite : status.Mode & FileModes.All) & ~owner.Files.Umask;
        if (replaces)
        {
            return Replace(input, status, target, mode);
        }

        OpenFile? file;
        if (exists)
        {
            error = owner.Files.Open(target, plan.Product == CopyProduct.Content ? OpenMode.Write | OpenMode.Truncate : OpenMode.Write,
                owner.Cancellation, out file);
        }
        else
        {
            error = owner.Disk.Open(
                owner.Files.Resolve(target), OpenMode.Write | OpenMode.Create | OpenMode.Exclusive, mode, owner.Cancellation, out file);
        }

        using var output = new Output(file, owner.Cancellation);
        if (error == Errno.None)
        {
            return Fill(input, status, output, target);
        }

        if (error == Errno.Exists && owner.Files.CheckAccess(target, Access.Exists) == Errno.NoSuchFile)
        {
            return owner.Fail($"not writing through dangling symlink {target.Quoted()}");
        }

        if (plan.Forces && (exists || error == Errno.Exists))
        {
            return Replace(input, status, target, mode);
        }

        return owner.Check(error == Errno.IsDirectory ? Errno.NotDirectory : error, "create regular file", target);
    }

    private bool Replace(Input input, in FileStatus status, string target, UnixFileMode mode)
    {
        Errno error = TemporaryFile.TryCreate(owner, Paths.DirectoryName(target), out TemporaryFile? created);
        using TemporaryFile? copy = created;
        return owner.Check(error, "create regular file", target) && Fill(input, status, copy!.Output, target)
            && owner.Check(copy.Replace(target, mode), "create regular file", target);
    }

    private bool Fill(Input input, in FileStatus status, Output output, string target)
    {
        if (plan.Product == CopyProduct.EmptyFile)
        {
            return true;
        }

        try
        {
            bool wantsHoles = plan.Holes == Holes.Always || (plan.Holes == Holes.AsInSource && status.Blocks < status.Size / 512);
            if (wantsHoles && output.File is { Status.Kind: FileKind.Regular } file)
            {
                CopyWithHoles(input, file);
            }
            else
            {
                input.CopyTo(output);
                output.Flush();
            }

            return !input.Failed;
        }
        catch (SystemCallException failure) when (failure.Error != Errno.BrokenPipe)
        {
            return owner.Fail($"error writing {target.Quoted()}", failure.Error);
        }
    }

    private void CopyWithHoles(Input input, OpenFile file)
    {
        long length = 0;
        while (input.TryReadBlock(out Span<byte> block))
        {
            while (!block.IsEmpty)
            {
                int data = block.IndexOfAnyExcept((byte)0);
                int hole = data < 0 ? block.Length : data / HoleSize * HoleSize;
                int end = Math.Min(block.Length, hole + HoleSize);
                while (end < block.Length && block[end..Math.Min(block.Length, end + HoleSize)].ContainsAnyExcept((byte)0))
                {
                    end = Math.Min(block.Length, end + HoleSize);
                }

                if (data >= 0)
                {
                    file.Seek(length + hole, SeekOrigin.Begin);
                    file.Write(block[hole..end], owner.Cancellation);
                }

                length += end;
                block = block[end..];
            }
        }

        if (owner.Tools.SetLength(file, length) is not Errno.None and var error)
        {
            throw new SystemCallException(error);
        }
    }
}
