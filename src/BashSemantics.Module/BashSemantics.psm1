# Precompiled images start several times faster, but suit only the system and the .NET that they were made for.
$folder = "$PSScriptRoot/bin/$([System.Runtime.InteropServices.RuntimeInformation]::RuntimeIdentifier)-net$([Environment]::Version.Major)"
if (-not [System.IO.Directory]::Exists($folder)) { $folder = "$PSScriptRoot/bin/portable" }
Import-Module "$folder/BashSemantics.PowerShell.dll"
