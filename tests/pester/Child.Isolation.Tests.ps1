BeforeAll { . "$PSScriptRoot/ChildHost.ps1" }

AfterAll { Stop-ChildHost }

Describe 'A script has no reach into the host, as /proc shows' -Skip:(-not $IsLinux) {
    It '<Script> gives <Status>' -ForEach @(
        @{ Script = 'exit 3'; Status = 3 }
        @{ Script = 'exec sh -c "exit 4"; exit 1'; Status = 4 }
        @{ Script = 'exec /no/such/program'; Status = 127 }
        @{ Script = 'kill -9 $$; exit 1'; Status = 137 }
        @{ Script = 'kill $BASHPID; exit 1'; Status = 143 }
        @{ Script = 'sleep 1000 & kill 0; exit 1'; Status = 143 }
        @{ Script = 'kill -- -$$; exit 1'; Status = 143 }
        @{ Script = 'kill -9 $PPID'; Status = 1 }
        @{ Script = 'kill -STOP $PPID'; Status = 1 }
        @{ Script = 'kill -9 $(ls /proc/$PPID/task)'; Status = 1 }
        @{ Script = 'env kill -9 $PPID'; Status = 1 }
        @{ Script = 'suspend -f'; Status = 1 }
        @{ Script = 'cd /; umask 777; /bin/true'; Status = 0 }
        @{ Script = 'ulimit -n 20 -t 1 -f 0 -s 512 -v 100000; /bin/true'; Status = 0 }
        @{ Script = 'export ADDED=1 HOME=/; unset PATH; /bin/true'; Status = 0 }
        @{ Script = 'trap "" HUP TERM USR1 CHLD; /bin/true'; Status = 0 }
        @{ Script = 'exec <&- >&- 2>&-; echo lost'; Status = 1 }
        @{ Script = 'for fd in {3..200}; do exec {fd}>&-; done; exec < /dev/null > /dev/null'; Status = 0 }
    ) {
        Invoke-ChildHost {
            function Get-ProcessState {
                [Environment]::CurrentDirectory, "$PWD"
                [System.IO.File]::ReadAllLines('/proc/self/status') -match '^(Umask|SigIgn)'
                [System.IO.File]::ReadAllText('/proc/self/limits')
                0..2 | ForEach-Object { [System.IO.FileInfo]::new("/proc/self/fd/$_").LinkTarget }
                Get-ChildItem env: | ForEach-Object { "$($_.Name)=$($_.Value)" }
            }

            $before = Get-ProcessState
            $session = New-BashSession
            foreach ($place in @{}, @{ Session = $session }) {
                (Invoke-Bash $args[0] -Utilities Bundled -AsResult @place).ExitCode
                Compare-Object $before (Get-ProcessState) -PassThru
                Invoke-Bash 'echo alive' @place
            }

            Remove-BashSession $session
        } $Script | Should -Be $Status, 'alive', $Status, 'alive'
    }
}

Describe 'Load' {
    It 'of 10,000 calls leaves no memory, thread, descriptor, temporary file or zombie' -Skip:(-not $IsLinux) {
        $growth, $left = Invoke-ChildHost {
            Register-BashCommand served { $input }
            $common = 'x=$(echo $RANDOM); a=(1 2 3)', 'f() { echo "$1"; }; f one | read y', 'read x <<< text; exit 3', 'if', 'exec 3< /dev/null'
            $costly = '/bin/true & wait', 'cat <(echo a) <<< b', 'sleep 0 &', 'served <<< a', 'coproc cat; kill $!', 'missing', 'yes | head -1'
            function Invoke-Many([int] $Count) {
                foreach ($i in 1..$Count) { Invoke-Bash ($i % 25 ? $common[$i % $common.Count] : $costly[$i % $costly.Count]) *> $null }
                [GC]::GetTotalMemory($true)
            }

            $null = Invoke-Bash /bin/true
            $before = Get-Holdings
            $warm = Invoke-Many 500
            (Invoke-Many 10000) - $warm
            Get-Leftovers $before
        }
        $left | Should -BeNullOrEmpty
        $growth | Should -BeLessThan 4MB
    }

    It 'from eight runspaces keeps their directories, variables, descriptors and $$ apart' {
        $answers = Invoke-ChildHost {
            1..8 | ForEach-Object -ThrottleLimit 8 -Parallel {
                Import-Module $using:Manifest
                $script = 'mkdir -p own$1; cd own$1; mine=$1; umask 0$(($1 - 1))0; exec 7> log; touch ../ready$1
                    until set -- ../ready*; (($# == 8)); do sleep 0.02; done'
                Invoke-Bash $script $_ -Session Default
                1..20 | ForEach-Object { Invoke-Bash 'echo $mine >&7' }
                Invoke-Bash 'echo $mine ${PWD##*/} $(umask) $(uniq -c log) $$' -Session Default
            }
        } | Sort-Object
        $answers -replace ' \d+$' | Should -BeExactly (1..8).ForEach{ "$_ own$_ 00$($_ - 1)0 20 $_" }
        $answers -replace '.* ' | Sort-Object -Unique | Should -HaveCount 8
    }
}
