using System.Collections;
using System.Globalization;
using System.Runtime.InteropServices;
using BashSemantics.Engine.Execution;
using BashSemantics.Engine.Platform;
using BashSemantics.Engine.Platform.Unix;
using BashSemantics.Engine.State;
using BashSemantics.Engine.Text;

namespace BashSemantics.Engine.Hosting.Standalone;

/// <summary>
/// What this process was started with. On Linux it comes from <c>/proc</c>, as .NET loses invalid UTF-8 and <c>argv[0]</c>.
/// </summary>
internal sealed class OwnProcess
{
    private readonly IPlatform platform;

    public OwnProcess(IPlatform platform, string[] arguments)
    {
        this.platform = platform;
        Path = ReadLink("/proc/self/exe") ?? ShellPath(System.Environment.ProcessPath ?? "bashsem");
        Directory = ReadLink("/proc/self/cwd") ?? ShellPath(System.Environment.CurrentDirectory);
        Arguments = ReadList("/proc/self/cmdline") is { } exact && exact.Length == arguments.Length + 1
            ? exact
            : ["bashsem", .. Array.ConvertAll(arguments, ByteString.FromUnicode)];
        Environment = platform.EnvironmentForm.Import(ReadList("/proc/self/environ") ?? RuntimeEnvironment());
    }

    public string Path { get; }

    public string Directory { get; }

    public string[] Arguments { get; }

    public IReadOnlyList<string> Environment { get; }

    /// <summary>Linux leads to the directory even if its path does not.</summary>
    public void HoldDirectory(FileContext files)
    {
        if (!OperatingSystem.IsLinux() || files.ChangeDirectory("/proc/self/cwd") != Errno.None)
        {
            files.ChangeDirectory(Directory);
        }
    }

    public DescriptorTable OpenDescriptors()
    {
        var descriptors = new DescriptorTable();
        List<DirectoryEntry> entries = platform.Files.List("/dev/fd", out List<DirectoryEntry> listed) == Errno.None && listed.Count > 0
            ? listed
            : [new("0", null), new("1", null), new("2", null)];
        foreach (DirectoryEntry entry in entries)
        {
            if (int.TryParse(entry.Name, NumberStyles.None, CultureInfo.InvariantCulture, out int number))
            {
                descriptors.Set(number, Take(number));
            }
        }

        return descriptors;
    }

    /// <summary>
    /// Gives up the original, so that <c>exec &gt;&amp;-</c> really closes it. The runtime keeps standard error for its last words.
    /// </summary>
    private OpenFile? Take(int number)
    {
        OpenFile? file = platform.OpenHostDescriptor(number);
        if (file is null || number == 2 || OperatingSystem.IsWindows())
        {
            return file;
        }

        if (number > 2)
        {
            Descriptor.Close(number);
        }
        else if (Descriptor.Open("/dev/null", flags: 0, default, out int nothing) == Errno.None)
        {
            _ = DuplicateOnto(nothing, number);
            Descriptor.Close(nothing);
        }

        return file;
    }

    [DllImport("libc", EntryPoint = "dup2")]
    private static extern int DuplicateOnto(int descriptor, int number);

    private static string[] RuntimeEnvironment()
    {
        IEnumerable<DictionaryEntry> entries = System.Environment.GetEnvironmentVariables().Cast<DictionaryEntry>();
        return [.. entries.Select(entry => ByteString.FromUnicode($"{entry.Key}={entry.Value}"))];
    }

    private string? ReadLink(string path) => platform.Files.ReadLink(path, out string target) == Errno.None ? target : null;

    private string ShellPath(string path) => platform.Files.ToShellPath(ByteString.FromUnicode(path));

    private string[]? ReadList(string path)
    {
        var files = new FileContext(platform, "/", default, new DescriptorTable());
        return OperatingSystem.IsLinux()
            && ScriptReader.ReadBytes(files, path, int.MaxValue, default, out ArraySegment<byte> content) == Errno.None
            ? ByteString.FromBytes(content).Split('\0')[..^1]
            : null;
    }
}
