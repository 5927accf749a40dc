using BashSemantics.Engine.Platform;
using BashSemantics.Engine.Text;

namespace BashSemantics.Tests.Platform;

public sealed class WindowsTests : PlatformTest
{
    private static string Cmd => Host.Files.ToShellPath(Environment.SystemDirectory) + "/cmd.exe";

    [WindowsFact]
    public void A_capture_keeps_order_and_drops_only_programs_carriage_returns()
    {
        var capture = new OutputCapture(Host, long.MaxValue);
        Start(Batch("echo a", (1, capture))).Wait(Token);
        Write(capture, "b\r\n");
        Assert.Equal(3, Start(Batch("echo c\r\nexit 3", (1, capture))).Wait(Token).Status);
        Assert.Equal("a\nb\r\nc\n", capture.Finish(Token));
    }

    [WindowsFact]
    public void A_program_gets_the_rest_of_a_here_document()
    {
        foreach (int lines in new[] { 5, 100_000 })
        {
            var text = new InputText(Host, ByteString.ToBytes(Numbers(lines)));
            Assert.Equal("1\n", ReadLine(text));
            text.GetHandleForProgram();
            Assert.Equal("2\n", ReadLine(text));
            Assert.Equal(Numbers(lines)[4..], ReadAll(text));
            text.Release();
        }
    }

    [WindowsFact]
    public void An_argument_to_a_batch_file_is_never_run()
    {
        Output(Batch("echo %1") with { Arguments = ["run", "\"& echo x > f & \"", "& echo x > f"] });
        Assert.Equal(Errno.NoSuchFile, Host.Files.Stat(PathOf("f"), followLink: true, out _));
        Assert.Equal("/app \"a & b\"\n", Output(Batch("echo %1 %2") with { Arguments = ["run", "/app", "a & b"] }));
        Assert.Equal(Errno.UnsafeForBatchFile, Host.Processes.Start(Batch("") with { Arguments = ["run", "a\nb"] }, out _));
    }

    [WindowsFact]
    public void A_signal_ends_the_whole_tree()
    {
        (OpenFile input, OpenFile silence) = Host.CreatePipe();
        (OpenFile reader, OpenFile writer) = Host.CreatePipe();
        IChildProcess child = Start(Batch($"{Host.Files.ToNativePath(Cmd)} /c \"echo up& set /p x=\"", (0, input), (1, writer)));
        writer.Release();
        Assert.Equal("up\r\n", ReadLine(reader));
        AssertCancellable(c => child.Wait(c));
        child.Signal(Signals.Terminate);
        Assert.Equal((ExitState.Killed(Signals.Terminate), ""), (child.Wait(Token), ReadAll(reader)));
        Array.ForEach([input, silence, reader], file => file.Release());
    }

    [WindowsFact]
    public void Lookup_adds_extensions_and_passes_over_the_namesakes_in_System32()
    {
        Assert.Equal(Cmd, Host.Processes.FindExecutable(Cmd[..^4]));
        Assert.Null(Host.Processes.FindExecutable(Cmd[..^7] + "find"));
        CreateFile("tool.cmd", "@echo tool %1\r\n");
        ProgramStart script =
            Batch("") with { Path = CreateFile("s", "#!/usr/bin/env tool\n"), Environment = [$"PATH={PathOf("")}:/c/none"] };
        Assert.Contains(Host.Files.ToNativePath(PathOf("s")), Output(script), StringComparison.Ordinal);
        Assert.Equal(Errno.None, Host.Files.CheckAccess(script.Path, Access.Execute));
        Assert.Equal(Errno.ExecFormat, Host.Processes.Start(script with { Path = CreateFile("plain", "echo\n") }, out _));
    }

    [WindowsFact]
    public void An_open_file_with_a_long_and_odd_name_can_be_renamed_and_removed()
    {
        string folder = PathOf(new string('d', 200)), name = ByteString.FromUnicode("é 12:30?") + new string('f', 100);
        Assert.Equal(Errno.None, Host.Files.CreateDirectory(folder, 0));
        OpenFile file = Open(CreateFile("f", "a"), OpenMode.Write | OpenMode.Append);
        Assert.Equal(Errno.None, Host.Files.Rename(PathOf("f"), $"{folder}/{name}"));
        Write(file, "b");
        Host.Files.List(folder, out List<DirectoryEntry> entries);
        Host.Files.RealPath($"{folder}/./{name}", out string real);
        Assert.Equal((2, name), (file.Status.Size, Assert.Single(entries).Name));
        Assert.EndsWith("d/" + name, real, StringComparison.Ordinal);
        Assert.Equal(Errno.NotEmpty, Host.Files.RemoveDirectory(folder));
        Assert.Equal(Errno.IsDirectory, Host.Files.Open(folder, OpenMode.Write | OpenMode.Create, 0, Token, out _));
        Assert.Equal(Errno.None, Host.Files.RemoveFile(real));
        file.Release();
        Assert.Equal(Errno.None, Host.Files.RemoveDirectory(folder));
    }

    [WindowsFact]
    public void A_published_file_can_be_looked_at_and_then_read_by_its_path()
    {
        (OpenFile file, string path) = Host.Publish(new InputText(Host, ByteString.ToBytes(Numbers(50_000))), 63, forReading: true);
        Open(path, OpenMode.Read).Release();
        OpenFile reader = Open(path, OpenMode.Read);
        file.Release();
        Assert.Equal(Numbers(50_000), ReadAll(reader));
        reader.Release();
    }

    [WindowsFact]
    public void A_published_file_can_be_written_by_its_path()
    {
        var capture = new OutputCapture(Host, long.MaxValue);
        (OpenFile file, string path) = Host.Publish(capture.Retain(), 63, forReading: false);
        OpenFile writer = Open(path, OpenMode.Write | OpenMode.Create | OpenMode.Truncate);
        Write(writer, "a");
        writer.Release();
        file.Release();
        Assert.Equal("a", capture.Finish(Token));
    }

    [WindowsFact]
    public void A_PowerShell_script_gets_its_arguments_and_descriptor_3()
    {
        string script = CreateFile("s.ps1", """
            $write = '[DllImport("ucrtbase.dll")] public static extern int _write(int descriptor, string text, int count);'
            $text = $args -join '|'
            $null = (Add-Type -MemberDefinition $write -Name C -PassThru)::_write(3, $text, $text.Length)
            """);
        var third = new OutputCapture(Host, long.MaxValue);
        string[] environment = [.. Environment.GetEnvironmentVariables().Keys.Cast<string>().Select(name =>
            $"{name}={Environment.GetEnvironmentVariable(name)}")];
        Output(Script("", (3, third)) with
        {
            Path = script,
            Arguments = ["s", "/c", "a b\\"],
            Environment =
            Host.EnvironmentForm.Import(environment)
        });
        Assert.Equal("/c|a b\\", third.Finish(Token));
    }

    private ProgramStart Batch(string text, params (int, OpenFile)[] descriptors) =>
        Script("", descriptors) with { Path = CreateFile("run.cmd", $"@echo off\r\n{text}\r\n"), Arguments = ["run"] };
}
