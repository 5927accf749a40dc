# The steps of build.ps1.
$ErrorActionPreference = 'Stop'
$PSNativeCommandUseErrorActionPreference = $false
$root = Split-Path $PSScriptRoot
$module = "$root/artifacts/module"
$thisRuntime = [System.Runtime.InteropServices.RuntimeInformation]::RuntimeIdentifier

function Invoke-Dotnet {
    dotnet @args
    if ($LASTEXITCODE) { throw "dotnet $args failed with status $LASTEXITCODE." }
}

# Returns false where the packages of the ReadyToRun compiler cannot be had.
function Publish-Precompiled([string] $Project, [string] $Runtime, [string] $Folder) {
    $options = $Project, '--runtime', $Runtime, '-p:SelfContained=false', '-p:PublishReadyToRun=true', '--verbosity', 'quiet'
    $log = dotnet restore @options
    if ($LASTEXITCODE) {
        Write-Warning "Cannot precompile $(Split-Path $Project -Leaf) for $Runtime, so it will start more slowly.`n$($log -join "`n")"
        return $false
    }

    Invoke-Dotnet publish @options --no-restore --nologo --output $Folder | Out-Host
    $true
}

function Add-ModuleImage([string] $Runtime, [string] $Folder) {
    Publish-Precompiled "$root/src/BashSemantics.Module" $Runtime "$Folder/lib/$Runtime-net10"
}

function Build-Cli {
    if (-not (Publish-Precompiled "$root/src/BashSemantics.Cli" $thisRuntime "$root/artifacts/cli")) {
        Invoke-Dotnet publish "$root/src/BashSemantics.Cli" --output "$root/artifacts/cli" --nologo --verbosity quiet
    }
}

function Build-Module {
    if (Test-Path -LiteralPath $module) { Remove-Item -LiteralPath $module -Recurse }
    if (-not (Add-ModuleImage $thisRuntime $module)) {
        Invoke-Dotnet build "$root/src/BashSemantics.PowerShell" --nologo --verbosity quiet
    }

    $portable = New-Item "$module/lib/portable" -ItemType Directory
    Get-ChildItem -LiteralPath "$root/artifacts/build/bin/BashSemantics.PowerShell/release" -Filter *.dll | Copy-Item -Destination $portable
    Get-ChildItem -LiteralPath "$root/src/BashSemantics.Module" -Filter *.ps* | Copy-Item -Destination $module
    Write-Host "Built. Load the module with: Import-Module $(Join-Path $root BashSemantics.psd1)"
}

function Invoke-Lint {
    Invoke-Dotnet build "$root/BashSemantics.sln" '-p:Lint=true' --nologo --verbosity quiet
    Invoke-Dotnet format whitespace $root --folder --exclude artifacts --verify-no-changes
}

function Invoke-Test {
    Invoke-Dotnet test "$root/BashSemantics.sln" --nologo
}
