function Get-Cli { [IO.Path]::GetFullPath("$PSScriptRoot/../../artifacts/cli/bashsem") }

# Runs the code in a new PowerShell like this one. As a dotnet tool, PowerShell is a library that `dotnet` runs.
function Invoke-NewPowerShell([string] $Code) {
    $pwsh = [Environment]::ProcessPath
    $library = @(if ((Split-Path $pwsh -LeafBase) -eq 'dotnet') { "$PSHOME/pwsh.dll" })
    & $pwsh @library -NoProfile -Command $Code
}

function Get-Median([double[]] $Values) { ($Values | Sort-Object)[[math]::Floor($Values.Count / 2)] }

# Runs the contenders in turn, so that a busy moment slows them all. Gives each one's median and output.
function Measure-Contest([Collections.IDictionary] $Contenders, [int] $Runs) {
    $times, $outputs, $results = @{}, @{}, @{}
    foreach ($run in 1..$Runs) {
        foreach ($key in $Contenders.Keys) {
            $clock = [Diagnostics.Stopwatch]::StartNew()
            $output = & $Contenders[$key]
            $times[$key] += @($clock.Elapsed.TotalMilliseconds)
            $outputs[$key] = $output -join "`n"
        }
    }
    foreach ($key in $Contenders.Keys) {
        $results[$key] = [pscustomobject]@{ Ms = Get-Median $times[$key]; Output = $outputs[$key] }
    }
    $results
}

function Assert-SameOutput([string] $Title, [pscustomobject] $Ours, [pscustomobject] $Reference) {
    if ($Ours.Output -cne $Reference.Output) { throw "${Title}: got '$($Ours.Output)', expected '$($Reference.Output)'" }
}

# One row of a table, for a contest with the keys What, Against, Ours and Reference.
function Measure-Pair([hashtable] $Contest, [int] $Runs) {
    $result = Measure-Contest ([ordered]@{ Ours = $Contest.Ours; Reference = $Contest.Reference }) $Runs
    Assert-SameOutput $Contest.What $result.Ours $result.Reference
    [pscustomobject]@{
        What = $Contest.What; Ms = $result.Ours.Ms; Against = $Contest.Against; AgainstMs = $result.Reference.Ms
        TimeRatio = '{0:f3}' -f ($result.Ours.Ms / $result.Reference.Ms)
    }
}

function Get-GeometricMean([double[]] $Values) {
    [math]::Exp(($Values | ForEach-Object { [math]::Log($_) } | Measure-Object -Average).Average)
}

# The most memory that a shell process held while it ran the code. Only Linux tells.
function Get-PeakMegabytes([string] $Shell, [string] $Code) {
    if (-not $IsLinux) { return }
    $line = & $Shell -c 'eval "$0" >/dev/null; grep VmHWM /proc/$$/status; :' $Code
    [math]::Round([double]($line -replace '\D') / 1KB)
}
