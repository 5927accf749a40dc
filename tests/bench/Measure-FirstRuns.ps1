# Each workload as the first call of a new PowerShell, beside its time there once .NET has finished compiling, and beside bash.
param([string] $Name, [int] $Runs)

# .NET compiles in the background, and only after a pause in which no new code has run.
$timeRepeatedly = {
    param([string] $Module, [string] $Workload)
    Import-Module $Module
    foreach ($run in 1..25) {
        (Measure-Command { Invoke-Bash -LiteralPath $Workload }).Ticks
        Start-Sleep -Milliseconds 100
    }
}

function ConvertTo-Literal([string] $Text) { "'$([Management.Automation.Language.CodeGeneration]::EscapeSingleQuotedStringContent($Text))'" }

$module = ConvertTo-Literal "$PSScriptRoot/../../BashSemantics.psd1"
$rows = foreach ($file in Get-ChildItem "$PSScriptRoot/workloads" -Filter "$Name.sh") {
    $first, $warm, $bash = @(), @(), @()
    foreach ($run in 1..$Runs) {
        $times = Invoke-NewPowerShell "& {$timeRepeatedly} $module $(ConvertTo-Literal $file.FullName)" |
            ForEach-Object { [timespan]::FromTicks($_).TotalMilliseconds }
        $first += $times[0]
        $warm += Get-Median $times[-5..-1]
        $bash += (Measure-Command { bash $file.FullName }).TotalMilliseconds
    }
    $firstMs, $warmMs, $bashMs = (Get-Median $first), (Get-Median $warm), (Get-Median $bash)
    [pscustomobject]@{
        Workload = $file.BaseName; FirstMs = $firstMs; WarmMs = $warmMs; FirstOverWarm = $firstMs / $warmMs
        FirstVsBash = $bashMs / $firstMs; WarmVsBash = $bashMs / $warmMs
    }
}
$rows | Format-Table -AutoSize
