# Lays out other systems' runtimes under artifacts/platforms, from Debian's packages and NuGet's.
$ErrorActionPreference = 'Stop'
$PSNativeCommandUseErrorActionPreference = $false
$root = Split-Path (Split-Path $PSScriptRoot)
$store = "$root/artifacts/platforms"

function Invoke-Tool {
    $program, [object[]] $arguments = $args
    $log = & $program @arguments 2>&1
    if ($LASTEXITCODE) { throw "$args failed with status $LASTEXITCODE.`n$($log -join "`n")" }
}

function Install-DebianPackage([string[]] $Name) {
    $missing = @($Name | Where-Object { (dpkg-query --show '--showformat=${db:Status-Status}' $_ 2>$null) -ne 'installed' })
    if ($missing) {
        Invoke-Tool apt-get update
        Invoke-Tool apt-get install --yes --no-install-recommends @missing
    }
}

# Makes the folder once, and returns it. A run that fails halfway leaves nothing that passes for done.
function Initialize-Folder([string] $Name, [scriptblock] $Fill) {
    $folder = "$store/$Name"
    if (-not (Test-Path -LiteralPath "$folder/.done")) {
        if (Test-Path -LiteralPath $folder) { Remove-Item -LiteralPath $folder -Recurse -Force -ProgressAction Ignore }
        $null = New-Item $folder -ItemType Directory
        $null = & $Fill $folder
        $null = New-Item "$folder/.done"
    }

    $folder
}

# Unpacks packages into the folder, and installs nothing.
function Expand-DebianPackage([string] $Folder, [string[]] $Package, [string[]] $AptOption) {
    Push-Location -LiteralPath $Folder
    try {
        Invoke-Tool apt-get @AptOption update
        Invoke-Tool apt-get @AptOption download @Package
        Get-ChildItem -Filter *.deb | ForEach-Object { Invoke-Tool dpkg --extract $_.FullName $Folder }
    } finally {
        Pop-Location
    }
}

# The options that make apt look at another release of Debian on this machine's mirror, and keep its lists in the folder.
function Get-AptOption([string] $Folder, [string] $Release) {
    $sources = @(apt-get indextargets --no-release-info --format '$(REPO_URI)' 'Component: main')
    $mirror = $sources -match '/debian/$' | Select-Object -First 1
    if (-not $mirror) { throw "apt's sources name no mirror of Debian." }
    $null = New-Item "$Folder/lists/partial" -ItemType Directory
    Set-Content -LiteralPath "$Folder/sources.list" "deb [check-valid-until=no] $mirror $Release main"
    "Dir::Etc::SourceList=$Folder/sources.list", 'Dir::Etc::SourceParts=-', "Dir::State::Lists=$Folder/lists", "Dir::Cache=$Folder",
    'Dir::State::Status=/dev/null', 'Acquire::Languages=none' | ForEach-Object { '--option', $_ }
}

# A folder for DOTNET_ROOT. Without a release, it has the SDK's.
function Get-Runtime([string] $Rid, [string] $Release) {
    Initialize-Folder "dotnet$Release-$Rid" {
        param($folder)
        $choice = @("-p:Rid=$Rid") + @(if ($Release) { "-p:Release=$Release" })
        Invoke-Tool dotnet restore "$PSScriptRoot/runtimes" --packages "$folder/packages" @choice
        $pack = Get-Item "$folder/packages/microsoft.netcore.app.runtime.$Rid/*"
        $shared = New-Item "$folder/shared/Microsoft.NETCore.App/$($pack.Name)" -ItemType Directory
        Get-ChildItem "$pack/runtimes/$Rid/lib/*/*", "$pack/runtimes/$Rid/native/*" | Move-Item -Destination $shared
        Move-Item "$shared/libhostfxr.so" (New-Item "$folder/host/fxr/$($pack.Name)" -ItemType Directory)
        Move-Item "$folder/packages/microsoft.netcore.app.host.$Rid/*/runtimes/$Rid/native/apphost" $folder
        Remove-Item -LiteralPath "$folder/packages" -Recurse -Force -ProgressAction Ignore
    }
}

# Returns a program that runs the assembly on that runtime. A launcher has the path written over a marker, as the SDK does it.
function New-Launcher([string] $Runtime, [string] $Assembly, [string[]] $Patch) {
    $marker = [Convert]::ToHexString([System.Security.Cryptography.SHA256]::HashData([byte[]][char[]]'foobar')).ToLower()
    $bytes = [System.IO.File]::ReadAllBytes("$Runtime/apphost")
    $path = [System.Text.Encoding]::UTF8.GetBytes([System.IO.Path]::GetRelativePath($Runtime, $Assembly).PadRight($marker.Length, "`0"))
    $path.CopyTo($bytes, [System.Text.Encoding]::Latin1.GetString($bytes).IndexOf($marker, [StringComparison]::Ordinal))
    $launcher = "$Runtime/$(Split-Path $Assembly -LeafBase)"
    [System.IO.File]::WriteAllBytes($launcher, $bytes)
    Invoke-Tool chmod +x $launcher
    if ($Patch) { Invoke-Tool patchelf --force-rpath @Patch $launcher }
    $launcher
}

# Each of these describes a host: its runtime, the words that go before a launcher, and how patchelf is to change one.
function Get-MuslHost {
    Install-DebianPackage gcc, libc6-dev, musl, musl-tools, patchelf
    $support = Initialize-Folder musl-support {
        param($folder)
        'libstdc++.so.6', 'libgcc_s.so.1', 'libssl.so.3', 'libcrypto.so.3' |
            ForEach-Object { Copy-Item "/usr/lib/x86_64-linux-gnu/$_" $folder }

        # These ask for glibc's loader by name, so the extras go in under that name.
        Invoke-Tool musl-gcc -shared -fPIC -o "$folder/ld-linux-x86-64.so.2" "$PSScriptRoot/glibc-extras.c"
        Invoke-Tool gcc -o "$folder/deny-unshare" "$PSScriptRoot/deny-unshare.c"
        Expand-DebianPackage $folder busybox-static
    }
    @{
        Runtime = Get-Runtime linux-musl-x64
        Prefix = "$support/deny-unshare"
        Patch = '--set-rpath', $support
        Settings = "BashSemantics.SystemShell=$support/bin/busybox"
    }
}

function Get-OldGlibcHost {
    Install-DebianPackage patchelf
    $debian = Initialize-Folder debian-11 {
        param($folder)
        Expand-DebianPackage $folder libc6, libstdc++6, libgcc-s1, libssl1.1 (Get-AptOption "$folder/apt" bullseye)
    }
    $libraries = "$debian/lib/x86_64-linux-gnu", "$debian/usr/lib/x86_64-linux-gnu"
    @{
        Runtime = Get-Runtime linux-x64
        Patch = '--set-interpreter', "$($libraries[0])/ld-2.31.so", '--set-rpath', ($libraries -join ':')
    }
}

function Get-Arm64Host {
    Install-DebianPackage qemu-user, libc6-arm64-cross, libstdc++6-arm64-cross, libgcc-s1-arm64-cross
    @{
        Runtime = Get-Runtime linux-arm64
        Prefix = 'DOTNET_EnableWriteXorExecute=0', 'qemu-aarch64', '-L', '/usr/aarch64-linux-gnu'
    }
}

Export-ModuleMember Invoke-Tool, Get-Runtime, New-Launcher, Get-MuslHost, Get-OldGlibcHost, Get-Arm64Host
