BeforeAll {
    . "$PSScriptRoot/Common.ps1"
    $restore = Save-State
}

Describe 'A failure' {
    BeforeEach {
        Set-Location (New-Folder)
        Set-Content lib.sh 'check() {', '  echo "no $1" >&2', '  test -e "$1"', '}', 'deploy() { check "$1"; }'
        Set-Content child.sh '#!/bin/bash', '. ./lib.sh', 'deploy app'
    }

    AfterEach { & $restore }

    It 'follows the status through: <_>' -ForEach @(
        'deploy app', 'set -e; deploy app; true', '(deploy app)', 'x=$(deploy app)', 'set -o pipefail; deploy app | cat | cat'
        'true | deploy app', 'eval "deploy app"', 'trap "true; false; true" ERR EXIT; set -e; deploy app; true'
        'deploy other; cd ..; deploy app', 'set -e; trap ''exit $?'' ERR; deploy app'
    ) {
        Set-Content main.sh '. ./lib.sh', $_
        $failure = (Invoke-Bash ./main.sh -AsResult).Failure
        $failure.Command, $failure.File, $failure.Line, $failure.ExitCode | Should -BeExactly 'test -e "$1"', (Join-Path $PWD lib.sh), 3, 1
        $failure.Error | Should -BeLike '*no app'
        $failure.Stack.ForEach{ "$($_.Function):$($_.Line)" } | Should -BeExactly check:3, deploy:5, main:2
    }

    It 'follows it into a child script: <_>' -ForEach 'bash child.sh', 'env bash child.sh', 'source ./child.sh' {
        $failure = (Invoke-Bash "true`n$_" -AsResult -Utilities Bundled).Failure
        $failure.Stack.ForEach{ "$($_.File -replace '.*[/\\]'):$($_.Line)" } | Should -BeExactly lib.sh:3, lib.sh:5, child.sh:3, :2
    }

    It 'blames <Expected> in: <Script>' -ForEach @(
        @{ Script = 'f() { false; }; f; exit 4'; Expected = 'exit 4' }
        @{ Script = 'test -n "$(false)"'; Expected = 'test -n "$(false)"' }
        @{ Script = 'f() { : "${u:?}"; }; f'; Expected = ': "${u:?}"' }
        @{ Script = 'false | [[ a == b ]]'; Expected = '[[ a == b ]]' }
        @{ Script = 'no-such-command 1'; Expected = 'no-such-command 1' }
    ) {
        (Invoke-Bash $Script -AsResult).Failure.Command | Should -BeExactly $Expected
    }

    It 'is $null on success, beside Lines' {
        $result = Invoke-Bash 'false; printf "a\r\n\nb"' -AsResult
        $result.Failure | Should -BeNullOrEmpty
        $result.Lines | Should -BeExactly a, '', b
    }

    It 'is thrown by -ThrowOnError on <Cmdlet>' -ForEach @(
        @{ Cmdlet = 'Invoke-Bash'; Call = { Invoke-Bash ./child.sh -ThrowOnError } }
        @{ Cmdlet = 'Import-BashScript'; Call = { Import-BashScript ./child.sh -ThrowOnError } }
        @{ Cmdlet = 'Invoke-BashFunction'; Call = { Import-BashScript ./lib.sh; Invoke-BashFunction deploy app -ThrowOnError } }
    ) {
        $thrown = { & $Call 2>$null } | Should -Throw '*test -e "$1"*no app*at check, *lib.sh: line 3*' -ErrorId 'BashFailed,*' -PassThru
        $thrown.TargetObject.Line, $LASTEXITCODE | Should -Be 3, 1
    }

    It 'is in the error of $PSNativeCommandUseErrorActionPreference' {
        $ErrorActionPreference = 'Stop'
        $PSNativeCommandUseErrorActionPreference = $true
        Import-BashScript ./lib.sh
        { deploy app } | Should -Throw 'Program "deploy" ended with non-zero exit code: 1.*no app*at deploy, *line 5'
    }

    It 'says where the time ran out, and keeps the output so far' -ForEach @{}, @{ AsResult = $true } {
        Set-Content slow.sh 'wait_for() {', '  x=$(sleep 1000)', '}', 'echo started', 'wait_for db'
        $options = $_
        $thrown = { $null = Invoke-Bash ./slow.sh -TimeoutSec 2 @options } | Should -Throw '*sleep 1000*at wait_for, *line 2*' -PassThru
        $thrown.TargetObject.Output | Should -BeExactly "started`n"
    }

    It 'of syntax in Import-BashScript is an error with its line' {
        Set-Content bad.sh 'bs_ok() { :; }', '', 'if true; then fi'
        { Import-BashScript ./bad.sh -ErrorAction Stop 2>$null } | Should -Throw '*bad.sh:3:*' -ErrorId 'BashSyntaxError,*'
    }

    It 'names each program under -Verbose' {
        $program = [Environment]::ProcessPath
        $messages = Invoke-Bash '"$1" --version >/dev/null; echo builtin >/dev/null' $program -Verbose 4>&1
        $messages.Message -like 'Starting*' | Should -BeExactly "Starting $program --version"
    }
}
