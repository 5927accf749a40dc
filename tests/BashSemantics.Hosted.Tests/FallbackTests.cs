using System.Text.RegularExpressions;

namespace BashSemantics.Hosted.Tests;

/// <summary>A later PowerShell may lack any of the non-public members that the module uses. These take them away.</summary>
[CollectionDefinition(nameof(FallbackTests), DisableParallelization = true)]
[Collection(nameof(FallbackTests))]
public sealed partial class FallbackTests : IDisposable
{
    private const string MissingMembers = "BashSemantics.MissingMembers";

    private readonly Host host = new();
    private readonly DirectoryInfo folder = Directory.CreateTempSubdirectory();

    public FallbackTests()
    {
        host["file"] = Path.Join(folder.FullName, "out.txt");
        host.Import("""
            fail() { return 3; }
            show() { printf '[%s]' "$@"; }
            first() { read -r line; echo "$line"; }
            """);
    }

    public void Dispose()
    {
        AppContext.SetData(MissingMembers, null);
        host.Dispose();
        folder.Delete(recursive: true);
    }

    [Fact]
    public void Calls_work_without_any_one_member_and_without_all()
    {
        string[] members = FindMembers();
        Assert.Contains("ExecutionFailed", members);
        foreach (string missing in members.Append(string.Join(',', members)))
        {
            AppContext.SetData(MissingMembers, missing);
            string[] output = host.Run("""
                show -v 'a b' 3
                Invoke-Bash 'printf "[%s]" "$@"' -- -d 'a b'
                Invoke-BashFunction show -- -v
                1..3 | first | Sort-Object
                1..3 | Invoke-Bash first | Sort-Object
                Invoke-Bash 'echo piped' | Invoke-Bash first
                Invoke-Bash 'echo saved' > $file; Get-Content -LiteralPath $file
                fail 2>$null; $LASTEXITCODE
                Invoke-Bash fail 2>$null && 'and'
                Invoke-Bash fail 2>$null || 'or'
                Register-BashCommand many { while ($true) { 'y' } }; Invoke-Bash 'many | first' 2>$null
                & {
                    $PSNativeCommandUseErrorActionPreference = $true
                    try { Invoke-Bash fail -ErrorAction Stop } catch { $_.FullyQualifiedErrorId -replace ',.*' }
                }
                """);
            Assert.Equal(
                $"{missing}: [-v][a b][3] [-d][a b] [-v] 1 1 piped saved 3 or y ProgramExitedWithNonZeroCode",
                $"{missing}: {string.Join(' ', output)}");
        }
    }

    [Fact]
    public void Standard_error_goes_to_the_host_where_it_cannot_be_written_as_a_native_command_does()
    {
        AppContext.SetData(MissingMembers, "_WriteErrorSkipAllowCheck");
        Assert.Equal(["out", "True"], host.Run("$ErrorActionPreference = 'Stop'; Invoke-Bash 'echo err >&2; echo out' 2>&1; $?"));
    }

    /// <summary>Every name in quotes in the folder that holds all such uses, so that a new one is tested too.</summary>
    private string[] FindMembers()
    {
        string internals = Path.Join(Path.GetDirectoryName((string)host["manifest"]), "src", "BashSemantics.PowerShell", "Internals");
        string source = string.Concat(Directory.GetFiles(internals).Select(File.ReadAllText));
        return [.. QuotedName().Matches(source).Select(match => match.Groups[1].Value).Distinct()];
    }

    [GeneratedRegex("\"(\\w+)\"")]
    private static partial Regex QuotedName();
}
