# Precompiled code starts faster, but loads only on the system that it was made for. An older .NET uses the IL inside it.
# There is no method call here, since PowerShell's first one costs more than loading the whole engine.
$system = [System.Runtime.InteropServices.RuntimeInformation]::RuntimeIdentifier
Import-Module "$PSScriptRoot/bin/$system/BashSemantics.PowerShell.dll" -ErrorAction Ignore
if ($?) { return }
Import-Module "$PSScriptRoot/bin/portable/BashSemantics.PowerShell.dll"
