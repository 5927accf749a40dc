BeforeAll {
    . "$PSScriptRoot/Common.ps1"
    $restore = Save-State
}

Describe 'An imported function' {
    AfterEach { & $restore }

    BeforeEach {
        Import-BashScript (New-Script -Name lib.sh @'
#!/bin/bash
# Greets someone.
#
# Usage: greet NAME
greet() { echo "hello $1"; }
add() { local -n r=$3; r=$(($1 + $2)); }
show() { for a; do printf '[%s]' "$a"; done; }
upper() { while read -r line; do echo "${line^^}"; done; }
status() { echo "to stderr" >&2; return "$1"; }
endless() { while :; do echo y; done; }
enter() { export BS_ENTERED=$1; cd "$1"; }
tally() { ((++count)); }
declare -A config=([port]=8080)
'@)
    }

    It "runs the contract's opening example" {
        Set-Location $TestDrive
        Set-Content access.log (1..9).ForEach{ "ok $_"; "error $_" }
        $null = New-Script 'grep error' errors.sh
        (Get-Content access.log | Invoke-Bash -Path ./errors.sh | Select-Object -First 5).Count | Should -Be 5
        Import-BashScript ./lib.sh
        greet Ada | Should -Be 'hello Ada'
        $sum = 0; add 2 40 ([ref]$sum); $sum | Should -Be 42
        (Get-BashVariable config).Value['port'] | Should -Be 8080
        Register-BashCommand curl { '{"ok":true}' }
        Invoke-Bash curl | Should -Be '{"ok":true}'
    }

    It 'gets <Typed> as <Expected>' -ForEach @(
        @{ Typed = '-v -Verbose -ErrorAction x'; Expected = '[-v][-Verbose][-ErrorAction][x]' }
        @{ Typed = '-x:y -a: b'; Expected = '[-x:y][-a:][b]' }
        @{ Typed = '-i.bak -Dx=y.z -n1.50 -a .b'; Expected = '[-i.bak][-Dx=y.z][-n1.50][-a][.b]' }
        @{ Typed = 'a -- -b -- c'; Expected = '[a][--][-b][--][c]' }
        @{ Typed = '--long=1 -n5 -1 -'; Expected = '[--long=1][-n5][-1][-]' }
        @{ Typed = "'' 007 0x10 1.50 1e3 1kb"; Expected = '[][007][0x10][1.50][1e3][1kb]' }
        @{ Typed = '$list z'; Expected = '[a][b c][z]' }
        @{ Typed = '@list -- z'; Expected = '[a][b c][--][z]' }
        @{ Typed = 'a,b $null --f=1,2'; Expected = '[a,b][--f=1,2]' }
        @{ Typed = "'`$(no)' '*'"; Expected = '[$(no)][*]' }
    ) {
        $list = 'a', 'b c'
        Invoke-Expression "show $Typed" | Should -BeExactly $Expected
    }

    It 'reads the pipeline' {
        'a', 'b' | upper | Should -BeExactly A, B
        @() | upper | Should -BeNullOrEmpty
    }

    It 'streams its output, also into another' {
        endless | upper | Select-Object -First 2 | Should -BeExactly Y, Y
        greet again | Should -Be 'hello again'
    }

    It 'sets $LASTEXITCODE and $?' {
        status 3 2>$null
        $?, $LASTEXITCODE | Should -Be $false, 3
        status 0 2>$null
        $?, $LASTEXITCODE | Should -Be $true, 0
        "$(status 0 2>&1)" | Should -Be 'to stderr'
    }

    It 'points its errors at the call' {
        $PSNativeCommandUseErrorActionPreference = $true
        $failure = @(status 3 2>&1)[-1]
        $failure.InvocationInfo.PositionMessage | Should -BeLike '*Functions.Tests.ps1*status 3*'
    }

    It 'works in strict mode' {
        Set-StrictMode -Version Latest
        greet strict | Should -Be 'hello strict'
    }

    It 'keeps its state in the session' {
        tally; tally
        Get-BashVariable count -ValueOnly | Should -Be 2
    }

    It 'can be called on the output of another' {
        'a', 'b' | upper | ForEach-Object { tally; greet $_ } | Should -Be 'hello A', 'hello B'
        Get-BashVariable count -ValueOnly | Should -Be 2
    }

    It 'changes the environment and the location' {
        Set-Location $TestDrive
        $folder = New-Folder inner
        enter inner
        $env:BS_ENTERED, $PWD.Path | Should -Be inner, $folder
    }

    It 'has the comment above it as its help' {
        (Get-Help greet).Synopsis | Should -BeExactly 'Greets someone.'
        (Get-Help greet).Description.Text | Should -BeLike '*Usage: greet NAME*'
    }

    It 'is in a module named after the file' {
        (Get-Command -Module lib).Name | Should -Contain greet
        Remove-Module lib
        Test-Path function:greet | Should -BeFalse
    }

    It 'is described by Get-BashFunction' {
        $function = Get-BashFunction gr*
        $function.Name, $function.Exported, $function.File, $function.Line | Should -Be greet, $false, (Join-Path $TestDrive lib.sh), 5
        $function.Definition | Should -BeExactly "greet () `n{ `n    echo ""hello `$1""`n}"
        $function.Help | Should -BeExactly "Greets someone.`n`nUsage: greet NAME"
    }

    It 'is called by Invoke-BashFunction, with the input, output and timeout parameters' {
        Invoke-BashFunction greet Ada -Raw | Should -BeExactly "hello Ada`n"
        'a' | Invoke-BashFunction -Name upper -AsByteStream | ForEach-Object { $_ } | Should -Be 65, 10
        (Invoke-BashFunction status -ArgumentList 3 -AsResult).ExitCode | Should -Be 3
        { Invoke-BashFunction endless -TimeoutSec 0.2 > $null } | Should -Throw -ErrorId 'BashTimeout,*'
        { Invoke-BashFunction missing } | Should -Throw "*'missing'*"
    }

    It 'goes with Remove-BashFunction' {
        Get-BashFunction greet | Remove-BashFunction
        Invoke-Bash 'type -t greet' | Should -BeNullOrEmpty
        Test-Path function:greet | Should -BeFalse
        show still | Should -Be '[still]'
    }

    It 'stays if it is readonly' {
        Invoke-Bash 'readonly -f greet' -Session Default
        { Remove-BashFunction greet -ErrorAction Stop } | Should -Throw "*'greet'*"
        greet you | Should -Be 'hello you'
    }

    It 'goes with its session' {
        Get-BashSession -Default | Remove-BashSession
        Get-Module lib | Should -BeNullOrEmpty
    }
}

Describe 'Import-BashScript' {
    AfterEach { & $restore }

    It 'sources the file with its arguments, output and status' {
        Import-BashScript (New-Script 'echo "got $1"; v=$2; return 3') one two | Should -Be 'got one'
        $LASTEXITCODE | Should -Be 3
        Get-BashVariable v -ValueOnly | Should -Be two
    }

    It 'imports only <Expected> with <Label>' -ForEach @(
        @{ Label = '-Function'; Options = @{ Function = 'bs_a*' }; Expected = 'bs_a1', 'bs_a2' }
        @{ Label = '-ExportedOnly'; Options = @{ ExportedOnly = $true }; Expected = 'bs_b' }
        @{ Label = '-Prefix'; Options = @{ Prefix = 'my-' }; Expected = 'my-bs_a1', 'my-bs_a2', 'my-bs_b' }
    ) {
        $module = Import-BashScript (New-Script 'bs_a1() { :; }; bs_a2() { :; }; bs_b() { :; }; export -f bs_b' some.sh) @Options -PassThru
        $module.Name | Should -Be some
        $module.ExportedFunctions.Keys | Sort-Object | Should -Be $Expected
        (Get-BashFunction bs_*).Count | Should -Be 3
    }

    It 'refreshes the commands when run again, with no warning' {
        Import-BashScript (New-Script 'bs_f() { echo old; }; bs_dropped() { :; }' again.sh)
        Import-BashScript (New-Script 'bs_f() { echo new; }; bs_added() { :; }' again.sh) 3>&1 | Should -BeNullOrEmpty
        bs_f | Should -Be new
        (Get-Command -Module again).Name | Should -Be bs_added, bs_f
    }

    It 'keeps the commands of a file that guards against a second source' {
        $path = New-Script '[[ $loaded ]] && return; loaded=1; bs_f() { echo here; }'
        Import-BashScript $path
        Import-BashScript $path
        bs_f | Should -Be here
    }

    It 'keeps two files of the same name apart' {
        $null = (New-Folder a), (New-Folder b)
        Import-BashScript (New-Script 'bs_a() { echo a; }' a/same.sh), (New-Script 'bs_b() { echo b; }' b/same.sh)
        (bs_a), (bs_b) | Should -Be a, b
    }

    It 'warns when a function hides a command, and skips it under -NoClobber' {
        $path = New-Script 'Get-Date() { echo mine; }'
        Import-BashScript $path -NoClobber 3>&1 | Should -BeNullOrEmpty
        Get-Date | Should -BeOfType ([datetime])
        "$(Import-BashScript $path 3>&1)" | Should -BeLike "*'Get-Date' hides*"
        Get-Date | Should -Be mine
    }

    It 'warns when a function hides a program' {
        $env:PATH = Split-Path ([Environment]::ProcessPath)
        $name = Split-Path ([Environment]::ProcessPath) -LeafBase
        "$(Import-BashScript (New-Script "$name() { :; }") 3>&1)" | Should -BeLike "*'$name' hides the program*"
    }

    It 'warns of two functions whose names differ only in case' {
        "$(Import-BashScript (New-Script "bs_f() { echo lower; }`nBS_F() { echo upper; }") 3>&1)" | Should -BeLike "*'BS_F'*only in case*"
        (bs_f), (Invoke-BashFunction BS_F) | Should -Be lower, upper
    }

    It 'imports into -Session' {
        $s = New-BashSession -Variable @{ who = 'own' }
        Import-BashScript (New-Script 'bs_who() { echo $who; }') -Session $s
        bs_who | Should -Be own
        Get-BashFunction bs_* | Should -BeNullOrEmpty
    }

    It 'imports a function named <_>' -ForEach 'log::info', 'a.b-c', 'global:x', 'env:x', 'a:b', 'a:', '-x',
        '1', '..', 'end', 'a/b', 'a[1]', 'a*', 'é', '{x}', '@x', 'a#b' {
        $module = Import-BashScript (New-Script "function $_ { echo ""ran `$FUNCNAME""; }") -PassThru -WarningVariable warnings 3>$null
        if ($module.ExportedFunctions.Count) { & $_ | Should -BeExactly "ran $_" }
        else { "$warnings" | Should -BeLike '*Invoke-BashFunction*' }
        Invoke-BashFunction $_ | Should -BeExactly "ran $_"
    }

    It 'runs neither a comment nor a file name' {
        $comment = '#> $global:bsRan = 1 <# $(throw)', '.EXTERNALHELP x', '#requires -Version 99',
            'SIG # Begin signature block', "a`rthrow 1"
        $path = New-Script (($comment.ForEach{ "# $_`n" } -join '') + 'bs_f() { echo fine; }') '$(throw) ''x'' [1].sh'
        Import-BashScript -LiteralPath $path
        bs_f | Should -Be fine
        (Get-Help bs_f).Synopsis | Should -BeLike '#> $global:bsRan = 1 <# $(throw)*'
        Test-Path variable:global:bsRan | Should -BeFalse
    }

    It 'names a missing file' {
        { Import-BashScript missing.sh } | Should -Throw '*missing.sh*'
    }
}

Describe 'Test-BashScript' {
    AfterEach { & $restore }

    It 'parses without running' {
        Set-Location (New-Folder)
        Test-BashScript -Command 'echo > ran' | Should -BeTrue
        Test-BashScript -Command 'if true' | Should -BeFalse
        'ran' | Should -Not -Exist
    }

    It 'takes files from the pipeline' {
        Get-Item (New-Script "if true; then :; fi`r`n"), (New-Script 'done') | Test-BashScript | Should -Be $true, $false
    }

    It 'gives one object per error under -Detailed' {
        $path = New-Script "echo fine`necho a; fi"
        $problem = Test-BashScript -Path $path -Detailed
        $problem.File, $problem.Line, $problem.Column, $problem.Message | Should -Be $path, 2, 9, "syntax error near unexpected token ``fi'"
        Test-BashScript -Command true -Detailed | Should -BeNullOrEmpty
    }
}
