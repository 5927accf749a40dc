# The steps of build.ps1.
$ErrorActionPreference = 'Stop'
$PSNativeCommandUseErrorActionPreference = $false
Import-Module "$PSScriptRoot/Help.psm1" -Force
$root = Split-Path $PSScriptRoot
$module = "$root/artifacts/module"
$thisRuntime = [System.Runtime.InteropServices.RuntimeInformation]::RuntimeIdentifier

function Invoke-Dotnet {
    dotnet @args
    if ($LASTEXITCODE) { throw "dotnet $args failed with status $LASTEXITCODE." }
}

function Remove-Folder([string] $Path) {
    if (Test-Path -LiteralPath $Path) { Remove-Item -LiteralPath $Path -Recurse -ProgressAction Ignore }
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
    Publish-Precompiled "$root/src/BashSemantics.Module" $Runtime "$Folder/bin/$Runtime"
}

function Build-Cli {
    if (-not (Publish-Precompiled "$root/src/BashSemantics.Cli" $thisRuntime "$root/artifacts/cli")) {
        Invoke-Dotnet publish "$root/src/BashSemantics.Cli" --output "$root/artifacts/cli" --nologo --verbosity quiet
    }
}

function Build-Native {
    $folder = "$root/artifacts/native"
    Invoke-Dotnet publish "$root/src/BashSemantics.Cli" --runtime $thisRuntime '-p:Native=true' --output $folder --nologo --verbosity quiet
    Get-ChildItem -LiteralPath $folder -Filter *.pdb | Remove-Item
    Write-Host "Wrote $(Join-Path $root artifacts native bashsem)"
}

function Build-Module {
    Remove-Folder $module
    if (-not (Add-ModuleImage $thisRuntime $module)) {
        Invoke-Dotnet build "$root/src/BashSemantics.PowerShell" --nologo --verbosity quiet
    }

    $portable = New-Item "$module/bin/portable" -ItemType Directory
    Get-ChildItem -LiteralPath "$root/artifacts/build/bin/BashSemantics.PowerShell/release" -Filter *.dll | Copy-Item -Destination $portable
    Get-ChildItem -LiteralPath "$root/src/BashSemantics.Module" -Filter *.ps* | Copy-Item -Destination $module

    # Get-Help looks only beside the manifest.
    Export-Help -Source "$root/docs/help" -Assemblies $portable -Destination "$root/en-US"
    Invoke-Dotnet restore "$PSScriptRoot/Pester.csproj" --verbosity quiet
    Write-Host "Built. Load the module with: Import-Module $(Join-Path $root BashSemantics.psd1)"
}

function Invoke-Lint {
    Invoke-Dotnet build "$root/BashSemantics.sln" '-p:Lint=true' --nologo --verbosity quiet
    Invoke-Dotnet format whitespace $root --folder --exclude artifacts --verify-no-changes
}

function Invoke-Test {
    $failed = @()
    dotnet test "$root/BashSemantics.sln" --nologo
    if ($LASTEXITCODE) { $failed += 'xunit' }

    # In a new PowerShell, which cannot have an earlier build loaded. As a .NET tool, PowerShell runs as `dotnet pwsh.dll`.
    $program = [Environment]::ProcessPath
    $arguments = @(if ((Split-Path $program -LeafBase) -eq 'dotnet') { Join-Path $PSHOME pwsh.dll })
    & $program @arguments -NoProfile -NonInteractive -File "$root/tests/run-pester.ps1"
    if ($LASTEXITCODE) { $failed += 'Pester' }
    if ($failed) { throw "The $($failed -join ' and ') tests failed." }
}

function New-Package([string[]] $Runtime) {
    $stage = "$root/artifacts/stage"
    Remove-Folder $stage
    Copy-Item -LiteralPath $module $stage -Recurse
    Copy-Item -LiteralPath "$root/en-US" $stage -Recurse
    Copy-Item -LiteralPath "$root/LICENSE" $stage
    foreach ($other in $Runtime) {
        if (-not (Add-ModuleImage $other $stage)) { throw "Cannot add precompiled code for $other." }
    }

    (Get-Content -LiteralPath "$root/BashSemantics.psd1").Replace('artifacts/module/', '') |
        Set-Content -LiteralPath "$stage/BashSemantics.psd1"
    $manifest = Import-PowerShellDataFile -LiteralPath "$stage/BashSemantics.psd1"
    $tags = 'PSModule', 'PSEdition_Core', 'PSIncludes_Cmdlet' + $manifest.PrivateData.PSData.Tags +
        $manifest.CmdletsToExport.ForEach{ "PSCmdlet_$_" }
    Set-Content -LiteralPath "$stage/BashSemantics.nuspec" @"
<package xmlns="http://schemas.microsoft.com/packaging/2011/08/nuspec.xsd">
  <metadata>
    <id>BashSemantics</id>
    <version>$($manifest.ModuleVersion)</version>
    <authors>$($manifest.Author)</authors>
    <license type="expression">MIT</license>
    <description>$($manifest.Description)</description>
    <tags>$tags</tags>
  </metadata>
</package>
"@

    # NuGet's warnings are about packages for C# projects, and cannot be turned off for a .nuspec.
    $log = dotnet pack "$stage/BashSemantics.nuspec" --output "$root/artifacts/packages" 2>&1
    if ($LASTEXITCODE) { throw "dotnet pack failed.`n$($log -join "`n")" }
    Write-Host "Wrote $(Join-Path $root artifacts packages "BashSemantics.$($manifest.ModuleVersion).nupkg")"
}

Export-ModuleMember Build-Cli, Build-Module, Build-Native, Invoke-Lint, Invoke-Test, New-Package
