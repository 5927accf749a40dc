#Requires -Version 7.4
<#
.SYNOPSIS
Builds, checks and packages BashSemantics. It needs only the .NET SDK: dotnet tool restore && dotnet pwsh build.ps1

.DESCRIPTION
build                  Makes artifacts/module, which ./BashSemantics.psd1 loads, and artifacts/cli/bashsem. The default.
test                   Builds, then runs the engine's tests, the hosted tests and the Pester tests.
lint                   Runs the analyzers and checks the formatting.
native                 Makes artifacts/native/bashsem, one file that needs no .NET. It needs a C linker: clang, or Visual C++.
package [RID...]       Builds, then writes artifacts/packages/BashSemantics.<version>.nupkg. Each runtime identifier, such as
                       win-x64, adds precompiled code for another system; the package works on all without it.
bench, fuzz, programs  Builds, then calls tests/<task>/run.ps1 with the remaining arguments.
platforms [NAME...]    The same, to run the recorded cases on other C libraries, processors and runtimes.
#>
param([ValidateSet('build', 'test', 'lint', 'native', 'package', 'bench', 'fuzz', 'programs', 'platforms')] [string] $Task = 'build')

$ErrorActionPreference = 'Stop'
Import-Module "$PSScriptRoot/build/Tasks.psm1" -Force

if ($Task -eq 'lint') {
    Invoke-Lint
    return
}

if ($Task -eq 'native') {
    Build-Native
    return
}

Build-Cli
Build-Module
switch ($Task) {
    'build' { }
    'test' { Invoke-Test }
    'package' { New-Package -Runtime $args }
    default {
        & "$PSScriptRoot/tests/$Task/run.ps1" @args
        exit $LASTEXITCODE
    }
}
