BeforeAll { . "$PSScriptRoot/ChildHost.ps1" }

Describe 'Stopping' -Skip:(-not $IsLinux) {
    BeforeAll {
        Invoke-ChildHost {
            Invoke-Bash 'mkfifo fifo; sleep 0' -TimeoutSec 1000
            $Kept.Shell = [powershell]::Create()
            $null = $Kept.Shell.AddCommand('Import-Module').AddArgument($Manifest).Invoke()
            $Kept.Shell.Commands.Clear()
            $null = $Kept.Shell.AddScript({
                    $session = New-BashSession -Variable @{ text = 'a' * 300000 }
                    Register-BashCommand -Session $session nap { Start-Sleep 1000 }
                    Register-BashCommand -Session $session spin { while ($true) { } }
                    Register-BashCommand -Session $session gather { $input }
                    Register-BashCommand -Session $session again { Invoke-Bash 'sleep 1000' }
                }).Invoke()
            $Kept.Shell.Commands.Clear()
            $Kept.Before = Get-Holdings
        }

        # A call that never lets go is given up with all that it changed, so the mark shows that this one really ended.
        function Assert-Stops([string] $Script, [string] $Utilities = 'System') {
            $mark = "mark$(Get-Random)"
            Invoke-ChildHost {
                param($script, $utilities)
                $call = 'Invoke-Bash $args[0] -Session $session -Utilities $args[1]'
                Stop-AfterFirstOutput $Kept.Shell.AddScript($call).AddArgument($script).AddArgument($utilities)
                $Kept.Shell.AddScript('Invoke-Bash ''echo $mark; trap - INT TERM'' -Session $session').Invoke()
                $Kept.Shell.Commands.Clear()
            } "mark=$mark; echo started; /bin/true; $Script" $Utilities | Should -BeExactly $mark
        }
    }

    AfterAll { Stop-ChildHost }

    It 'ends <_>' -ForEach @(
        'for ((;;)); do ((1)); done'
        'until [[ a == b ]]; do x=1; done'
        'for ((;;)); do case a in esac; done'
        'for ((;;)); do f() { :; }; done'
        'for ((;;)); do x=$(:); done'
        'for i in {1..99}; do declare v$i="v$((i + 1)) + v$((i + 1))"; done; ((v1))'
        'eval ": ${text//a/{a\}}"'
        'read line'
        'read line < fifo'
        'read -t 1000 line <> fifo'
        'read -n 1 line <> fifo'
        'echo > fifo'
        'source fifo'
        'chmod +x fifo; ./fifo 2>&-; read line'
        'x=$(< fifo)'
        'mapfile lines <> fifo'
        'select x in a; do :; done <> fifo 2>/dev/null'
        'printf %s "$text" 1<> fifo'
        'read line < /dev/zero'
        'sleep 1000'
        'exec sleep 1000'
        'sleep 1000 | sleep 1000'
        'x=$(sleep 1000 &)'
        'sleep 1000 & sleep 1000 & wait -n'
        'while :; do :; done & wait $!'
        'coproc sleep 1000; read -u $COPROC'
        'cat <(sleep 1000)'
        'sh -c "sleep 1000; :"'
        'sh -c "sleep 1000 & wait"'
        'r=''^(a*)(a*)(a*)(a*)\1\2\3\4[^a]''; while :; do [[ $text =~ $r ]]; done'
        'while :; do [[ $text == *(*(a)a)!(*a*a)!(!(a*)b)b ]]; done'
        'while :; do : ${text//*(a)[bc]/x}; done'
        'while :; do : ${text%%a*a*a*[bc]*a}; done'
        'mkdir -p {0..9}; : */../*/../*/../*/../*/../*/../*/../*/../*/../*/../none'
        'nap'
        'spin'
        'again'
        'gather <> fifo'
        'nap | nap & wait'
    ) {
        Assert-Stops $_
    }

    It 'ends the bundled <_>' -ForEach @(
        'sleep 1000'
        'cat'
        'cat fifo'
        'cat /dev/zero > /dev/null'
        'yes > /dev/null'
        'yes | wc'
        'seq 1e18 > /dev/null'
        'tail -f /dev/null'
        'sort <> fifo'
        'cmp /dev/zero /dev/zero'
        'sha256sum /dev/zero'
        'od /dev/zero > /dev/null'
        'cp /dev/zero /dev/null'
        'awk "BEGIN { for (;;); }"'
        'awk "BEGIN { do ; while (1) }"'
        'awk "function f(n) { return n ? f(n - 1) + f(n - 1) : 0 } BEGIN { f(99) }"'
        'awk "BEGIN { system(\"sleep 1000\") }"'
        'awk "BEGIN { \"sleep 1000\" | getline }"'
        'awk "BEGIN { print | \"sleep 1000\" }"'
        'sed ":a;ba" <<< a'
        'while :; do grep ''^\(a*\)\(a*\)\(a*\)\(a*\)\1\2\3\4[^a]'' <<< $text; done'
        'while :; do expr $text : ''\(a*\)\(a*\)\(a*\)\(a*\)\1\2\3\4[^a]''; done'
        'xargs -P 3 -n 1 sleep <<< "1000 1000 1000 1000"'
        'find . -exec sleep 1000 \;'
        'timeout 1000 env /bin/sleep 1000'
        'bash -c "bash -c ''while :; do :; done''; :"'
    ) {
        Assert-Stops $_ Bundled
    }

    It 'ends, after a grace, <_>' -ForEach @(
        'trap "" INT TERM; while :; do :; done | sleep 1000 | sh -c "sleep 1000; :" | (read x < fifo) | nap'
        'trap "while :; do sleep 1000 & wait; done" INT; read line'
    ) {
        Assert-Stops $_
    }

    It 'ends at -TimeoutSec: <_>' -ForEach @(
        'while :; do :; done', 'sleep 1000', 'read line', 'echo > fifo', 'sleep 1000 & wait', 'yes', 'yes >&2', 'spin', 'x=$(spin)'
        'trap "sleep 1000" EXIT; sleep 1000'
    ) {
        Invoke-ChildHost {
            Register-BashCommand spin { while ($true) { } }
            try { Invoke-Bash $args[0] -TimeoutSec 0.1 *> $null } catch { $_.FullyQualifiedErrorId }
        } $_ | Should -BeLike 'BashTimeout*'
    }

    It 'runs the INT trap and then the EXIT trap' {
        Invoke-ChildHost {
            $script = 'trap "echo INT >> traps; exit" INT; trap "echo EXIT >> traps" EXIT; echo started; /bin/true; read line'
            Stop-AfterFirstOutput $Kept.Shell.AddCommand('Invoke-Bash').AddArgument($script)
            Get-Content traps
        } | Should -BeExactly 'INT', 'EXIT'
    }

    It 'leaves a session that can be copied and can evaluate' {
        Invoke-ChildHost {
            $session = New-BashSession
            try { Invoke-Bash 'sleep 1000 & sleep 1000' -Session $session -TimeoutSec 0.1 } catch { $_.FullyQualifiedErrorId.Split(',')[0] }
            Set-BashVariable n 42 -Integer -Session $session
            Invoke-Bash 'echo $n' -Session (Copy-BashSession $session)
        } | Should -Be 'BashTimeout', 42
    }

    It 'has left no process, thread, descriptor or temporary file' {
        Invoke-ChildHost { Get-Leftovers $Kept.Before } | Should -BeNullOrEmpty
    }
}
