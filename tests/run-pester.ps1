<#
.SYNOPSIS
Runs the Pester tests against the built module, and ends with the line "Pester: N passed, N failed, N skipped".

.EXAMPLE
dotnet pwsh tests/run-pester.ps1 Variables, Sessions -Filter '*nameref*' -Detailed
#>
param(
    # Wildcards for the files in tests/pester, without ".Tests.ps1".
    [string[]] $Name = '*',

    # A wildcard for files to leave out.
    [string] $Exclude,

    # StartsDotnet marks the tests that start bashsem or an installed PowerShell, which another runtime cannot.
    [string] $ExcludeTag,

    # A wildcard for the tests' full names.
    [string] $Filter,

    [switch] $Detailed
)

# A whole run with fewer tests than this has lost some without saying so.
$fewestTests = $IsLinux -and -not $Exclude ? 800 : 600

$ErrorActionPreference = 'Stop'
$root = Split-Path $PSScriptRoot
Import-Module "$root/artifacts/tools/pester/6.2.0/tools/Pester.psd1"
Import-Module "$root/BashSemantics.psd1"

$patterns = $Name -split '\s*,\s*' -ne ''
$files = @(Get-ChildItem -LiteralPath "$PSScriptRoot/pester" |
    Where-Object { $file = $_.Name; $patterns.Where{ $file -like "$_.Tests.ps1" } -and $file -notlike "$Exclude.Tests.ps1" })
if (-not $files) { throw "No file in tests/pester matches '$Name'." }

$configuration = New-PesterConfiguration
$configuration.Run.Container = @($files | ForEach-Object { New-PesterContainer -Path $_.FullName })
$configuration.Run.PassThru = $true
$configuration.TestRegistry.Enabled = $false
$configuration.Output.Verbosity = $Detailed ? 'Detailed' : 'Normal'
if ($ExcludeTag) { $configuration.Filter.ExcludeTag = $ExcludeTag }
if ($Filter) { $configuration.Filter.FullName = $Filter }
$ErrorActionPreference = 'Continue'
$result = Invoke-Pester -Configuration $configuration

$failed = $result.FailedCount + $result.FailedBlocksCount + $result.FailedContainersCount
$expected = "$Name" -eq '*' -and -not $Filter ? $fewestTests : 1
if ($result.PassedCount + $result.FailedCount -lt $expected) {
    Write-Host "Expected at least $expected tests to run."
    $failed++
}

"Pester: $($result.PassedCount) passed, $failed failed, $($result.SkippedCount) skipped"
exit [int]($failed -gt 0)
