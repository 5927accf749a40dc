Describe 'bashsem' -Tag StartsDotnet -Skip:(-not $IsLinux) {
    BeforeAll { $bashsem = "$PSScriptRoot/../../artifacts/cli/bashsem" }

    It 'runs a trap as soon as the program that sent the signal has ended' {
        & $bashsem -c 'trap "echo -n t" USR1; for i in 1 2 3 4 5; do sh -c "kill -USR1 $$"; echo -n $i; done' |
            Should -BeExactly 't1t2t3t4t5'
    }

    It 'runs the EXIT trap and dies of a signal that it does not trap' {
        & $bashsem -c 'trap "echo bye" EXIT; sh -c "kill -TERM $$"; sleep 5; echo no' | Should -BeExactly 'bye'
        $LASTEXITCODE | Should -Be 143
    }
}
