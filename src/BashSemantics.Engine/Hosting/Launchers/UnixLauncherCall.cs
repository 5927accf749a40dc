using System.Text;
using BashSemantics.Engine.Execution;
using BashSemantics.Engine.Platform;
using BashSemantics.Engine.State;
using BashSemantics.Engine.Text;

namespace BashSemantics.Engine.Hosting.Launchers;

/// <summary>One run of a Unix launcher, on a thread of its own: the launcher's streams become the command's.</summary>
/// <param name="stem">What the paths of this run's files start with.</param>
/// <param name="id">The launcher's process id.</param>
internal sealed class UnixLauncherCall(LauncherHub hub, string stem, string id)
{
    /// <summary>The shell reads its orders a byte at a time, so more than this goes through <c>cat</c>.</summary>
    private const int LongestPrinted = 1024;

    private const UnixFileMode ReadWriteForAll = (UnixFileMode)0b110_110_110;
    private static readonly string[] Suffixes = [".words", ".orders", ".bulk", ".environment", ".input"];

    /// <summary>How long the launcher may take to open a FIFO, before it counts as killed.</summary>
    private static readonly TimeSpan LongestWait = TimeSpan.FromSeconds(30);

    private FileContext files = new(HostPlatform.Current, "/", default, new DescriptorTable());
    private OpenFile orders = null!;

    private IFileSystem System => files.Platform.Files;

    public void Serve()
    {
        int status = Status.CannotExecute;
        try
        {
            orders = Open(".orders", OpenMode.Write);
            Order("begin");
            status = Run();
        }
        catch (Exception gone) when (gone is SystemCallException or OperationCanceledException)
        {
            // The launcher was killed, or its reader has gone.
        }
        finally
        {
            files.Descriptors.CloseAll();
            Array.ForEach(Suffixes, suffix => System.RemoveFile(stem + suffix));
            End(status);
        }
    }

    /// <summary>Whatever the bytes are, the launcher's <c>printf</c> gets only letters, digits and octal escapes.</summary>
    private static string ToFormat(ReadOnlySpan<byte> bytes)
    {
        var format = new StringBuilder();
        foreach (byte value in bytes)
        {
            format.Append(char.IsAsciiLetterOrDigit((char)value) ? $"{(char)value}" : $"\\{Convert.ToString(value, 8).PadLeft(3, '0')}");
        }

        return format.ToString();
    }

    private static string[] Split(ArraySegment<byte> list) => ByteString.FromBytes(list).Split('\0')[..^1];

    private int Run()
    {
        ScriptReader.ReadBytes(files, $"{stem}.words", int.MaxValue, CancellationToken.None, out ArraySegment<byte> content);
        if (Split(content) is not [string path, string parentId, string directory, .. string[] arguments])
        {
            return Status.CannotExecute;
        }

        string name = PathText.LastName(path);
        LauncherFolder? folder = path.Split('/') is [.., string folderName, _] ? hub.FindFolder(folderName) : null;
        if (folder?.Identify(ReadEnvironment()) is not ({ } caller, var environment) || caller.Policy.FindCommand(name) is not { } target)
        {
            Write(2, ByteString.ToBytes($"{name}: no bash session serves this command any more\n"));
            return Status.CannotExecute;
        }

        files.ChangeDirectory(directory);
        Lazy<OpenFile> input = new(() => OrderAndOpen("input", ".input", OpenMode.Read));
        files.Descriptors.Set(0, new LauncherInput(input, IsInputItsOwn(caller, parentId)));
        files.Descriptors.Set(1, new Output(this, 1));
        files.Descriptors.Set(2, new Output(this, 2));
        return target.Utility!.Run(new UtilityCall([name, .. arguments], environment, files, null!, CancellationToken.None)
        {
            Caller = caller.Site,
        }) & 0xFF;
    }

    /// <summary>Linux has it as the launcher got it, before <c>sh</c> dropped or changed any of it.</summary>
    private string[] ReadEnvironment()
    {
        if (ScriptReader.ReadBytes(files, $"/proc/{id}/environ", int.MaxValue, default, out ArraySegment<byte> exact) == Errno.None)
        {
            return Split(exact);
        }

        OpenFile source = OrderAndOpen("environment", ".environment", OpenMode.Read);
        try
        {
            var content = new ByteQueue([]);
            source.ReadInto(ref content, int.MaxValue, LongestWait, CancellationToken.None);
            return Split(content.Span.ToArray());
        }
        finally
        {
            source.Release();
        }
    }

    /// <summary>A launcher cannot put input back, so a mock takes only what no loop above it may be reading.</summary>
    private bool IsInputItsOwn(LauncherCaller caller, string parentId)
    {
        if (System.Stat($"/proc/{id}/fd/7", followLink: true, out FileStatus input) != Errno.None || input.IsSameFile(caller.Input))
        {
            return caller.HasUnreadInput;
        }

        System.Stat($"/proc/{parentId}/fd/0", followLink: true, out FileStatus parents);
        return input.Kind != FileKind.CharacterDevice && !input.IsSameFile(parents);
    }

    private void Write(int descriptor, ReadOnlySpan<byte> bytes)
    {
        if (bytes.Length <= LongestPrinted)
        {
            Order($"print{descriptor} {ToFormat(bytes)}");
            return;
        }

        OpenFile bulk = OrderAndOpen($"copy{descriptor}", ".bulk", OpenMode.Write);
        try
        {
            bulk.Write(bytes, CancellationToken.None);
        }
        finally
        {
            bulk.Release();
        }
    }

    private void Order(string line) => orders.Write(ByteString.ToBytes($"{line}\n"), CancellationToken.None);

    /// <summary>The FIFO is new each time, so that an earlier reader cannot be taken for the one that is to come.</summary>
    private OpenFile OrderAndOpen(string order, string suffix, OpenMode mode)
    {
        System.RemoveFile(stem + suffix);
        System.CreateFifo(stem + suffix, ReadWriteForAll);
        Order(order);
        return Open(suffix, mode);
    }

    private OpenFile Open(string suffix, OpenMode mode)
    {
        using var patience = new CancellationTokenSource(LongestWait);
        Errno error = System.Open(stem + suffix, mode, default, patience.Token, out OpenFile? file);
        return file ?? throw new SystemCallException(error);
    }

    private void End(int status)
    {
        try
        {
            if (orders is not null)
            {
                Order($"exit {Integers.ToText(status)}");
            }
        }
        catch (SystemCallException)
        {
            // The launcher has not waited for it.
        }
        finally
        {
            orders?.Release();
        }
    }

    private sealed class Output(UnixLauncherCall call, int descriptor) : MemoryFile
    {
        public override void Write(ReadOnlySpan<byte> bytes, CancellationToken cancellation) => call.Write(descriptor, bytes);

        public override nint GetHandleForProgram() => throw new SystemCallException(Errno.BadDescriptor);

        protected override void Close()
        {
        }
    }
}
