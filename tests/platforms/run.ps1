#Requires -Version 7.4
<#
.SYNOPSIS
Runs the recorded cases and a smoke test on other hosts: ./build.ps1 platforms [NAME...]

.DESCRIPTION
Needs Debian on x64, and root. It installs what it lacks, and keeps the runtimes in artifacts/platforms. The name `quick` stands
for the hosts that CI runs. docs/platforms.md says what each host is. It ends with "Platforms: N passed, N failed".
#>
param([Parameter(ValueFromRemainingArguments)] [string[]] $Name)

$ErrorActionPreference = 'Stop'
$PSNativeCommandUseErrorActionPreference = $false
Import-Module "$PSScriptRoot/Hosts.psm1" -Force
$root = Split-Path (Split-Path $PSScriptRoot)
$cases = "$root/artifacts/build/bin/BashSemantics.Tests/release/BashSemantics.Tests.dll"
$powerShell = "$PSHOME/pwsh.dll"
$smokeOutput = /usr/bin/bash "$PSScriptRoot/smoke.sh" 2>&1 | Out-String
$tally = @{ Passed = 0; Failed = 0 }

# The cases that lean most on the system. Those on the working directory are left out: under qemu, / is the folder of libraries.
$systemCases = -split 'processes/groups processes/ids processes/jobs processes/redirections builtins/limits builtins/jobs
    builtins/directories execution/traps'

function Invoke-On([hashtable] $Machine, [string] $Assembly, [string[]] $Arguments) {
    $program = $Machine.Runtime ? (New-Launcher $Machine.Runtime $Assembly $Machine.Patch) : ('dotnet', $Assembly)
    $variables = @(if ($Machine.Runtime) {
            "DOTNET_ROOT=$($Machine.Runtime)", 'DOTNET_ROLL_FORWARD=Major'
            if (-not $Machine.HasIcu) { 'DOTNET_SYSTEM_GLOBALIZATION_INVARIANT=1' }
        })
    $words = $variables + $Machine.Prefix + $program + $Arguments | Where-Object { $_ }
    '' | timeout 900 env -u DOTNET_ROOT_X64 @words 2>&1 | Out-String
}

function Add-Result([string] $What, [bool] $Passed, [string] $Details) {
    $tally[$Passed ? 'Passed' : 'Failed']++
    Write-Host "  $($Passed ? 'ok' : 'FAILED'): $What"
    if (-not $Passed) { Write-Host $Details }
}

function Test-Case([hashtable] $Machine, [string[]] $Only) {
    $output = Invoke-On $Machine $cases ($Only + $Machine.Settings)
    Add-Result $output.TrimEnd().Split("`n")[-1] ($LASTEXITCODE -eq 0) $output
}

function Test-Cli([hashtable] $Machine) {
    $output = Invoke-On $Machine "$root/artifacts/build/bin/BashSemantics.Cli/release/bashsem.dll" "$PSScriptRoot/smoke.sh"
    Add-Result 'smoke.sh in bashsem' ($output -ceq $smokeOutput) $output
}

function Test-Module([hashtable] $Machine, [string] $Shell = $powerShell) {
    $output = Invoke-On $Machine $Shell ('-NoProfile', '-NonInteractive', '-File', "$PSScriptRoot/smoke.ps1" + $Machine.Settings)
    Add-Result "smoke.sh in the module $($Machine.Settings -replace '=/.*/', '=')" ($output -ceq $smokeOutput) $output
}

function Test-Pester([hashtable] $Machine, [string] $Shell, [string[]] $Arguments) {
    $output = Invoke-On $Machine $Shell ('-NoProfile', '-NonInteractive', '-File', "$root/tests/run-pester.ps1" + $Arguments)
    Add-Result $output.TrimEnd().Split("`n")[-1] ($LASTEXITCODE -eq 0) $output
}

$platforms = [ordered]@{
    'pid1' = {
        $machine = @{ Prefix = -split 'unshare --pid --fork --kill-child --mount-proc' }
        Test-Module $machine
        if ([Environment]::OSVersion.Version -ge '6.15') {
            Test-Module ($machine + @{ Settings = 'BashSemantics.MissingMembers=OnSigChild' })
        } else {
            Write-Host '  skipped: the fallback for a lost status needs Linux 6.15'
        }
    }
    'posix' = { Test-Case @{ Settings = 'BashSemantics.PosixOnly=1', 'BashSemantics.SystemShell=/usr/bin/bash' } }
    'musl' = {
        $machine = Get-MuslHost
        Test-Case $machine
        Test-Cli $machine
        Test-Module $machine
    }
    'glibc-2.31' = {
        $machine = Get-OldGlibcHost
        Test-Cli $machine
        Test-Module $machine

        # As RHEL 8's glibc 2.28.
        Test-Case ($machine + @{ Settings = 'BashSemantics.MissingMembers=posix_spawn_file_actions_addfchdir_np' })
    }
    'dotnet-11' = {
        $machine = @{ Runtime = Get-Runtime linux-x64 11.0.0 }
        Test-Case $machine
        Test-Module ($machine + @{ Prefix = -split 'unshare --pid --fork --kill-child --mount-proc' })
        Test-Pester $machine $powerShell Child.Terminal
    }
    'powershell-7.4' = {
        $machine = @{ Runtime = Get-Runtime linux-x64 8.0.34; HasIcu = $true }
        Invoke-Tool dotnet build "$PSScriptRoot/pwsh74"
        $shell = "$root/artifacts/build/bin/Pwsh74/release/pwsh74.dll"
        Test-Module ($machine + @{ Prefix = -split 'unshare --pid --fork --kill-child --mount-proc' }) $shell
        Test-Pester $machine $shell '-Exclude', 'Child.*', '-ExcludeTag', 'StartsDotnet'
    }
    'arm64' = {
        $machine = Get-Arm64Host
        Test-Cli $machine
        Test-Case $machine $systemCases
    }
}

$chosen = $Name ? $Name.ForEach{ $_ -eq 'quick' ? ('pid1', 'posix', 'musl', 'glibc-2.31') : $_ } : $platforms.Keys
if ($unknown = $chosen.Where{ -not $platforms.Contains($_) }) {
    throw "There is no platform '$unknown'. Choose from: quick, $($platforms.Keys -join ', ')."
}

Invoke-Tool dotnet build "$root/tests/BashSemantics.Tests"
Invoke-Tool dotnet build "$root/src/BashSemantics.Cli"
foreach ($platform in $chosen) {
    Write-Host $platform
    $time = Measure-Command $platforms[$platform]
    Write-Host "  $([int]$time.TotalSeconds) s"
}

"Platforms: $($tally.Passed) passed, $($tally.Failed) failed"
exit [int]($tally.Failed -gt 0)
