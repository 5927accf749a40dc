BeforeAll {
    . "$PSScriptRoot/Common.ps1"
    $restore = Save-State
}

Describe 'What Invoke-Bash runs' {
    AfterEach { & $restore }

    It 'runs text with arguments' {
        Invoke-Bash 'echo "hello $1"' world | Should -BeExactly 'hello world'
    }

    It 'runs text as a subshell, which sees the default session and leaves no trace' {
        Set-BashVariable kept 1
        $before = $PWD.Path
        Invoke-Bash 'echo $kept; kept=2; export BS_NEW=1; f() { :; }; cd ..' | Should -Be 1
        Invoke-Bash 'echo "$kept ${BS_NEW-unset} $(type -t f)"' | Should -BeExactly '1 unset '
        $env:BS_NEW | Should -BeNullOrEmpty
        $PWD.Path | Should -Be $before
    }

    It 'runs a file as a new shell, which sees only exports and registered commands' {
        Invoke-Bash 'plain=1; export BS_SHARED=2; f() { :; }; g() { :; }; export -f g' -Session Default
        Register-BashCommand hosted { 'served' }
        Invoke-Bash -Path (New-Script 'echo "${plain-unset} $BS_SHARED $(type -t f)/$(type -t g) $(hosted) ${0##*/} $1"' 'a.sh') one |
            Should -BeExactly 'unset 2 /function served a.sh one'
    }

    It 'runs text that is only the path of a .<_> file as that file' -ForEach 'sh', 'bash' {
        Invoke-Bash (New-Script 'echo "${0##*/} $1"' "by name.$_") one | Should -BeExactly "by name.$_ one"
    }

    It 'runs other text that ends in .sh as text' {
        Invoke-Bash 'echo a:b.sh' | Should -BeExactly 'a:b.sh'
    }

    It 'takes wildcards in -Path and none in -LiteralPath' {
        $null = New-Script 'echo plain' 'w1.sh'
        Invoke-Bash -Path "$TestDrive/w[0-9].sh" | Should -Be plain
        Invoke-Bash -LiteralPath (New-Script 'echo brackets' 'w[1].sh') | Should -Be brackets
    }

    It 'runs piped files in turn' {
        Get-Item (New-Script 'echo "one $1"'), (New-Script 'echo "two $1"') | Invoke-Bash -ArgumentList x | Should -Be 'one x', 'two x'
    }

    It 'runs piped text as the script' {
        'if true; then', 'echo piped', 'fi' | Invoke-Bash | Should -Be piped
    }

    It 'passes arguments exactly' {
        Invoke-Bash 'printf "[%s]" "$@"' '' 'a "b" c' '$(echo no)' '*' "it's" 007 1.50 'é😀' |
            Should -BeExactly '[][a "b" c][$(echo no)][*][it''s][007][1.50][é😀]'
    }

    It 'passes <Typed> as <Expected>' -ForEach @(
        @{ Typed = '-ArgumentList a, "", "-v"'; Expected = '[a][][-v]' }
        @{ Typed = "''"; Expected = '[]' }
        @{ Typed = '007'; Expected = '[007]' }
        @{ Typed = '(1, 2) 3'; Expected = '[1][2][3]' }
        @{ Typed = '-- -v --raw'; Expected = '[-v][--raw]' }
    ) {
        Invoke-Expression "Invoke-Bash 'for a; do printf ""[%s]"" ""`$a""; done' $Typed" | Should -BeExactly $Expected
    }
}

