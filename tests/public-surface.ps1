<#
.SYNOPSIS
Prints all that a program can be written against: cmdlets with their parameters, and public types with their members.

.EXAMPLE
dotnet pwsh tests/public-surface.ps1 > tests/public-surface.txt
#>
param([string] $Module = "$PSScriptRoot/../BashSemantics.psd1")

$ErrorActionPreference = 'Stop'
Import-Module $Module
$entries = @(
    foreach ($cmdlet in Get-Command -Module BashSemantics) {
        foreach ($parameter in $cmdlet.Parameters.Values.Where{ $_.Name -notin [System.Management.Automation.Cmdlet]::CommonParameters }) {
            $entry = "$($cmdlet.Name) -$($parameter.Name)"
            "$entry <$($parameter.ParameterType.Name)>"
            $parameter.Aliases.ForEach{ "$entry alias $_" }
            foreach ($set in $parameter.ParameterSets.Values) {
                if ($set.Position -ge 0) { "$entry position $($set.Position)" }
                if ($set.ValueFromPipeline) { "$entry piped" }
                if ($set.ValueFromPipelineByPropertyName) { "$entry piped by name" }
            }
        }
    }

    foreach ($type in [BashSemantics.BashSession].Assembly.GetExportedTypes()) {
        $type.FullName
        if ($type.IsEnum) { [enum]::GetValues($type).ForEach{ "$($type.FullName).$_ = $([int]$_)" } }
        elseif ($type.Namespace -eq 'BashSemantics') {
            $type.GetProperties().ForEach{ "$($type.FullName).$($_.Name) <$($_.PropertyType.Name)>$($_.SetMethod.IsPublic ? ' settable' : '')" }
        }
    }
)
[System.Collections.Generic.SortedSet[string]]::new([string[]]$entries, [StringComparer]::Ordinal)
