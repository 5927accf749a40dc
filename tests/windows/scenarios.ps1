# The Windows half of ./programs: runs the named scenarios, and leaves their lines beside bash's.
$ErrorActionPreference = 'Stop'
$root = Split-Path (Split-Path $PSScriptRoot)
$results = "$root/artifacts/programs/wine"
Import-Module "$root/BashSemantics.psd1"

foreach ($name in $args) {
    $script = "$PSScriptRoot/scenarios/$name.sh"
    foreach ($style in (Select-String '^# Needs -PathStyle Posix' $script -Quiet) ? 'Posix' : ('Windows', 'Posix')) {
        $folder = [System.IO.Directory]::CreateTempSubdirectory('bashsem-').FullName
        $setup = @{ WorkingDirectory = $folder; PathStyle = $style }
        $shellHome, $shellResults = Invoke-Bash 'pwd; cd "$1"; pwd' $results @setup
        $environment = @{ HOME = $shellHome; PROGRAMS = "$shellResults/unpacked"; STAND_IN = "$shellResults/windows/stand-in" }
        $result = @() | Invoke-Bash -LiteralPath $script @setup -Environment $environment -TimeoutSec 300 -AsResult
        [System.IO.File]::WriteAllText("$results/$name.$style.txt", ($result.Lines + "status $($result.ExitCode)" -join "`n") + "`n")
        Remove-Item -LiteralPath $folder -Recurse -Force -ErrorAction Continue
    }
}
