namespace BashSemantics.Hosted.Tests;

/// <summary>What PowerShellInternals.cs does by reflection. Each test fails if the public fallback has had to stand in.</summary>
public sealed class InternalsTests : IDisposable
{
    private readonly Host host = new();

    public InternalsTests() => host.Import("""
        fail() { return 3; }
        complain() { echo oops >&2; }
        show() { printf '[%s]' "$@"; }
        first() { read -r line; echo "$line"; }
        """);

    public void Dispose() => host.Dispose();

    [Fact]
    public void The_version_is_the_one_under_test()
    {
#if NET10_0
        Assert.Equal(["7.6"], host.Run("'{0}.{1}' -f $PSVersionTable.PSVersion.Major, $PSVersionTable.PSVersion.Minor"));
#else
        Assert.Equal(["7.4"], host.Run("'{0}.{1}' -f $PSVersionTable.PSVersion.Major, $PSVersionTable.PSVersion.Minor"));
#endif
    }

    [Theory]
    [InlineData("Invoke-Bash complain")]
    [InlineData("complain")]
    public void Stderr_is_captured_but_is_no_error(string call) => Assert.Equal(
        ["oops", "True", "0"], host.Run($"$ErrorActionPreference = 'Stop'; $Error.Clear(); {call} 2>&1; $?; $Error.Count"));

    [Theory]
    [InlineData("Invoke-Bash fail")]
    [InlineData("fail")]
    public void A_status_fails_the_pipeline_with_no_error(string call) => Assert.Equal(
        ["False", "or", "3", "0"], host.Run($"$Error.Clear(); {call}; $?; {call} && 'and'; {call} || 'or'; $LASTEXITCODE; $Error.Count"));

    [Theory]
    [InlineData("Invoke-Bash fail")]
    [InlineData("fail")]
    public void The_callers_preference_throws_the_native_exception(string call) =>
        Assert.Equal(["NativeCommandExitException", "3"], host.Run($$"""
        & {
            $PSNativeCommandUseErrorActionPreference = $true
            $ErrorActionPreference = 'Stop'
            try { {{call}} } catch { $_.Exception.GetType().Name; $_.Exception.ExitCode }
        }
        """));

    [Theory]
    [InlineData("Invoke-Bash first")]
    [InlineData("first")]
    public void Endless_input_stops_with_the_script(string call) =>
        Assert.Equal(["y", "True"], host.Run($"& {{ while ($true) {{ 'y' }} }} | {call} | Sort-Object; $?"));

    [Fact]
    public void Endless_output_of_a_registered_command_stops_with_its_reader() => Assert.Equal(
        ["y"], host.Run("Register-BashCommand endless { while ($true) { 'y' } }; Invoke-Bash 'endless | first'"));

    [Fact]
    public void Flags_arrive_as_typed() => Assert.Equal(["[-x:y][--][-v][a,b]"], host.Run("show -x:y -- -v a,b"));
}
