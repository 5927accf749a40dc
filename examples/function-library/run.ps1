Import-Module "$PSScriptRoot/../../BashSemantics.psd1"

Import-BashScript "$PSScriptRoot/versions.sh"

(Get-Help version_bump).Synopsis
version_bump v1.4.2 minor

version_valid 1.x || '1.x is not a version'

$parts = @()
version_split 2.10.3 ([ref]$parts)
"minor of 2.10.3: $($parts[1])"

$positions = Get-BashVariable positions -ValueOnly
"parts: $($positions.Keys | Sort-Object)"