Describe 'The set-up parameters of Invoke-Bash' {
    AfterEach { & $restore }

    It 'sets shell variables and exported ones for the call' {
        Invoke-Bash 'declare -p list one BS_TWO' -Variable @{ one = '$(no)'; list = 1, 2 } -Environment @{ BS_TWO = 2 } |
            Should -BeExactly 'declare -a list=([0]="1" [1]="2")', 'declare -- one="\$(no)"', 'declare -x BS_TWO="2"'
        Invoke-Bash 'echo "${one-unset} ${BS_TWO-unset}"' | Should -Be 'unset unset'
    }

    It 'undoes them after a call in a session' {
        $s = New-BashSession -Variable @{ x = 'old' }
        $directory = $s.WorkingDirectory
        Invoke-Bash 'echo $x $BS_Y; z=kept' -Session $s -Variable @{ x = 'new' } -Environment @{ BS_Y = 1 } -WorkingDirectory $TestDrive |
            Should -Be 'new 1'
        Invoke-Bash 'echo $x ${BS_Y-unset} $z' -Session $s | Should -Be 'old unset kept'
        $s.WorkingDirectory | Should -Be $directory
    }

    It 'inherits nothing under -UseNewEnvironment' {
        $env:BS_OUTER = 1
        Invoke-Bash 'echo ${BS_OUTER-unset} $BS_INNER' -UseNewEnvironment -Environment @{ BS_INNER = 2 } | Should -Be 'unset 2'
    }

    It 'starts in -WorkingDirectory, and otherwise in that of the session' {
        Invoke-Bash 'echo ${PWD##*/}' -WorkingDirectory (New-Folder given) | Should -Be given
        Invoke-Bash 'echo ${PWD##*/}' -Session (New-BashSession -WorkingDirectory (New-Folder own)) | Should -Be own
    }

    It 'stops a script at -TimeoutSec as Ctrl+C would, and throws BashTimeout' {
        $s = New-BashSession
        Invoke-Bash 'trap "seen=INT; exit" INT' -Session $s
        { Invoke-Bash 'while :; do :; done' -TimeoutSec 0.3 -Session $s } | Should -Throw -ErrorId 'BashTimeout,*'
        Get-BashVariable seen -ValueOnly -Session $s | Should -Be INT
    }

    It 'reads a file in the -Encoding <_>' -ForEach 'latin1', 1252, 'windows-1252', ([System.Text.Encoding]::Latin1) {
        [System.IO.File]::WriteAllText("$TestDrive/latin.sh", 'echo café', [System.Text.Encoding]::Latin1)
        Invoke-Bash -Path "$TestDrive/latin.sh" -Encoding $_ -WarningVariable warnings | Should -BeExactly 'café'
        $warnings | Should -BeNullOrEmpty
    }

    It 'runs a file that is not UTF-8 byte for byte, with a warning that names -Encoding' {
        [System.IO.File]::WriteAllText("$TestDrive/latin.sh", 'printf é', [System.Text.Encoding]::Latin1)
        Invoke-Bash -Path "$TestDrive/latin.sh" -AsByteStream -WarningVariable warnings 3>$null | Should -Be 0xE9
        "$warnings" | Should -BeLike '*-Encoding*'
    }

    It 'tolerates a BOM and CRLF, except under -StrictText' {
        $path = New-Script "`u{FEFF}echo a`r`necho b`r`n"
        Invoke-Bash -Path $path -Raw | Should -BeExactly "a`nb`n"
        $strict = Invoke-Bash -Path $path -StrictText -AsResult
        $strict.Output | Should -BeExactly "b`r`n"
        $strict.Error | Should -BeLike '*command not found*'
        Invoke-Bash "echo a`r`n" -Raw | Should -BeExactly "a`n"
        Invoke-Bash "echo a`r`n" -Raw -StrictText | Should -BeExactly "a`r`n"
    }

    It 'gives <Expected> with no tools installed, under -Utilities <Choice>' -ForEach @(
        @{ Choice = 'Auto'; Expected = 'xyz' }
        @{ Choice = 'System'; Expected = 'none' }
    ) {
        $env:PATH = New-Folder
        Invoke-Bash 'tr a-c x-z <<< abc 2>/dev/null || echo none' -Utilities $Choice | Should -Be $Expected
    }

    It 'finds the bundled utilities on any PATH that PowerShell gives' {
        Invoke-Bash 'tr a x <<< a' -UseNewEnvironment -Environment @{ PATH = '/given' } | Should -Be x
        Invoke-Bash 'tr a x <<< a' -Session (New-BashSession -Environment @{ PATH = '/given' }) | Should -Be x
        $env:PATH = New-Folder
        Invoke-Bash 'tr a x <<< a' | Should -Be x
    }

    It 'prefers the <Expected> program under -Utilities <Choice>' -ForEach @(
        @{ Choice = 'System'; Expected = 'installed' }
        @{ Choice = 'Bundled'; Expected = 'bundled' }
        @{ Choice = 'Auto'; Expected = $IsWindows ? 'bundled' : 'installed' }
    ) {
        $script = 'printf "#!/bin/sh\necho installed\n" > basename; chmod +x basename 2>&-; PATH=$PWD:$PATH; basename /bundled'
        Invoke-Bash $script -Utilities $Choice -WorkingDirectory (New-Folder) | Should -Be $Expected
    }

    It 'passes -x for a bundled command that the system lacks' {
        Invoke-Bash '[ -x "$(command -v cygpath)" ]; echo $?; [ -x /usr/bin/bs-missing ]; echo $?' -Utilities Bundled | Should -Be 0, 1
    }

    It 'enforces -Limit' {
        $result = Invoke-Bash 'echo {1..100}' -Limit @{ BraceWords = 10 } -AsResult
        $result.Success | Should -BeFalse
        $result.Error | Should -BeLike '*BraceWords*'
    }
}

