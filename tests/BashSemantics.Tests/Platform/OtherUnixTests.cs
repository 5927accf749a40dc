using BashSemantics.Engine.Platform;
using BashSemantics.Engine.Platform.Unix;
using BashSemantics.Tests.Cases;

namespace BashSemantics.Tests.Platform;

/// <summary>What macOS and Alpine rely on, as far as any Linux can run it. <c>build.ps1 platforms</c> runs the cases over it.</summary>
public sealed class OtherUnixTests : PlatformTest
{
    private static readonly ProgramStarter Starter = new(Host.Files, new UmaskReader());

    /// <summary>Those of these that are installed.</summary>
    public static TheoryData<string> Shells =>
        [.. new[] { "/bin/sh", "/bin/dash", "/bin/bash", "/bin/busybox" }.Where(shell => shell == "/bin/sh" || File.Exists(shell))];

    [LinuxTheory]
    [MemberData(nameof(Shells))]
    public void The_launcher_gives_a_program_its_settings(string shell)
    {
        ProgramStart start = Script("") with
        {
            Path = "/bin/grep",
            Arguments = ["grep", "-hE", "Umask|SigIgn|Max (file size|open files|stack size)", "/proc/self/status", "/proc/self/limits"],
            Umask = (UnixFileMode)0b001_010_111,
            IgnoredSignals = Signals.Bit(Signals.Interrupt) | Signals.Bit(Signals.Terminate),
            Limits = new Dictionary<Resource, ResourceLimit>
            {
                [Resource.OpenFiles] = new(40, 50),
                [Resource.FileSize] = new(2048, 4096),
                [Resource.Stack] = new(1 << 20, 2 << 20),
            },
        };
        Assert.Equal(
            "Umask: 0127 SigIgn: 0000000000004002 Max file size 2048 4096 bytes Max stack size 1048576 2097152 bytes "
            + "Max open files 40 50 files",
            string.Join(' ', Launched(shell, start).Split([' ', '\t', '\n'], StringSplitOptions.RemoveEmptyEntries)));
    }

    [LinuxTheory]
    [MemberData(nameof(Shells))]
    public void The_launcher_neither_obeys_nor_alters_the_environment(string shell)
    {
        string[] plain =
        [
            "A=$(echo ran) 'x' \"y\"\n\u00ff", "EMPTY=", $"ENV={CreateFile("startup", "echo ran")}", "IFS=x", "LC_ALL=none", "OLDPWD=/none",
            "PS1=p", "PWD=/none", "SHLVL=7", "a.b=dotted",
        ];
        string[] reserved = ["BASH_FUNC_umask%%=() { echo ran; }", "SHELLOPTS=noexec", "bashsem_0=mine"];
        foreach (string[] environment in new[] { plain, [.. plain, .. reserved] })
        {
            string output = Launched(shell, Script("") with { Path = "/usr/bin/env", Arguments = ["env", "-0"], Environment = environment });
            IEnumerable<string> entries = output.Split('\0')[..^1].Where(entry => !entry.StartsWith("_=", StringComparison.Ordinal));
            Assert.Equal(environment.Order(StringComparer.Ordinal), entries.Order(StringComparer.Ordinal));
        }
    }

    [LinuxFact]
    public void The_launcher_keeps_arguments_as_they_are()
    {
        ProgramStart start = Script("") with { Arguments = ["-odd name", "-c", "cat /proc/$$/cmdline; :", "$(exit)", "", "*"] };
        Assert.Equal(string.Join('\0', start.Arguments) + '\0', Launched("/bin/bash", start));
    }

    [LinuxFact]
    public void A_failure_of_exec_is_foreseen_as_the_system_reports_it()
    {
        string[] runnable =
        [
            CreateFile("text", "echo\n"), CreateFile("empty", ""), CreateFile("junk", "\0\u0001"), CreateFile("bare", "#!\n"),
            CreateFile("lost", "#! /no/such/interpreter -x\n"), CreateFile("good", "#!/bin/sh\n"),
        ];
        Array.ForEach(runnable, path => Host.Files.SetMode(path, UnixFileMode.UserRead | UnixFileMode.UserExecute));
        foreach (string path in runnable.Concat([CreateFile("data", "#!/bin/sh\n"), PathOf("none"), PathOf(""), "/bin/true"]))
        {
            ProgramStart start = Script(":") with { Path = path };
            Assert.Equal((path, Host.Processes.Start(start, out IChildProcess child)), (path, ExecCheck.Predict(Host.Files, start)));
            child?.Wait(Token);
        }
    }

    [UnixFact]
    public void Select_sees_data_and_the_end_on_a_high_descriptor()
    {
        Assert.Equal(Errno.None, Descriptor.CreatePipe(out int low, out int writer));
        int reader = Descriptor.Duplicate(low, lowest: 1500);
        Descriptor.Close(low);
        Assert.False(Readiness.Select(reader, Abi.PollIn, 1));
        Assert.True(Readiness.Select(writer, Abi.PollOut, 0));
        Descriptor.Close(writer);
        Assert.True(Readiness.Select(reader, Abi.PollIn, 60_000));
        Descriptor.Close(reader);
    }

    [UnixFact]
    public void A_directory_finds_its_path_without_the_kernels_help()
    {
        Directory.CreateDirectory(PathOf("a/b"));
        Assert.Equal(Errno.None, UnixDirectory.OpenDescriptor(PathOf("a/b"), out int directory));
        Directory.Move(PathOf("a"), PathOf("c"));
        Host.Files.RealPath(PathOf("c/b"), out string expected);
        Assert.Equal(expected, DirectoryPath.Climb(directory));
        Directory.Delete(PathOf("c/b"));
        Assert.Null(DirectoryPath.Climb(directory));
        Descriptor.Close(directory);
    }

    [Fact]
    public void MacOS_has_its_own_signal_numbers()
    {
        SignalTable mac = SignalTable.Mac;
        Assert.Equal([10, 17, 19, 20, 29, 30, -1, -1], "BUS STOP CONT CHLD SIGINFO usr1 RTMIN 32".Split(' ').Select(mac.Parse));
        Assert.Equal([16, 17, 18, 19, 20, 21, 22, 23, 28, 29], Enumerable.Range(1, 31).Where(signal => !mac.IsFatalByDefault(signal)));
    }

    [LinuxTheory]
    [InlineData("@(#)Bash version 3.2.57(1) release GNU", "5 5 5")]
    [InlineData("@(#)Bash version 4.0.0(1) release GNU", "installed installed installed")]
    public void A_bash_older_than_4_does_not_count(string mark, string expected)
    {
        Outcome outcome = CaseRunner.Run(
            $$"""
            mkdir bin; printf '#!/bin/sh\n# %s\necho installed\n' '{{mark}}' >bin/bash
            printf '#!%s\necho $BASH_VERSINFO\n' '/usr/bin/env bash' >searching
            printf '#!%s\necho $BASH_VERSINFO\n' "$PWD/bin/bash" >naming
            chmod +x bin/bash searching naming; PATH=$PWD/bin:$PATH
            echo $(bash -c 'echo $BASH_VERSINFO') $(./searching) $(./naming)
            """,
            bundledUtilities: false);
        Assert.Equal(expected + "\n", outcome.Output);
    }

    private string Launched(string shell, ProgramStart start) => Output(Starter.FindLauncher(shell).Wrap(start) with
    {
        Umask = Host.Processes.HostUmask,
        Limits = ProgramStart.NoLimits,
        IgnoredSignals = 0,
    });
}
