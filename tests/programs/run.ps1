#Requires -Version 7.4
<#
.SYNOPSIS
Runs real bash programs under bash and under BashSemantics, and compares: ./build.ps1 programs [NAME...]

.DESCRIPTION
Needs Debian or a relative, and root if packages are missing. Each script in scenarios/ drives one program. The name `syntax`
stands for the check that every installed script which bash can parse parses here too, and `wine` for the programs that
tests/windows/programs runs on Windows. Outputs stay in artifacts/programs.
#>
param([Parameter(ValueFromRemainingArguments)] [string[]] $Name = '*')

$ErrorActionPreference = 'Stop'
$PSNativeCommandUseErrorActionPreference = $false
$root = Split-Path (Split-Path $PSScriptRoot)
$results = "$root/artifacts/programs"
$bashsem = "$root/artifacts/cli/bashsem"
$native = "$root/artifacts/native/bashsem"
$bash = '/usr/bin/bash'
$shells = [ordered]@{ bash = $bash; bashsem = $bashsem }
if (Test-Path -LiteralPath $native) { $shells['native bashsem'] = $native }
$debianPackages = -split 'autoconf bash-completion bats gcc git git-flow libc6-dev libtool make neofetch openssh-client python3-venv
    rbenv shunit2 todotxt-cli'
Import-Module "$root/BashSemantics.psd1"

function Install-Programs {
    $wanted = $debianPackages + @(if (-not (Get-Command npm -ErrorAction Ignore)) { 'npm' })
    $missing = @($wanted | Where-Object { (dpkg-query --show '--showformat=${db:Status-Status}' $_ 2>$null) -ne 'installed' })
    if ($missing) {
        apt-get update --quiet && apt-get install --yes --quiet --no-install-recommends @missing
        if ($LASTEXITCODE) { throw "Cannot install $missing. Install them as root, and run this again." }
    }

    if (-not (Test-Path -LiteralPath "$results/node_modules/n")) {
        npm install --prefix $results --ignore-scripts n@10.2.0
        if ($LASTEXITCODE) { throw 'Cannot install n from npm.' }
    }
}

# The seconds of CPU that this process and its finished children have used.
function Get-CpuTime {
    $fields = -split ((Get-Content -LiteralPath "/proc/$PID/stat") -replace '^.*\)')
    ($fields[11..14] | Measure-Object -Sum).Sum / 100
}

# Every way sees the same paths. Only the shell behind the `bash` and `sh` on PATH differs.
function Initialize-Surroundings([string] $Folder, [string] $Shell) {
    Get-ChildItem -LiteralPath $Folder -Force | Remove-Item -Recurse -Force
    $null = New-Item "$Folder/home", "$Folder/bin" -ItemType Directory
    $null = 'bash', 'sh' | ForEach-Object { New-Item "$Folder/bin/$_" -ItemType SymbolicLink -Target $Shell }

    # Each bash reads BASH_ENV as it starts, so this notes any script that reaches the installed one.
    Set-Content "$Folder/watch" "if [[ /proc/`$BASHPID/exe -ef $bash ]]; then echo `"`$0`" >> '$Folder/in-bash'; fi"
    $environment = @{
        HOME = "$Folder/home"; PATH = "$Folder/bin:/usr/bin:/bin"; LC_ALL = 'C.UTF-8'; TZ = 'UTC'; BASH_ENV = "$Folder/watch"
        NODE_MODULES = "$results/node_modules"; DOTNET_ROOT = "$env:DOTNET_ROOT"
    }
    foreach ($role in 'AUTHOR', 'COMMITTER') {
        $environment += @{ "GIT_${role}_NAME" = 'test'; "GIT_${role}_EMAIL" = 'test@localhost'; "GIT_${role}_DATE" = '2020-01-01T00:00Z' }
    }

    $environment
}