Describe 'The status of Invoke-Bash' {
    AfterEach { & $restore }

    It 'sets $LASTEXITCODE and $?' {
        Invoke-Bash 'exit 3'
        $?, $LASTEXITCODE | Should -Be $false, 3
        Invoke-Bash 'true'
        $?, $LASTEXITCODE | Should -Be $true, 0
    }

    It 'works with && and ||' {
        $(Invoke-Bash true && 'a'; Invoke-Bash false && 'b'; Invoke-Bash true || 'c'; Invoke-Bash false || 'd') | Should -Be a, d
    }

    It 'sends stderr to the error stream' {
        $all = Invoke-Bash 'echo out; echo err >&2; echo more' 2>&1
        $all.ForEach{ "$_" } | Should -Be out, err, more
        $all[1] | Should -BeOfType ([System.Management.Automation.ErrorRecord])
        & { Invoke-Bash 'echo out; echo err >&2' 2>$null } 2>&1 | Should -Be out
    }

    It 'throws for neither stderr nor a status, even under Stop' {
        $ErrorActionPreference = 'Stop'
        $PSNativeCommandUseErrorActionPreference = $false
        $Error.Clear()
        "$(Invoke-Bash 'echo err >&2; exit 1' 2>&1)" | Should -Be err
        $Error.Count | Should -Be 0
    }

    It 'makes a status an error under $PSNativeCommandUseErrorActionPreference' {
        $ErrorActionPreference = 'Stop'
        $PSNativeCommandUseErrorActionPreference = $true
        { Invoke-Bash 'exit 4' } | Should -Throw -ErrorId 'ProgramExitedWithNonZeroCode*'
        Invoke-Bash 'echo fine' | Should -Be fine
    }

    It "gives bash's message and status 2 for a syntax error, after the earlier lines" {
        $all = Invoke-Bash "echo before`nfi" 2>&1
        $LASTEXITCODE | Should -Be 2
        $all.ForEach{ "$_" } | Should -BeExactly 'before',
            "bash: -c: line 2: syntax error near unexpected token ``fi'", "bash: -c: line 2: ``fi'"
    }

    It 'gives 127 for a missing command' {
        "$(Invoke-Bash 'no-such-command' 2>&1)" | Should -BeExactly 'bash: line 1: no-such-command: command not found'
        $LASTEXITCODE | Should -Be 127
    }

    It 'throws an error that names <Named>' -ForEach @(
        @{ Named = 'missing.sh'; Call = { Invoke-Bash -Path missing.sh } }
        @{ Named = 'nowhere'; Call = { Invoke-Bash true -WorkingDirectory nowhere } }
        @{ Named = 'Raw'; Call = { Invoke-Bash true -Raw -AsResult } }
        @{ Named = 'TimeoutSec'; Call = { Invoke-Bash true -TimeoutSec -1 } }
        @{ Named = 'a b'; Call = { Invoke-Bash true -Variable @{ 'a b' = 1 } } }
        @{ Named = 'klingon'; Call = { Invoke-Bash true -Encoding klingon } }
        @{ Named = 'Depth'; Call = { Invoke-Bash true -Limit @{ Depth = 1 } } }
        @{ Named = 'nobody'; Call = { Invoke-Bash true -Session nobody } }
        @{ Named = '-Command'; Call = { Invoke-Bash } }
    ) {
        $Call | Should -Throw "*$Named*"
    }
}

Describe 'BashResult' {
    AfterEach { & $restore }

    It 'holds everything, and leaves the streams empty' {
        $all = @(Invoke-Bash 'printf "a\r\nb"; echo err >&2; exit 5' -AsResult *>&1)
        $all.Count | Should -Be 1
        $result = $all[0]
        $result.ExitCode, $result.Success, $result.Output, $result.Error | Should -BeExactly 5, $false, "a`r`nb", "err`n"
        $result.OutputBytes | Should -Be 97, 13, 10, 98
        $result.Duration | Should -BeGreaterThan ([timespan]::Zero)
        $LASTEXITCODE | Should -Be 5
    }

    It 'has the globals that the script set or changed, and no others' {
        Invoke-Bash 'same=1 changed=1' -Session Default
        $script = 'changed=2; x=lower X=upper; declare -i n=3; list=(a b); f() { local hidden=1; }; f; true | true; : $RANDOM'
        $variables = (Invoke-Bash $script -Variable @{ given = 1 } -AsResult).Variables
        $variables.Keys | Sort-Object -CaseSensitive | Should -BeExactly changed, list, n, x, X
        $variables['changed'], $variables['x'], $variables['X'] | Should -Be 2, lower, upper
        $variables['n'] | Should -BeOfType ([long])
        $variables['list'] | Should -Be a, b
    }

    It 'has the functions that the script defined' {
        Invoke-Bash 'old() { :; }' -Session Default
        $functions = (Invoke-Bash 'new() { echo hi; }' -AsResult).Functions
        $functions.Name | Should -Be new
        $functions.Definition | Should -BeExactly "new () `n{ `n    echo hi`n}"
    }
}
