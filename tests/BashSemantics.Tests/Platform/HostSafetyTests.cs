using BashSemantics.Engine.Platform;
using BashSemantics.Engine.Platform.Unix;
using BashSemantics.Tests.Cases;
using BashSemantics.Tests.Utilities;

namespace BashSemantics.Tests.Platform;

/// <summary>Scripts on a platform that starts no program and sends no signal.</summary>
public sealed class HostSafetyTests : PlatformTest
{
    private readonly List<object> signalled = [];

    [Theory]
    [InlineData("kill -9 -1")]
    [InlineData("kill -s STOP -- -1")]
    [InlineData("kill $PPID")]
    [InlineData("kill -9 0$PPID +$PPID \" $PPID\" $((PPID + 2 ** 32)) $((PPID - 2 ** 32))")]
    [InlineData("set -m; kill -- -1 $PPID")]
    [InlineData("(kill -9 -1) & wait $!")]
    [InlineData("env kill -9 -1")]
    [InlineData("bash -c \"kill -9 -1 $PPID\"")]
    [InlineData("echo $PPID | xargs kill")]
    public void Kill_refuses_the_host(string script) => AssertRefused(script);

    [LinuxFact]
    public void Kill_refuses_the_hosts_group_and_threads()
    {
        AssertRefused($"kill -9 -- -{LibcProcesses.GroupId()}");
        AssertRefused($"kill -9 {new DirectoryInfo("/proc/thread-self").ResolveLinkTarget(returnFinalTarget: false).Name}");
    }

    [Theory]
    [InlineData("kill 0; exit 1")]
    [InlineData("kill -- -$$; exit 1")]
    [InlineData("bash -c 'kill 0'; exit 1")]
    public void The_shells_group_is_the_shell_alone(string script)
    {
        Assert.Equal(143, Run(script).Status);
        Assert.Empty(signalled);
    }

    [Fact]
    public void Kill_passes_any_other_id_on()
    {
        Assert.Equal(0, Run("kill 999999996").Status);
        Assert.Equal([999999996], signalled);
    }

    [Theory]
    [InlineData("./program")]
    [InlineData("./program | sleep 1000")]
    [InlineData("./program & sleep 1000")]
    [InlineData("read line < <(./program); sleep 1000")]
    public void A_bug_on_any_thread_fails_the_call(string script) =>
        Assert.Contains("a bug", Run(script).Output, StringComparison.Ordinal);

    private void AssertRefused(string script)
    {
        Assert.NotEqual(0, Run(script).Status);
        Assert.Empty(signalled);
    }

    private Outcome Run(string script)
    {
        IPlatform fake = Interceptor.Processes((method, arguments, passOn) =>
        {
            signalled.AddRange(method == "Signal" ? [arguments[0]] : []);
            return method switch { "Signal" => Errno.None, "Start" => throw new InvalidOperationException("a bug"), _ => passOn() };
        });
        OpenFile file = Open(PathOf("case.sh"), OpenMode.Write | OpenMode.Create | OpenMode.Truncate);
        file.Write(System.Text.Encoding.ASCII.GetBytes(script), Token);
        file.Release();
        return EngineRunner.Run("./case.sh", PathOf("."), [], default, bundledUtilities: true, Token, fake);
    }
}
