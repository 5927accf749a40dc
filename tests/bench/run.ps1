#Requires -Version 7.4
# Prints the figures of docs/performance.md. Needs bash and the GNU tools; uses ksh93 where it is installed.
#   dotnet pwsh build.ps1 bench [-Section Workloads,FirstRuns,Startup,Features,Growth,Utilities] [-Name queens] [-Runs 5]
param(
    [string[]] $Section = ('Workloads', 'FirstRuns', 'Startup', 'Features', 'Growth', 'Utilities'),
    [string] $Name = '*',
    [int] $Runs = 5
)

$ErrorActionPreference = 'Stop'
$env:LC_ALL = 'C.UTF-8'
Import-Module "$PSScriptRoot/../../BashSemantics.psd1"
Import-Module "$PSScriptRoot/Timing.psm1" -Force

foreach ($title in $Section -split ',') {
    "`n$title"
    & "$PSScriptRoot/Measure-$title.ps1" -Name $Name -Runs $Runs | Out-String -Width 120 | ForEach-Object Trim
}
