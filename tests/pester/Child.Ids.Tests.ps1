BeforeAll {
    . "$PSScriptRoot/Common.ps1"
    . "$PSScriptRoot/ChildHost.ps1"
}

AfterAll { Stop-ChildHost }

Describe 'Process ids and statuses, which need Linux' -Skip:(-not $IsLinux) {
    BeforeAll {
        # A process whose parent has gone may stay a zombie, where nothing reaps orphans.
        function Test-Running([int] $Id) {
            try { [System.IO.File]::ReadAllText("/proc/$Id/stat") -notmatch '\) Z ' } catch { $false }
        }

        function Wait-Gone([int] $Id) {
            for ($until = [datetime]::UtcNow.AddMinutes(1); (Test-Running $Id) -and [datetime]::UtcNow -lt $until) {
                Start-Sleep -Milliseconds 20
            }

            Test-Running $Id | Should -BeFalse
        }
    }

    It "gives a call an id that is not PowerShell's and ends with it" {
        $id, $seen = Invoke-Bash 'echo $$; [ -d /proc/$$ ] && echo seen'
        $id | Should -Not -Be $PID
        $seen | Should -BeExactly seen
        Test-Running $id | Should -BeFalse
    }

    It "keeps a session's id until it is removed, and gives a copy its own" {
        $session = New-BashSession
        $id = Invoke-Bash 'echo $$' -Session $session
        $copy = Copy-BashSession $session
        Invoke-Bash 'echo $$' -Session $session | Should -BeExactly $id
        Invoke-Bash 'echo $$' -Session $copy | Should -Not -Be $id
        Remove-BashSession $copy
        Test-Running $id | Should -BeTrue
        Remove-BashSession $session
        Test-Running $id | Should -BeFalse
    }

    It 'gives a session a living id again after <Script>' -ForEach @{ Script = 'sh -c "kill -9 $$"' }, @{ Script = 'exec true' } {
        $session = New-BashSession
        Invoke-Bash $Script -Session $session
        Invoke-Bash 'trap "echo trapped" USR1; sh -c "kill -USR1 $$"' -Session $session | Should -BeExactly trapped
        Remove-BashSession $session
    }

    It 'starts no process for a script that reads no id, and leaves none' {
        Invoke-ChildHost {
            $count = 'cat /proc/$PPID/task/*/children 2>/dev/null | wc -w'
            $session = New-BashSession -Utilities Bundled
            Invoke-Bash ": & wait; (:); x=`$(bash -c 'env echo'); $count" -Session $session
            1..20 | ForEach-Object { Invoke-Bash ': $$; (: $BASHPID); sleep 5 & kill $!' -Utilities Bundled }
            Invoke-Bash $count -Session $session
            Invoke-Bash ": `$`$; $count" -Session $session
        } | Should -BeExactly '0', '0', '1'
    }

    It "ends the ids when PowerShell is killed, but for that of a program which lives on" {
        $shell, $job = Invoke-ChildHost {
            $session = New-BashSession
            Invoke-Bash 'echo $$; (: $BASHPID; exec sh -c ": >ready; exec sleep 100") >/dev/null 2>&1 & echo $!
                until [ -e ready ]; do sleep 0.02; done; sleep 0.1' -Session $session
        }
        $ChildHost.Process.Kill()
        Wait-Gone $shell
        Test-Running $job | Should -BeTrue
        /bin/sh -c "kill $job"
        Wait-Gone $job
        Stop-ChildHost
    }

    It 'has the status, or says that it is lost, in a PowerShell that ignores SIGCHLD: <Setting>' -ForEach @(
        @{ Setting = 'Nothing'; Expected = [Environment]::OSVersion.Version -ge '6.15' ? 'status 3' : '*exit status*was lost*SIGCHLD*' }
        @{ Setting = 'BashSemantics.PosixOnly'; Expected = '*exit status*was lost*SIGCHLD*' }
    ) {
        $code = "[AppContext]::SetData('$Setting', 1); Import-Module `$env:manifest; Invoke-Bash 'sh -c ""exit 3""; echo status `$?' 2>&1"
        $output = env "manifest=$Root/BashSemantics.psd1" bash -c 'trap "" CHLD; exec "$@"' - @(Get-PowerShellCommand) -Command $code
        "$output".Trim() | Should -BeLike $Expected
    }
}
