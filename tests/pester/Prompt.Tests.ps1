BeforeDiscovery {
    $hasCompletions = $IsLinux -and (Test-Path /usr/share/bash-completion/bash_completion) -and
        (Test-Path /usr/bin/bash) -and (Test-Path /usr/bin/git)
}

BeforeAll {
    . "$PSScriptRoot/Common.ps1"
    $restore = Save-State

    # A | in the line marks the cursor.
    function Complete([string] $Line) {
        $cursor = $Line.Contains('|') ? $Line.IndexOf('|') : $Line.Length
        (TabExpansion2 $Line.Replace('|', '') $cursor).CompletionMatches.CompletionText
    }
}

Describe 'Completion' {
    BeforeEach { Set-Location (New-Folder) }
    AfterEach { & $restore }

    It 'tells a completer of <Line>: <Expected>' -ForEach @(
        @{ Line = 'bs_tool '; Expected = 'bs_tool,;1;bs_tool,,bs_tool;8' }
        @{ Line = 'bs_tool a --file=x'; Expected = 'bs_tool,a,--file,=,x;4;bs_tool,x,=;18' }
        @{ Line = 'bs_tool host:'; Expected = 'bs_tool,host,:;2;bs_tool,,host;13' }
        @{ Line = 'bs_tool ''a b'' c| d'; Expected = 'bs_tool,a\ b,c,d;2;bs_tool,c,a\ b;14' }
    ) {
        Import-BashScript -Command '_t() { local IFS=,; seen="${COMP_WORDS[*]};$COMP_CWORD;$*;$COMP_POINT"; }; complete -F _t bs_tool'
        $null = Complete $Line
        $bash:seen | Should -BeExactly $Expected
    }

    It 'gives <Expected> for <Line> by: complete <Rule>' -ForEach @(
        @{ Rule = '-W "stop start other"'; Line = 'bs_tool st'; Expected = 'start', 'stop' }
        @{ Rule = '-o nosort -W "stop start"'; Line = 'bs_tool st'; Expected = 'stop', 'start' }
        @{ Rule = '-W "json yaml"'; Line = 'bs_tool --format=j'; Expected = '--format=json' }
        @{ Rule = '-W "json yaml"'; Line = 'bs_tool -o:j'; Expected = 'json' }
        @{ Rule = '-W "a,b a,c"'; Line = 'bs_tool a,c'; Expected = 'c' }
        @{ Rule = '-W "''a b'' ''a\$(x)''"'; Line = 'bs_tool a'; Expected = "'a b'", "'a`$(x)'" }
        @{ Rule = '-C ''printf "%s\n" "$COMP_POINT"'''; Line = 'bs_tool x'; Expected = '9', 'bs_tool', 'x' }
        @{ Rule = '-o default -W none'; Line = 'bs_tool --in=my'; Expected = "'--in=my file'", '--in=mydir/' }
        @{ Rule = '-F _options'; Line = 'bs_tool my'; Expected = 'mydir/' }
        @{ Rule = '-F _lazy'; Line = 'bs_tool l'; Expected = 'loaded' }
        @{ Rule = '-F _noisy'; Line = 'bs_tool '; Expected = 'answer' }
    ) {
        $null = New-Item 'my file'
        $null = New-Item mydir -ItemType Directory
        Import-BashScript -Command @"
set -eu
_options() { compopt -o filenames; COMPREPLY=(mydir); }
_lazy() { complete -W loaded bs_tool; return 124; }
_noisy() { echo out; echo err >&2; false; COMPREPLY=("answer `$unset"); }
complete $Rule bs_tool
"@
        $global:LASTEXITCODE = 9
        Complete $Line *>&1 | Should -BeExactly $Expected
        $LASTEXITCODE | Should -Be 9
    }

    It 'gives up on a completer that hangs, and works afterwards' {
        Import-BashScript -Command '_t() { [[ $2 == ok ]] || { trap "" INT TERM; sleep 1000; }; COMPREPLY=(okay); }; complete -F _t bs_tool'
        Complete 'bs_tool hang' | Should -BeNullOrEmpty
        Complete 'bs_tool ok' | Should -BeExactly okay
    }

    It 'follows -Prefix, and ends with the module' {
        Import-BashScript (New-Script 'bs_f() { :; }; complete -W word bs_f' prefixed.sh) -Prefix my-
        Complete 'my-bs_f wo' | Should -BeExactly word
        Remove-Module prefixed
        Complete 'my-bs_f wo' | Should -BeNullOrEmpty
    }

    It 'is found by name, loaded at the first Tab, and kept from the default session' {
        $env:BASH_COMPLETION_USER_DIR = $PWD.Path
        $null = New-Item completions/bs_found -Force -Value 'echo > loaded; export BS_X=1; cd ..; complete -W "$BS_WORD" bs_found'
        Import-BashCompletion bs_found
        'loaded' | Should -Not -Exist
        $env:BS_WORD = 'word'
        Complete 'bs_found w' | Should -BeExactly word
        'loaded' | Should -Exist
        "$env:BS_X$(Invoke-Bash 'complete -p')" | Should -BeNullOrEmpty
        { Import-BashCompletion bs_missing -ErrorAction Stop } | Should -Throw -ErrorId 'BashNotFound,*'
    }

    It 'agrees with bash for: <_>' -Skip:(-not $hasCompletions) -ForEach @(
        'git che', 'git checkout ', 'git log --pretty=', 'git commit --a', 'tar --exclude-', 'make ', 'gzip --re', 'chown roo', 'find . -ne'
        'cat --sh'
    ) {
        Set-Content Makefile 'all:', 'clean:'
        /usr/bin/bash -c 'git init -q -b main; git -c user.name=a -c user.email=a@example.com commit -q --allow-empty -m a; git branch topic'
        $words = $_ -replace '=', ' = ' -split ' '
        if ($_.EndsWith('=')) { $words = $words[0..($words.Count - 2)] }
        $expected = /usr/bin/bash -c '
            . /usr/share/bash-completion/bash_completion; complete -p "$2" || __load_completion "$2"
            COMP_LINE=$1 COMP_POINT=${#1}; shift; COMP_WORDS=("$@") COMP_CWORD=$(($# - 1))
            [[ $(complete -p "$1") =~ -F\ ([^ ]+) ]]; "${BASH_REMATCH[1]}" "$1" "${COMP_WORDS[-1]#=}" "${COMP_WORDS[-2]}"
            printf "match %s\n" "${COMPREPLY[@]% }"' bash $_ @words 2>$null | Where-Object { $_ -like 'match ?*' }
        Import-BashCompletion $words[0]

        # A busy machine may need more than one try to load the scripts.
        for ($try = 0; $try -lt 10 -and -not ($actual = Complete $_ | Where-Object { $_ -notlike './*' }); $try++) { }
        $actual -replace '^--pretty=' -replace "'" | Sort-Object -Unique | Should -BeExactly ($expected -replace '^match ' | Sort-Object -Unique)
    }
}

Describe 'The Bash: drive' {
    AfterEach { & $restore }

    It 'gives typed values' {
        Invoke-Bash 'declare -i bs_n=3; bs_list=(only); declare -A bs_map=([k]=v)' -Session Default
        $bash:bs_n | Should -BeOfType ([long])
        $bash:bs_list.GetType(), $bash:bs_map['k'], $bash:bs_none | Should -Be ([string[]]), v, $null
        (Get-ChildItem Bash:bs_*).Name -cnotlike 'BS_*' | Should -BeExactly bs_list, bs_map, bs_n
        (Get-ChildItem Bash:).Name | Should -Contain PWD
    }

    It 'sets and removes' {
        $bash:bs_text = 'a'; $bash:bs_text += 1; $bash:list = 'a', 'b'; $bash:list[1] = 'c'; $bash:map = @{ k = 1 }; $bash:gone = 1
        Remove-Item Bash:gone
        Set-Item Bash:item text
        Invoke-Bash 'echo $bs_text ${list[1]} ${map[k]} ${gone-unset} $item' | Should -BeExactly 'a1 c 1 unset text'
    }

    It 'respects readonly' {
        Invoke-Bash 'readonly fixed=1' -Session Default
        { $bash:fixed = 2 } | Should -Throw '*readonly*'
        { Remove-Item Bash:fixed -Force -ErrorAction Stop } | Should -Throw '*readonly*'
        $bash:fixed | Should -Be 1
    }

    It 'matches by case alone only where one name does' {
        Invoke-Bash 'VERSION=1 both=lower BOTH=upper' -Session Default
        $bash:version, $bash:both, $bash:BOTH, $bash:Both | Should -BeExactly 1, lower, upper, $null
    }
}

Describe 'A library' {
    BeforeEach { Set-Location (New-Folder) }
    AfterEach { & $restore }

    It 'may be text, given or piped' {
        'BS_A=1; export BS_A;', '', 'bs_f() {', '  echo piped', '}' | Import-BashScript
        Import-BashScript -Command 'export BS_B=$1' two
        $env:BS_A, $env:BS_B, (bs_f) | Should -Be 1, two, piped
        { 'missing.sh' | Import-BashScript } | Should -Throw -ErrorId 'BashNotFound,*'
    }

    It 'exports all under -ExportAll, and only meanwhile' {
        Set-Content .env 'BS_A=1', 'BS_B="two words"'
        Import-BashScript .env -ExportAll
        $env:BS_A, $env:BS_B | Should -Be 1, 'two words'
        (Get-BashSession -Default).Options | Should -Not -Contain allexport
    }

    It 'gives its aliases under -Alias' {
        Set-Content lib.sh 'alias bs_say="printf ''[%s]''" bs_twice="bs_say 1"'
        1, 2 | ForEach-Object { Import-BashScript ./lib.sh -Alias }
        bs_twice '$(no) x' | Should -BeExactly '[1][$(no) x]'
    }

    It 'leaves its options on, unless it is isolated' {
        Set-Content lib.sh 'set -euo pipefail; readonly V=1; trap "echo >> ended" EXIT; bs_count() { echo $((++n)); }; n=0'
        Import-BashScript ./lib.sh -Isolated
        $null = bs_count
        Import-BashScript ./lib.sh -Isolated
        bs_count | Should -Be 1
        (Get-BashSession lib).Options | Should -Contain errexit
        (Get-BashSession -Default).Options | Should -Not -Contain errexit
        Remove-Module lib
        Get-BashSession lib* | Should -BeNullOrEmpty
        (Get-Content ended).Count | Should -Be 2
    }

    It 'belongs to the calling scope or module under -Scope Local' {
        Set-Content lib.sh 'bs_local() { echo here; }'
        & { Import-BashScript ./lib.sh -Scope Local; bs_local } | Should -Be here
        Set-Content Owner.psm1 'Import-BashScript $PSScriptRoot/lib.sh -Scope Local', 'function Use-It { bs_local }', 'Export-ModuleMember Use-It'
        Import-Module ./Owner.psm1
        Use-It | Should -Be here
        Test-Path function:bs_local | Should -BeFalse
        Remove-Module Owner
    }

    It 'brings back the commands that it hid, in any order' -ForEach @{ Order = 'a', 'b'; Between = 'b' }, @{ Order = 'b', 'a'; Between = 'a' } {
        function global:bs_same { 'mine' }
        'a', 'b' | ForEach-Object { Import-BashScript (New-Script "bs_same() { echo $_; }" "$_.sh") -WarningAction Ignore }
        $Order | ForEach-Object { Remove-Module $_; bs_same } | Should -Be $Between, mine
        Remove-Item function:bs_same
    }

    It 'has help from <Style> comments, with no common parameters' -ForEach @(
        @{ Style = 'shdoc'; Comment = '@description Greets someone.', '', '@example', '   bs_f Ada', '@arg $1 string The name.', '@exitcode 0 Always.' }
        @{ Style = 'Google'; Comment = 'Greets someone.', 'Arguments:', '  $1 string The name.', 'Returns:', '  0 Always.', 'Example: bs_f Ada' }
    ) {
        Set-Content lib.sh ('########', ($Comment -replace '^', '# '), '########', 'bs_f() { :; }')
        Import-BashScript ./lib.sh
        $help = Get-Help bs_f -Full
        $help.Synopsis, $help.Examples.Example.Code | Should -BeExactly 'Greets someone.', 'bs_f Ada'
        $help.Description.Text | Should -BeExactly "Arguments:`n  `$1 string The name.`n`nReturns:`n  0 Always."
        $help | Out-String | Should -Not -Match CommonParameters
    }

    It 'says why it has no commands under Constrained Language Mode' {
        Set-Content lib.sh 'bs_f() { echo ran; }'
        $script = '$ExecutionContext.SessionState.LanguageMode = "ConstrainedLanguage"
            Import-BashScript ./lib.sh 2>&1 | ForEach-Object { "$_" }; Invoke-BashFunction bs_f'
        "$(Invoke-NewPowerShell $script)" | Should -BeLike '*Constrained Language Mode*Invoke-BashFunction. ran'
    }
}
