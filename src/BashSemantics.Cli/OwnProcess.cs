using System.Collections;
using System.Globalization;
using BashSemantics.Engine.Platform;
using BashSemantics.Engine.State;
using BashSemantics.Engine.Text;

namespace BashSemantics.Cli;

/// <summary>What this process was started with. On Linux it comes from <c>/proc</c>, as .NET loses invalid UTF-8 and <c>argv[0]</c>.</summary>
internal sealed class OwnProcess
{
    private readonly IPlatform platform;

    public OwnProcess(IPlatform platform, string[] arguments)
    {
        this.platform = platform;
        Path = platform.Files.ReadLink("/proc/self/exe", out string path) == Errno.None ? path : ShellPath(System.Environment.ProcessPath ?? "bashsem");
        Directory = platform.Files.ReadLink("/proc/self/cwd", out string directory) == Errno.None ? directory : ShellPath(System.Environment.CurrentDirectory);
        Arguments = ReadList("/proc/self/cmdline") is { } exact && exact.Length == arguments.Length + 1
            ? exact
            : ["bashsem", .. Array.ConvertAll(arguments, ByteString.FromUnicode)];
        Environment = platform.EnvironmentForm.Import(ReadList("/proc/self/environ") ?? RuntimeEnvironment());
    }

    public string Path { get; }

    public string Directory { get; }

    public string[] Arguments { get; }

    public IReadOnlyList<string> Environment { get; }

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
                descriptors.Set(number, platform.TakeHostDescriptor(number));
            }
        }

        return descriptors;
    }

    private static string[] RuntimeEnvironment() =>
        [.. System.Environment.GetEnvironmentVariables().Cast<DictionaryEntry>().Select(entry => ByteString.FromUnicode($"{entry.Key}={entry.Value}"))];

    private string ShellPath(string path) => platform.Files.ToShellPath(ByteString.FromUnicode(path));

    private string[]? ReadList(string path)
    {
        var files = new FileContext(platform, "/", default, new DescriptorTable());
        return OperatingSystem.IsLinux() && Engine.Execution.ScriptReader.ReadBytes(files, path, int.MaxValue, default, out ArraySegment<byte> content) == Errno.None
            ? ByteString.FromBytes(content).Split('\0')[..^1]
            : null;
    }
}
