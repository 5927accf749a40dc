# Whole scripts through Invoke-Bash, beside bash and ksh93.
param([string] $Name, [int] $Runs)

$hasKsh = [bool](Get-Command ksh -ErrorAction Ignore)
$rows = foreach ($file in Get-ChildItem "$PSScriptRoot/workloads" -Filter "$Name.sh") {
    $kshText = "alias local=typeset`n" + (Get-Content $file -Raw)
    $contenders = [ordered]@{ Ours = { Invoke-Bash -LiteralPath $file }; Bash = { bash $file.FullName } }
    if ($hasKsh) { $contenders.Ksh = { $kshText | ksh 2>$null } }
    $result = Measure-Contest $contenders $Runs
    Assert-SameOutput $file.Name $result.Ours $result.Bash
    $source = "source $(ConvertTo-BashLiteral $file.FullName)"
    [pscustomobject]@{
        Workload = $file.BaseName; Forks = $kshText -match '# bash forks'
        Ms = $result.Ours.Ms; BashMs = $result.Bash.Ms
        VsBash   = $result.Bash.Ms / $result.Ours.Ms
        # ksh93 counts only where it understood the script.
        VsKsh    = $result.Ksh.Output -ceq $result.Bash.Output ? $result.Ksh.Ms / $result.Ours.Ms : $null
        PeakMB   = Get-PeakMegabytes (Get-Cli) $source; BashPeakMB = Get-PeakMegabytes bash $source
    }
}
$rows | Format-Table -AutoSize

# A fork costs bash more than all else, and would flatter the mean.
$rows = $rows | Where-Object Forks -Not
if (-not $rows) { return }
$slowest = $rows | Sort-Object VsBash | Select-Object -First 1
$kshRatios = $rows.VsKsh | Where-Object { $_ }
'{0:f1}x bash, {1} (geometric means, where bash does not fork); slowest {2} at {3:f1}x bash' -f (Get-GeometricMean $rows.VsBash),
    ($kshRatios ? '{0:f1}x ksh93' -f (Get-GeometricMean $kshRatios) : 'no ksh93'), $slowest.Workload, $slowest.VsBash
