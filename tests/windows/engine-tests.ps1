<#
.SYNOPSIS
Runs the engine's tests inside this PowerShell, since `dotnet test` needs an SDK for Windows and Wine has none.

.DESCRIPTION
With -Cases it runs the recorded cases whose paths contain one of the texts given, or all. Otherwise it runs the unit tests of the
platform layer that are not skipped on this system.
#>
param([switch] $Cases, [Parameter(ValueFromRemainingArguments)] [string[]] $Name = @())

$ErrorActionPreference = 'Stop'
$root = Split-Path (Split-Path $PSScriptRoot)
$assembly = [System.Reflection.Assembly]::LoadFrom("$root/artifacts/build/bin/BashSemantics.Tests/release/BashSemantics.Tests.dll")
if ($Cases) { exit $assembly.EntryPoint.Invoke($null, @(, $Name)) }

# Returns what is wrong, or nothing.
function Invoke-Test([System.Reflection.MethodInfo] $Method, [object[]] $Row) {
    $instance = [Activator]::CreateInstance($Method.DeclaringType)
    try {
        $task = $Method.Invoke($instance, $Row)
        if ($task) { $task.Wait() }
    }
    catch { "FAILED $($Method.DeclaringType.Name).$($Method.Name)($Row)`n$($_.Exception.GetBaseException())" }
    finally { if ($instance -is [IDisposable]) { $instance.Dispose() } }
}

$count = 0
$failures = @(foreach ($method in $assembly.GetExportedTypes().Where{ $_.Namespace -like '*.Platform' }.GetMethods()) {
    $attributes = $method.GetCustomAttributes($false)
    $fact = $attributes.Where{ $_.PSObject.TypeNames -contains 'Xunit.FactAttribute' }
    if (-not $fact -or $fact.Skip) { continue }

    $rows = $attributes.Where{ $_.PSObject.TypeNames -contains 'Xunit.InlineDataAttribute' }.ForEach{ $_.GetData($method) }
    foreach ($row in $method.GetParameters() ? $rows : @(, @())) {
        $count++
        Invoke-Test $method $row
    }
})
$failures
"$($count - $failures.Count) of $count unit tests"
exit [int]($failures.Count -gt 0 -or $count -eq 0)
