# What mocks, coverage and completions cost, each beside the nearest thing without them.
param([string] $Name, [int] $Runs)

$mocked = New-BashSession
Register-BashMock tool -Session $mocked -Output answer
$calls = 'for ((i = 0; i < $2; i++)); do $1; done | wc -l'
$fromPython = 'python3 -c "import subprocess; [subprocess.run([''$1'']) for _ in range(100)]" | wc -l'
$workloads = Get-ChildItem "$PSScriptRoot/workloads" -Filter *.sh
$runWorkloads = { $workloads | ForEach-Object { Invoke-Bash -LiteralPath $_ } }

$contests = @(
    @{
        What = '1,000 calls of a mock'; Against = '1,000 of /bin/echo'
        Ours = { Invoke-Bash $calls tool 1000 -Session $mocked }; Reference = { Invoke-Bash $calls '/bin/echo answer' 1000 }
    }
    @{
        What = '100 calls of a mock, by Python'; Against = '100 of echo'
        Ours = { Invoke-Bash $fromPython tool -Session $mocked }; Reference = { Invoke-Bash $fromPython echo }
    }
    @{
        What = 'The workloads under coverage'; Against = 'unobserved'
        Ours = { $null = Measure-BashCoverage -Path $workloads { $script:output = & $runWorkloads }; $script:output }
        Reference = $runWorkloads
    }
)

$completion = '/usr/share/bash-completion'
if (Test-Path "$completion/completions/git") {
    Import-BashCompletion git
    $line = 'git log --one'
    $inBash = "source $completion/bash_completion; source $completion/completions/git
        COMP_WORDS=($line) COMP_CWORD=2 COMP_LINE='$line' COMP_POINT=$($line.Length)
        for i in {1..200}; do __git_wrap__git_main git --one log; done; echo `$COMPREPLY"
    $contests += @{
        What = "200 Tabs after '$line'"; Against = 'bash, with one load'
        Ours = { foreach ($tab in 1..200) { $found = TabExpansion2 $line $line.Length } $found.CompletionMatches[0].CompletionText.Trim() }
        Reference = { bash -c $inBash }
    }
}

$contests | Where-Object What -Like $Name | ForEach-Object { Measure-Pair $_ $Runs } | Format-Table -AutoSize
Remove-BashSession $mocked
