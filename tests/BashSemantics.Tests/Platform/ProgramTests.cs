using BashSemantics.Engine.Platform;
using BashSemantics.Engine.Platform.Unix;

namespace BashSemantics.Tests.Platform;

public sealed class ProgramTests : PlatformTest
{
    private const UnixFileMode OddUmask = (UnixFileMode)0b001_010_111;

    [LinuxFact]
    public void A_program_gets_exactly_its_descriptors_even_when_they_are_swapped()
    {
        OpenFile a = Open(CreateFile("a", "A"), OpenMode.Read), b = Open(CreateFile("b", "B"), OpenMode.Read);
        int first = (int)a.GetHandleForProgram(), second = (int)b.GetHandleForProgram(), stray = Descriptor.Duplicate(first);
        Libc.Control(stray, Abi.SetDescriptorFlags, 0);
        ProgramStart start = Script($"cat /dev/fd/{first} /dev/fd/{second}; echo; ls -v /proc/$$/fd; :", (first, b), (second, a), (900, a));
        string expected = $"BA\n1\n{Math.Min(first, second)}\n{Math.Max(first, second)}\n900\n";
        Assert.Equal(expected, Output(start));
        Assert.Equal(expected, Output(start with { Umask = OddUmask }));
        Descriptor.Close(stray);
        a.Release();
        b.Release();
    }

    [LinuxFact]
    public void Umask_and_limits_are_the_shells_and_the_host_keeps_its_own()
    {
        UnixFileMode umask = Host.Processes.HostUmask;
        Host.Processes.TryGetHostLimit(Resource.OpenFiles, out ResourceLimit before);
        var limits = new Dictionary<Resource, ResourceLimit> { [Resource.OpenFiles] = new(40, 50) };
        Assert.Equal("0127\n40\n50\n", Output(Script("umask; ulimit -Sn; ulimit -Hn") with { Umask = OddUmask, Limits = limits }));
        Host.Processes.TryGetHostLimit(Resource.OpenFiles, out ResourceLimit after);
        Assert.Equal((umask, before), (Host.Processes.HostUmask, after));
    }

    [LinuxFact]
    public void Only_the_signals_that_the_shell_ignores_are_ignored_and_none_is_blocked()
    {
        ProgramStart start = Script("") with { Path = "/bin/grep", Arguments = ["grep", "-E", "Sig(Blk|Ign)", "/proc/self/status"] };
        foreach (ulong ignored in new[] { 0UL, Signals.Bit(Signals.Pipe), Signals.Bit(Signals.Interrupt) | Signals.Bit(Signals.Quit) })
        {
            Assert.Equal($"SigBlk:\t{0:x16}\nSigIgn:\t{ignored:x16}\n", Output(start with { IgnoredSignals = ignored }));
        }
    }

    [LinuxFact]
    public void A_failure_to_start_is_told_by_its_errno()
    {
        string text = CreateFile("text", "echo\n");
        Host.Files.SetMode(text, UnixFileMode.UserRead | UnixFileMode.UserExecute);
        foreach (ProgramStart start in new[] { Script(":"), Script(":") with { Umask = OddUmask } })
        {
            Assert.Equal(Errno.NoSuchFile, Host.Processes.Start(start with { Path = PathOf("none") }, out _));
            Assert.Equal(Errno.NoSuchFile, Host.Processes.Start(start with { Path = PathOf("none"), Directory = PathOf("none") }, out _));
            Assert.Equal(Errno.ExecFormat, Host.Processes.Start(start with { Path = text }, out _));
            Assert.Equal("text\n", Output(start with { Arguments = ["sh", "-c", "ls"] }));
        }
    }

    [UnixFact]
    public async Task Several_threads_can_wait_and_a_wait_is_cancellable()
    {
        IChildProcess child = Start(Script("exec sleep 60"));
        AssertCancellable(c => child.Wait(c));
        Assert.Null(child.Exit);
        Task<ExitState>[] waits = [InBackground(() => child.Wait(Token)), InBackground(() => child.Wait(Token))];
        child.Signal(Signals.Terminate);
        Assert.All(await Task.WhenAll(waits), exit => Assert.Equal(143, exit.Status));
        Assert.Equal(new ExitState(3), Start(Script("exit 3")).Wait(Token));
    }

    [UnixFact]
    public async Task An_abandoned_program_is_reaped()
    {
        IChildProcess child = Start(Script("sleep 0.05"));
        child.Abandon();
        while (Host.Processes.Signal(child.Id, 0) == Errno.None)
        {
            await Task.Delay(10, Token);
        }

        Assert.Equal(new ExitState(0), child.Exit);
    }

    [UnixFact]
    public void The_host_is_known_by_each_of_its_names()
    {
        Assert.All([0, -1, Environment.ProcessId, -LibcProcesses.GroupId()], id => Assert.True(Host.Processes.ReachesHost(id)));
        Assert.False(Host.Processes.ReachesHost(Host.Processes.HostParentId));
    }

    [UnixFact]
    public void The_machine_is_described_as_its_own_tools_describe_it()
    {
        IMachine machine = Host.Machine;
        UserAccount user = machine.FindUser(machine.EffectiveUserId);
        Assert.Equal(
            Output(Script("uname -snm; id -un; id -gn")),
            $"{machine.SystemName.Kernel} {machine.HostName} {machine.SystemName.Machine}\n"
            + $"{user.Name}\n{machine.FindGroupName(machine.Groups[0])}\n");
        Assert.Equal(user, machine.FindUser(user.Name));
    }
}
