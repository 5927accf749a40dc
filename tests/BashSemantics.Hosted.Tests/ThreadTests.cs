namespace BashSemantics.Hosted.Tests;

public sealed class ThreadTests : IDisposable
{
    private readonly Host first = new(), second = new();

    public void Dispose()
    {
        second.Dispose();
        first.Dispose();
    }

    [Fact]
    public void Each_runspace_has_its_own_sessions()
    {
        first.Run("Set-BashVariable mine 1; $null = New-BashSession named");
        Assert.Equal(["unset", "0"], second.Run("Invoke-Bash 'echo ${mine-unset}'; @(Get-BashSession name*).Count"));
    }

    [Fact]
    public async Task Two_threads_take_turns_in_one_session()
    {
        const string Count = "foreach ($i in 1..200) { Invoke-Bash 'old=$n; for _ in {1..50}; do :; done; n=$((old + 1))' -Session $s }";
        first.Run("$s = New-BashSession");
        second["s"] = first["s"];
        await Task.WhenAll(Task.Run(() => first.Run(Count)), Task.Run(() => second.Run(Count)));
        Assert.Equal(["400"], first.Run("Get-BashVariable n -ValueOnly -Session $s"));
    }

    [Fact]
    public async Task A_thread_that_waits_for_a_session_can_be_stopped()
    {
        using ManualResetEventSlim entered = new(), release = new();
        (first["entered"], first["release"]) = (entered, release);
        first.Run("$s = New-BashSession; Register-BashCommand hold { $entered.Set(); $release.Wait() } -Session $s");
        second["s"] = first["s"];
        Task<string[]> holder = Task.Run(() => first.Run("Invoke-Bash 'hold; echo ${x-untouched}' -Session $s"));
        Assert.True(entered.Wait(Host.Patience));
        second.StopAfterFirstOutput("'waiting'; Invoke-Bash 'x=1' -Session $s");
        release.Set();
        Assert.Equal(["untouched"], await holder);
    }

    [Fact]
    public void A_registered_command_runs_only_in_its_own_runspace()
    {
        first.Run("$s = New-BashSession; Register-BashCommand mine { 'ran' } -Session $s");
        second["s"] = first["s"];
        Assert.Contains("registered in another runspace", second.Run("(Invoke-Bash mine -Session $s -AsResult).Error")[0]);
    }
}