function Invoke-Scenario([string] $Script, [string] $Way, [string] $Folder) {
    $environment = Initialize-Surroundings $Folder ($shells[$Way] ?? $bashsem)
    if ($Way -eq 'Bundled' -and $Script -like '*/shunit2.sh') { $environment.PATH = '' }

    $before = Get-CpuTime
    $output = if ($shells.Contains($Way)) {
        $assignments = $environment.GetEnumerator() | ForEach-Object { "$($_.Key)=$($_.Value)" }
        @() | timeout 600 env -i -C $environment.HOME @assignments bash $Script
    }
    else {
        $setup = @{ Utilities = $Way; UseNewEnvironment = $true; Environment = $environment; WorkingDirectory = $environment.HOME }
        Invoke-Bash -LiteralPath $Script @setup -TimeoutSec 600
    }

    [pscustomobject]@{
        Output = (@($output) + "status $LASTEXITCODE") -join "`n"
        Cpu = (Get-CpuTime) - $before
        InBash = @(Get-Content -LiteralPath "$Folder/in-bash" -ErrorAction Ignore | Sort-Object -Unique)
    }
}

function Compare-Scenario([System.IO.FileInfo] $Script, [string] $Folder) {
    $row = [ordered]@{ Program = $Script.BaseName }
    $escaped = @()
    foreach ($way in @($shells.Keys) + 'Auto', 'Bundled') {
        $run = Invoke-Scenario $Script.FullName $way $Folder
        Set-Content -LiteralPath "$results/$($Script.BaseName).$way.txt" $run.Output
        if ($way -eq 'bash' -and -not $run.InBash) { throw 'The watch for the installed bash does not work.' }
        if ($way -eq 'bash') { $expected = $run.Output } else { $escaped += $run.InBash }
        $agrees = [string]::Equals($run.Output, $expected)
        $script:failures += $agrees ? 0 : 1
        $row[$shells.Contains($way) ? $way : "Invoke-Bash $way"] = '{0:0.00} s{1}' -f $run.Cpu, ($agrees ? '' : ' DIFFERS')
    }

    $row['Ran in the installed bash'] = ($escaped | Split-Path -Leaf | Sort-Object -Unique) -join ' '
    [pscustomobject]$row
}

function Test-InstalledScripts {
    $scripts = @(& $bash "$PSScriptRoot/list-scripts.sh" /usr /etc /opt /var/lib/dpkg/info "$results/node_modules")
    $refused = @($scripts | Where-Object { -not (Test-BashScript -LiteralPath $_ -StrictText -ErrorAction Ignore) })
    $refused | ForEach-Object { Write-Host "Refused: $_" }
    Write-Host "$($scripts.Count - $refused.Count) of the $($scripts.Count) installed scripts that bash -n accepts parse here."
    $script:failures += $refused.Count
}

function Test-Chosen([string] $Candidate) { [bool]$Name.Where({ $Candidate -like $_ }) }

$scenarios = @(Get-ChildItem -LiteralPath "$PSScriptRoot/scenarios" | Where-Object { Test-Chosen $_.BaseName })
if (-not $scenarios -and -not (Test-Chosen syntax) -and -not (Test-Chosen wine)) {
    throw "No scenario in $PSScriptRoot/scenarios is named $Name."
}

$failures = 0
$null = New-Item $results -ItemType Directory -Force
Install-Programs
$folder = [System.IO.Directory]::CreateTempSubdirectory('bashsem-programs-').FullName
try {
    $scenarios | ForEach-Object { Write-Host "Running $($_.BaseName)"; Compare-Scenario $_ $folder } | Format-Table -AutoSize |
        Out-String -Width 200
}
finally {
    Remove-Item -LiteralPath $folder -Recurse -Force
}

if (Test-Chosen syntax) { Test-InstalledScripts }
if ((Test-Chosen wine) -and ('wine' -in $Name -or $env:WINE_PWSH -or (Test-Path "$root/../shared/wine/pwsh"))) {
    & "$root/tests/windows/programs"
    if ($LASTEXITCODE) { $failures++ }
}

Write-Host ($failures ? "$failures differ from bash. The outputs are in $results." : 'All agree with bash. Times are CPU seconds.')
exit [int]($failures -gt 0)
