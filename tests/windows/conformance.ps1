<#
.SYNOPSIS
Runs conformance cases through Invoke-Bash, and fails if too few give bash's output and status.

.DESCRIPTION
A case file has one JSON object a line, with id, script, stdout, status and perhaps files. The scripts in helpers/ stand in for the
Python programs that the cases call.
#>
param(
    [Parameter(Mandatory)] [string] $Folder,

    # The percentage that must match.
    [double] $Need = 100,

    # A regular expression for the cases' ids.
    [string] $Id = '',

    [ValidateSet('Windows', 'Posix')] [string] $PathStyle = 'Posix',

    [switch] $Detailed
)

$ErrorActionPreference = 'Stop'
Import-Module "$PSScriptRoot/../../BashSemantics.psd1"

function ConvertTo-ShellPath([string] $Path) { Invoke-Bash 'pwd' -WorkingDirectory $Path -PathStyle $PathStyle }

function Invoke-Case([hashtable] $Case, [string] $Root, [string] $ShellRoot) {
    $null = 'home', 'here/_tmp' | ForEach-Object { [System.IO.Directory]::CreateDirectory("$Root/$_") }
    [System.IO.File]::WriteAllText("$Root/case.sh", $Case.script)
    foreach ($name in $Case.files.Keys) { $null = New-Item "$Root/here/$name" -Value $Case.files[$name] -Force }
    $environment = @{ PATH = $searchPath; HOME = "$ShellRoot/home"; TMP = "$ShellRoot/here"; SH = 'bash'; LC_ALL = 'C.UTF-8'; TZ = 'UTC' }
    $setup = @{ WorkingDirectory = "$Root/here"; UseNewEnvironment = $true; Environment = $environment; PathStyle = $PathStyle }
    try {
        $result = @() | Invoke-Bash -LiteralPath "$Root/case.sh" @setup -TimeoutSec 20 -AsResult -WarningAction Ignore
        @{ status = $result.ExitCode; stdout = $result.Output.Replace($ShellRoot, '<ROOT>'); stderr = $result.Error }
    }
    catch { @{ status = $_.FullyQualifiedErrorId; stdout = ''; stderr = "$_" } }
}

$cases = @(Get-Content "$Folder/*.jsonl" | ConvertFrom-Json -AsHashtable | Where-Object id -Match $Id)
$searchPath = "$(Invoke-Bash 'pwd' -WorkingDirectory "$PSScriptRoot/helpers" -PathStyle Posix):/usr/bin:/bin"
$scratch = [System.IO.Directory]::CreateTempSubdirectory('bashsem-').FullName
$shellScratch = ConvertTo-ShellPath $scratch
$number = $passed = 0
foreach ($case in $cases) {
    $number++
    $got = Invoke-Case $case "$scratch/$number" "$shellScratch/$number"
    if ("$($got.status)" -eq $case.status -and [string]::Equals($got.stdout, $case.stdout)) {
        $passed++
        continue
    }

    "DIFFERS $($case.id)$(if ($got.status -is [string]) { " ($($got.status))" })"
    if ($Detailed) { $case.script, "want $($case.status) $(ConvertTo-Json $case.stdout)", "got  $(ConvertTo-Json $got -Compress)" }
}

Invoke-Bash 'rm -rf "$1"' $shellScratch
$share = 100 * $passed / [Math]::Max(1, $cases.Count)
'{0} of {1} match bash ({2:0.00}%)' -f $passed, $cases.Count, $share
exit [int]($share -lt $Need)
