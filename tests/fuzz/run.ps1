#Requires -Version 7.4
<#
.SYNOPSIS
Fuzzes the parser, word expansion, arithmetic, patterns and printf: ./build.ps1 fuzz [-Count N] [-Seed N]

.DESCRIPTION
Runs the fuzz tests of BashSemantics.Tests with more inputs, under a cap on memory. Without -Seed, each run tries new inputs.
#>
param([ValidateRange(1, 100000000)] [int] $Count = 200000, [int] $Seed = (Get-Random -Maximum 1000000))

$inputsInRound = 5000
$rounds = [int][Math]::Ceiling($Count / $inputsInRound)
Write-Host "Fuzzing with $($rounds * $inputsInRound) inputs and -Seed $Seed."
dotnet test "$PSScriptRoot/../BashSemantics.Tests" --nologo --filter FuzzTests `
    --environment "SEED=$Seed" --environment "ROUNDS=$rounds" --environment DOTNET_GCHeapHardLimit=0x80000000
exit $LASTEXITCODE
