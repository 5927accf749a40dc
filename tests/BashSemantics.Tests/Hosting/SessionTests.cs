using BashSemantics.Engine.Hosting;
using BashSemantics.Engine.Hosting.Calls;
using BashSemantics.Engine.Hosting.Values;

namespace BashSemantics.Tests.Hosting;

/// <summary>The protocol of a session and its calls, with no PowerShell.</summary>
public sealed class SessionTests : IDisposable
{
    private readonly TestHost host = new();
    private readonly Session session;

    public SessionTests() => session = Session.Create(host, new ShellSettings());

    public void Dispose()
    {
        if (session.Phase != SessionPhase.Closed)
        {
            session.Close();
        }
    }

    [Fact]
    public void ACallHasTheShellUntilItIsFinished()
    {
        using Call call = Start("x=1; echo hi; exit 3");
        Assert.Equal(SessionPhase.Running, session.Phase);
        Assert.Equal(3, call.Finish(host).Status);
        Assert.Equal((SessionPhase.Idle, "hi\n", "1"), (session.Phase, host.Output, Read("x")));
    }

    [Fact]
    public void ASubshellSeesEverythingAndANewShellOnlyExports()
    {
        Run("plain=1; export shared=2");
        Run("echo $plain:$shared; plain=changed", Isolation.Subshell);
        Run("echo $plain:$shared; shared=changed", Isolation.NewShell);
        Assert.Equal(("1:2\n:2\n", "1", "2"), (host.Output, Read("plain"), Read("shared")));
    }

    [Fact]
    public void WhatTheHostSetsDuringACallOutlastsIt()
    {
        host.OnOutput = () =>
        {
            using SessionAccess access = session.Open(default);
            access.SetVariable("fromHost", new ShellValue("a"));
        };
        Run("echo go; fromScript=b");
        Assert.Equal(("a", "b"), (Read("fromHost"), Read("fromScript")));
    }

    [Fact]
    public void InputReachesTheScriptAndEndsWithTheCall()
    {
        var request = new CallRequest(new TextScript("while read -r x; do echo \"<$x>\"; done"), Isolation.None, new ShellSettings());
        request.Input = InputSource.Fed;
        using var call = new Call(session, request, default);
        call.AddInput("a\nb\n"u8);
        call.WaitForRoom(host);
        call.Finish(host);
        Assert.Equal("<a>\n<b>\n", host.Output);
    }

    [Fact]
    public void AnInterruptedCallLeavesTheSessionWhole()
    {
        using (Call call = Start("x=kept; echo started; while :; do :; done"))
        {
            host.OnOutput = call.Interrupt;
            Assert.Throws<OperationCanceledException>(() => call.Finish(host));
            Assert.Equal(Call.InterruptedStatus, call.Abandon());
        }

        Assert.Equal((SessionPhase.Idle, "kept"), (session.Phase, Read("x")));
    }

    [Fact]
    public void ATimeoutIsPartOfTheResult()
    {
        var request = new CallRequest(new TextScript("while :; do :; done"), Isolation.None, new ShellSettings())
        {
            Input = InputSource.Empty,
            Timeout = TimeSpan.FromMilliseconds(50),
        };
        using var call = new Call(session, request, default);
        Assert.True(call.Finish(host).TimedOut);
    }

    [Fact]
    public void AReferenceIsAssignedOnlyIfTheScriptChangesIt()
    {
        Reference changed = new("1"), unchanged = new("2");
        var settings = new ShellSettings();
        settings.References.Bind("a", changed);
        settings.References.Bind("b", unchanged);
        Run("a=$((a + b))", settings: settings);
        Assert.Equal(["3"], changed.Assigned);
        Assert.Empty(unchanged.Assigned);
        Assert.Null(Read("a"));
    }

    [Fact]
    public void TheHostHearsOfFunctionsThatTheSessionKeeps()
    {
        Run("lost() { :; }", Isolation.Subshell);
        Assert.Empty(host.FunctionChanges);
        Run("kept() { :; }");
        Assert.Single(host.FunctionChanges);
    }

    [Fact]
    public void ACopyIsIndependent()
    {
        Run("x=original");
        Session copy = session.Copy(host, default);
        using (SessionAccess access = copy.Open(default))
        {
            Assert.Equal("original", access.FindVariable("x")!.Value.Text);
            access.SetVariable("x", new ShellValue("changed"));
        }

        copy.Close();
        Assert.Equal("original", Read("x"));
    }

    [Fact]
    public void AClosedSessionRefusesCalls()
    {
        session.Close();
        Assert.Equal(HostError.SessionRemoved, Assert.Throws<HostException>(() => Start(":")).Error);
    }

    private Call Start(string code, Isolation isolation = Isolation.None, ShellSettings? settings = null) =>
        new(session, new CallRequest(new TextScript(code), isolation, settings ?? new ShellSettings()) { Input = InputSource.Empty }, default);

    private void Run(string code, Isolation isolation = Isolation.None, ShellSettings? settings = null)
    {
        using Call call = Start(code, isolation, settings);
        Assert.Equal(0, call.Finish(host).Status);
    }

    private string? Read(string name)
    {
        using SessionAccess access = session.Open(default);
        return access.FindVariable(name)?.Value.Text;
    }

    private sealed class Reference(string text) : IHostReference
    {
        public ShellValue Value => new(text);

        public List<string?> Assigned { get; } = [];

        public void Assign(VariableView? variable) => Assigned.Add(variable?.Value.Text);
    }
}
