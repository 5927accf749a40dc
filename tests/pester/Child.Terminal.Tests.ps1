BeforeAll {
    . "$PSScriptRoot/Common.ps1"
    . "$PSScriptRoot/ChildHost.ps1"
}

Describe 'At a real terminal, which needs Linux and tmux' -Skip:(-not $IsLinux -or -not (Get-Command tmux -ErrorAction Ignore)) {
    BeforeAll {
        # The path of a socket must be short.
        $folder = [System.IO.Directory]::CreateTempSubdirectory('bashsem').FullName
        function Invoke-Tmux { tmux -S "$folder/socket" -f /dev/null -u @args }

        function Wait-Screen([string] $Pattern) {
            for ($until = [datetime]::UtcNow.AddMinutes(2); [datetime]::UtcNow -lt $until; Start-Sleep -Milliseconds 30) {
                $screen = ((Invoke-Tmux capture-pane -p -J) -join "`n" -replace '(?m) +$').TrimEnd()
                if ($screen -cmatch $Pattern) { return $screen }
            }

            throw "The screen never matched '$Pattern':`n$screen"
        }

        function Send-Line([string] $Text) { Invoke-Tmux send-keys -l "$Text`r" }

        # Types a command at the prompt of a cleared screen.
        function Start-Command([string] $Code) {
            Set-Content "$folder/command.ps1" $Code
            Send-Line 'Clear-Host; . ./command.ps1'
        }

        function Wait-Prompt { Wait-Screen '(^|\n|\^C)ready>$' }

        # As programs find it, and as it is while PowerShell waits for a key.
        function Get-TerminalState {
            Start-Command 'stty -a > state; "saved"'
            $null = Wait-Screen '^saved\nready>$'
            Get-Content "$folder/state"
            Send-Line ''
            $null = Wait-Screen '^saved\nready>\nready>$'
        }

        Set-Content "$folder/start.ps1" "Import-Module $("'$($Root -replace "'", "''")/BashSemantics.psd1'"); function prompt { 'ready> ' }
            Set-PSReadLineOption -HistorySaveStyle SaveNothing -PredictionSource None"
        Invoke-Tmux new-session -d -x 120 -y 30 -c $folder -e "XDG_DATA_HOME=$folder" @(Get-PowerShellCommand) -NoExit -Command '. ./start.ps1'
        $null = Wait-Prompt
        $found = Get-TerminalState
    }

    AfterEach { Get-TerminalState | Should -BeExactly $found }

    AfterAll {
        Invoke-Tmux kill-server
        Remove-Item $folder -Recurse -Force
    }

    It 'shows the prompt of read -p, and lets the line be edited' {
        Start-Command 'Invoke-Bash ''read -p "Name? " name; echo "hi $name"'''
        $null = Wait-Screen '^Name\?$'
        Send-Line "Adx`u{7F}é"
        Wait-Prompt | Should -BeExactly "Name? Adé`nhi Adé`nready>"
    }

    It 'reads a line where .NET cannot be told that the terminal is in use' {
        Start-Command '[AppContext]::SetData("BashSemantics.MissingMembers", "ConfigureTerminalForChildProcesses")
            Invoke-Bash ''read -p "Name? " name; echo "hi $name"''
            [AppContext]::SetData("BashSemantics.MissingMembers", $null)'
        $null = Wait-Screen '^Name\?$'
        Send-Line "Adx`u{7F}a"
        Wait-Prompt | Should -BeExactly "Name? Ada`nhi Ada`nready>"
    }

    It 'shows the output of the EXIT trap after Ctrl+C, and leaves status 130: <_>' -ForEach 'Invoke-Bash ./slow.sh', 'bs_slow' {
        Set-Content "$folder/slow.sh" 'trap "echo cleaned; echo warned >&2" EXIT; echo started; sleep 1000'
        Start-Command "Import-BashScript -Command 'bs_slow() ( . ./slow.sh )'; $_"
        $null = Wait-Screen '^started$'
        Invoke-Tmux send-keys C-c
        Wait-Prompt | Should -BeLike "started`n*cleaned`nwarned`n*"
        Send-Line '$LASTEXITCODE'
        Wait-Screen '\n\d+\nready>$' | Should -BeLike "*`n130`nready>"
    }

    It 'stops at a breakpoint, and takes the keys of the debugger' {
        Set-Content "$folder/steps.sh" 'inner() {', '  local x=$1', '  echo "inner $x"', '}', 'inner a', 'inner b', 'echo "$(inner c)"', 'echo end'
        Start-Command '$null = Set-BashBreakpoint ./steps.sh 5; Invoke-Bash ./steps.sh; Get-BashBreakpoint | Remove-BashBreakpoint'
        $null = Wait-Screen '(?s)^Hit Line breakpoint.*line 5\n\+ inner a\n\[DBG\] bash>>$'
        $dialogue = [ordered]@{
            's' = 'at inner, .*line 2\n.*'; '' = 'line 3\n.*'; 'x=changed; echo $((6 * 7))' = '\n42'; 'k' = 'line 3\nat main, .*line 5'
            'o' = 'inner changed\nat main, .*line 6\n.*'; 'v' = 'inner b\n.*line 7\n.*'; 'stepOver' = 'inner c\n.*line 8\n.*'
            'l' = '7:  echo.*\n +8:\* echo end\n.*'; '?' = 'paused shell\.'
        }
        foreach ($step in $dialogue.GetEnumerator()) {
            Send-Line $step.Key
            $null = Wait-Screen "$($step.Value)\n\[DBG\] bash>>$"
        }

        Send-Line c
        $null = Wait-Screen '\nend\nready>$'
    }

    It 'quits at a breakpoint' {
        Start-Command '$null = Set-BashBreakpoint -Function f; try { Invoke-Bash ''f() { echo ran; }; f'' } finally { Get-BashBreakpoint | Remove-BashBreakpoint }'
        $null = Wait-Screen 'bash>>$'
        Send-Line q
        Wait-Prompt | Should -Not -Match '(?m)^ran$'
    }

    It 'completes at Tab, and keeps the line clean' {
        Start-Command 'Import-BashScript -Command ''ship() { echo "to $1"; }; _s() { echo noise; echo more >&2; COMPREPLY=(staging); }; complete -F _s ship''; "done"'
        $null = Wait-Screen '^done\nready>$'
        Invoke-Tmux send-keys -l "ship st`t"
        $null = Wait-Screen 'ship staging$'
        Send-Line ''
        Wait-Screen 'to staging\nready>$' | Should -BeExactly "done`nready> ship staging`nto staging`nready>"
    }

    It 'asks while the output is captured' {
        Start-Command '$answer = Invoke-Bash ''read -p "Name? " name; echo "$name"''; "got $answer"'
        $null = Wait-Screen '^Name\?$'
        Send-Line 'Ada'
        Wait-Prompt | Should -BeExactly "Name? Ada`ngot Ada`nready>"
    }

    It 'hides what read -s reads' {
        Start-Command 'Invoke-Bash ''read -s -p "Secret: " word; echo; echo "${#word} letters"'''
        $null = Wait-Screen '^Secret:$'
        Send-Line 'hunter2'
        Wait-Prompt | Should -BeExactly "Secret:`n7 letters`nready>"
    }

    It 'gives read -n one key' {
        Start-Command 'Invoke-Bash ''read -n 1 -p "Sure? " key; echo; echo "key $key"'''
        $null = Wait-Screen '^Sure\?$'
        Invoke-Tmux send-keys y
        Wait-Prompt | Should -BeExactly "Sure? y`nkey y`nready>"
    }

    It 'shows the menu of select, until Ctrl+D' {
        Start-Command 'Invoke-Bash ''select fruit in apple pear; do echo "chose $fruit"; done'''
        $null = Wait-Screen '#\?$'
        Send-Line 2
        $null = Wait-Screen 'pear\n#\?$'
        Invoke-Tmux send-keys C-d
        Wait-Prompt | Should -BeExactly "1) apple`n2) pear`n#? 2`nchose pear`n#?`nready>"
    }

    It 'stops at Ctrl+C, after the traps: <Script> <Options>' -ForEach @(
        @{ Script = 'echo started; while :; do :; done'; Options = '' }
        @{ Script = 'read -s -p started word'; Options = '' }
        @{ Script = 'stty -echo -icanon -icrnl; sh -c "echo started; exec sleep 1000"'; Options = '' }
        @{ Script = 'while :; do sh -c "echo started; exec sleep 1000"; done'; Options = '-Interactive' }
    ) {
        Remove-Item "$folder/traps" -ErrorAction Ignore
        Start-Command "Invoke-Bash 'trap ""echo INT >> traps; exit"" INT; trap ""echo EXIT >> traps"" EXIT; $Script' $Options; 'went on'"
        $null = Wait-Screen '^started$'
        Invoke-Tmux send-keys C-c
        Wait-Prompt | Should -Not -BeLike '*went on*'
        Get-Content "$folder/traps" | Should -BeExactly 'INT', 'EXIT'
    }

    It 'undoes what a script does to the terminal' {
        Start-Command 'Invoke-Bash ''stty raw -echo intr ^X''; $null | Invoke-Bash ''stty -echo -opost < /dev/tty''; "done"'
        Wait-Prompt | Should -BeExactly "done`nready>"
    }

    It 'asks at /dev/tty while the input is a pipeline' {
        Start-Command '"piped" | Invoke-Bash ''read a; read -p "Name? " b < /dev/tty; echo "$a $b"'''
        $null = Wait-Screen '^Name\?$'
        Send-Line 'Ada'
        Wait-Prompt | Should -BeExactly "Name? Ada`npiped Ada`nready>"
    }

    It 'lends the terminal to a full-screen program under -Interactive' -Skip:(-not (Get-Command less -ErrorAction Ignore)) {
        Start-Command 'Invoke-Bash -Interactive ''test -t 0 -a -t 1 -a -t 2 && seq 100 | LESS= less; echo "left $?"'''
        $null = Wait-Screen '^1\n2\n[\s\S]*\n:$'
        Invoke-Tmux send-keys G
        $null = Wait-Screen '\n100\n\(END\)$'
        Invoke-Tmux send-keys q
        Wait-Prompt | Should -BeExactly "left 0`nready>"
    }
}
