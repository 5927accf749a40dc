# What it costs to begin: a new PowerShell, a warm call, the command line, and starting a program.
param([string] $Name, [int] $Runs)

$root = [IO.Path]::GetFullPath("$PSScriptRoot/../..")
$emptyFolder = "$root/artifacts/bench/empty"
dotnet publish "$PSScriptRoot/empty" --output $emptyFolder --verbosity quiet --nologo | Out-Null
if ($LASTEXITCODE) { throw 'Could not build the empty program.' }

$firstCall = "Import-Module '$root/BashSemantics.psd1'; Invoke-Bash 'greet() { echo `"hello `$1`"; }; greet world'"
$firstImport = "Import-Module '$root/BashSemantics.psd1'; Import-BashScript '$root/examples/function-library/versions.sh'
    version_bump 1.4.2 minor"
$programs = 'for ((i = 0; i < 150; i++)); do name=$(/usr/bin/basename /a/$i.txt .txt | /usr/bin/tr 0-9 a-j); done; echo $name'
$hundredStarts = 'for i in {1..100}; do "$0" -c true; done'
$cli = Get-Cli
$native = "$root/artifacts/native/bashsem"

function Get-Hello { "hello $($args[0])" }
Import-BashScript "$PSScriptRoot/hello.sh"

$contests = @(
    @{
        What = 'New PowerShell, one function'; Against = 'printing a line'
        Ours = { Invoke-NewPowerShell $firstCall }; Reference = { Invoke-NewPowerShell "'hello world'" }
    }
    @{
        What = 'New PowerShell, imported function'; Against = 'printing a line'
        Ours = { Invoke-NewPowerShell $firstImport }; Reference = { Invoke-NewPowerShell "'1.5.0'" }
    }
    @{
        What = "100 warm Invoke-Bash 'echo hi'"; Against = "bash -c 'echo hi'"
        Ours = { foreach ($call in 1..100) { Invoke-Bash 'echo hi' } }; Reference = { foreach ($call in 1..100) { bash -c 'echo hi' } }
    }
    @{
        What = '10,000 calls of an imported function'; Against = 'a PowerShell function'
        Ours = { foreach ($call in 1..10000) { $line = hello a } $line }
        Reference = { foreach ($call in 1..10000) { $line = Get-Hello a } $line }
    }
    @{ What = 'bashsem -c true'; Against = 'an empty .NET program'; Ours = { & $cli -c true }; Reference = { & "$emptyFolder/Empty" } }
    if (Test-Path -LiteralPath $native) {
        @{
            What = '100 native bashsem -c true'; Against = 'bash'
            Ours = { bash -c $hundredStarts $native }; Reference = { bash -c $hundredStarts bash }
        }
    }
    @{ What = 'Starting 300 programs'; Against = 'bash'; Ours = { Invoke-Bash $programs }; Reference = { bash -c $programs } }
)

# These are short and noisy.
$contests | Where-Object What -Like $Name | ForEach-Object { Measure-Pair $_ (3 * $Runs) } | Format-Table -AutoSize
