namespace BashSemantics.Hosted.Tests;

public sealed class StopTests : IDisposable
{
    private readonly Host host = new();

    public void Dispose() => host.Dispose();

    [Theory]
    [InlineData("while :; do :; done")]
    [InlineData("sleep 1000")]
    [InlineData("sleep 1000 & wait")]
    [InlineData("read line < <(sleep 1000)")]
    [InlineData("x=$(while :; do :; done) | cat")]
    [InlineData("while :; do echo more; done")]
    [InlineData("trap '' INT TERM; while :; do :; done")]
    public void Stop_ends_the_script_and_the_session_lives_on(string script)
    {
        host["script"] = $"kept=yes; echo started; {script}";
        host.StopAfterFirstOutput("$s = New-BashSession; Invoke-Bash $script -Session $s");
        Assert.Equal(["yes"], host.Run("Invoke-Bash 'echo $kept' -Session $s"));
    }

    [Fact]
    public void Stop_runs_the_INT_trap()
    {
        host["script"] = "trap 'seen=INT; exit' INT; echo started; while :; do :; done";
        host.StopAfterFirstOutput("$s = New-BashSession; Invoke-Bash $script -Session $s");
        Assert.Equal(["INT"], host.Run("Get-BashVariable seen -ValueOnly -Session $s"));
    }

    [Fact]
    public void Stop_ends_a_script_that_is_being_fed()
    {
        host.StopAfterFirstOutput("& { while ($true) { 'line' } } | Invoke-Bash 'echo started; sleep 1000'");
        Assert.Equal(["next"], host.Run("Invoke-Bash 'echo next'"));
    }

    [Fact]
    public void Stop_ends_an_imported_function()
    {
        host.Import("spin() { echo started; while :; do :; done; }; fine() { echo fine; }");
        host.StopAfterFirstOutput("spin");
        Assert.Equal(["fine"], host.Run("fine"));
    }

    [Theory]
    [InlineData("")]
    [InlineData("-TimeoutSec 1000")]
    public void Stop_ends_a_registered_command(string options)
    {
        host.Run("Register-BashCommand slow { Start-Sleep 1000 }");
        host.StopAfterFirstOutput($"Invoke-Bash 'echo started; slow' {options}");
        Assert.Equal(["next"], host.Run("Invoke-Bash 'echo next'"));
    }

    [Fact]
    public void Closing_the_runspace_runs_the_EXIT_trap()
    {
        string file = Path.GetTempFileName();
        using (var other = new Host())
        {
            other["file"] = file;
            other.Run("""Invoke-Bash 'trap ''echo bye > "$file"'' EXIT' -Session (New-BashSession -Variable @{ file = $file })""");
        }

        Assert.Equal("bye\n", File.ReadAllText(file));
        File.Delete(file);
    }
}
