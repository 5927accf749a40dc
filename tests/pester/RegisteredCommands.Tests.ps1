BeforeAll {
    . "$PSScriptRoot/Common.ps1"
    $restore = Save-State
}

Describe 'A registered command' {
    AfterEach { & $restore }

    It 'gets $args and $input' {
        Register-BashCommand both { "$($args.Count): $args"; $input | ForEach-Object { "<$_>" } }
        Invoke-Bash 'printf "a\nb" | both -v "" é' | Should -BeExactly '3: -v  é', '<a>', '<b>'
    }

    It 'is listed by compgen, as the bundled utilities are' {
        Register-BashCommand xargs-mine { }
        Invoke-Bash 'PATH=/nowhere; compgen -c xarg' -Utilities Bundled | Should -BeExactly 'xargs-mine', 'xargs'
        Invoke-Bash 'PATH=/nowhere; compgen -A command xarg' -Utilities System | Should -BeExactly 'xargs-mine'
    }

    It 'leaves input alone if it does not use $input' {
        Register-BashCommand note { "noted $args" }
        'a', 'b' | Invoke-Bash 'while read -r line; do note "$line"; done' | Should -Be 'noted a', 'noted b'
    }

    It 'writes output to stdout and errors to stderr' {
        Register-BashCommand noisy { 'out'; Write-Error 'err' -ErrorAction Continue; 'more' }
        $result = Invoke-Bash 'noisy' -AsResult
        $result.Output, $result.Error, $result.ExitCode | Should -BeExactly "out`nmore`n", "err`n", 0
    }

    It 'has status <Status> after <Block>' -ForEach @(
        @{ Block = { 'fine' }; Status = 0; Output = 'fine' }
        @{ Block = { 'before'; exit 7 }; Status = 7; Output = 'before' }
        @{ Block = { 'before'; throw 'broken' }; Status = 1; Output = 'before cmd: broken' }
        @{ Block = { 'before'; break }; Status = 0; Output = 'before' }
    ) {
        Register-BashCommand cmd $Block
        "$(Invoke-Bash 'cmd 2>&1; echo $?')" | Should -BeExactly "$Output $Status"
        "$(Invoke-Bash 'cmd 2>&1; echo $?' -TimeoutSec 100)" | Should -BeExactly "$Output $Status"
    }

    It 'runs in the scope that defined it' {
        $local = 'seen'
        Register-BashCommand peek { $local }
        Import-BashScript (New-Script 'bs_peek() { peek; }')
        (Invoke-Bash peek), (bs_peek) | Should -Be seen, seen
    }

    It 'is seen by Mock and Should -Invoke, also for a program that is not installed' {
        function bs-tool { throw 'not mocked' }
        Mock bs-tool { 'mocked' }
        Register-BashCommand bs-tool { bs-tool @args }
        Invoke-Bash 'bs-tool push; echo $(bs-tool pull)' | Should -Be mocked, mocked
        Should -Invoke bs-tool -Times 2 -Exactly
        Should -Invoke bs-tool -Times 1 -Exactly -ParameterFilter { $args[0] -eq 'push' }
    }

    It 'works in <_>' -ForEach @(
        'echo x | twice | cat', '(echo x | twice)', 'echo "$(twice <<< x)"', 'bash -c "echo x | twice"', 'cat <(twice <<< x)'
        'twice <<< x & wait', 'echo x | twice | twice | cut -c 1-2'
    ) {
        Register-BashCommand twice { $input | ForEach-Object { $_ * 2 } }
        Invoke-Bash $_ -Utilities Bundled | Should -Be xx
    }

    It 'passes more than a pipe holds from one to another' {
        Register-BashCommand relay { process { $_ } }
        (Invoke-Bash 'seq 30000 | relay | relay').Count | Should -Be 30000
    }

    It 'comes after functions and before programs' {
        Register-BashCommand cat { 'registered' }
        Invoke-Bash 'cat; cat() { echo function; }; cat' | Should -Be registered, function
    }

    It 'calls back into bash' {
        Register-BashCommand down { Invoke-Bash 'echo $1; (($1 == 0)) || down $(($1 - 1))' $args[0] }
        Invoke-Bash 'down 2' | Should -Be 2, 1, 0
    }

    It 'calls back into the session that is running it' {
        Import-BashScript (New-Script 'bs_outer() { x=1; callback; echo "$y $z"; callback | cat; }; bs_inner() { y=$((x + 1)); }')
        Register-BashCommand callback { bs_inner; Set-BashVariable z 3 }
        bs_outer | Should -Be '2 3'
    }

    It "runs in its caller's directory with its caller's exports, and puts both back" {
        Set-Location (New-Folder)
        $before = $PWD.Path
        $env:BS_GONE = 1
        Register-BashCommand del { Remove-Item $args[0]; "$env:BS_STAGE/$env:BS_GONE/$($BashCall.Line)"; $env:BS_LEFT = 1; Set-Location .. }
        Invoke-Bash 'mkdir sub; touch data sub/data; unset BS_GONE; cd sub && BS_STAGE=prod del data' | Should -BeExactly 'prod//1'
        (Get-ChildItem -Recurse -File).DirectoryName, $PWD.Path | Should -Be $before, $before
        "$env:BS_STAGE/$env:BS_GONE/$env:BS_LEFT/$BashCall" | Should -BeExactly '/1//'
    }

    It 'lends them to a call back into bash, which the session does not keep' {
        Set-Location (New-Folder outer)
        Register-BashCommand back { Invoke-Bash 'echo ${PWD##*/} $BS_X' }
        Invoke-Bash 'export BS_X=kept; mkdir sub; (cd sub; BS_X=lent back)' -Session Default | Should -BeExactly 'sub lent'
        Invoke-Bash 'echo ${PWD##*/} $BS_X' | Should -BeExactly 'outer kept'
    }

    It 'has status <Status> after the program in <Block>' -ForEach @(
        @{ Block = { & ([Environment]::ProcessPath) --no-such-flag *> $null }; Status = 'failed' }
        @{ Block = { Invoke-Bash 'exit 5' }; Status = 'failed' }
        @{ Block = { process { Invoke-Bash 'exit 5' } }; Status = 'failed' }
        @{ Block = { Invoke-Bash 'exit 5'; $null = 1 }; Status = 'fine' }
        @{ Block = { Invoke-Bash 'exit 5'; Write-Error other -ErrorAction Continue }; Status = 'fine' }
    ) {
        Register-BashCommand cmd $Block
        Invoke-Bash 'cmd 2>/dev/null <<< x && echo fine || echo failed' | Should -BeExactly $Status
    }

    It 'binds the words that spell out a parameter, and no others' {
        Register-BashCommand hi { param($Name, [Alias('f')] [switch] $Force) "$Name $Force $args" }
        Invoke-Bash 'hi -N -name Ada -- -f x' | Should -BeExactly 'Ada True -N -- x'
    }

    It 'may be a PowerShell command, which reads input only if it is made for that' {
        'Sort-Object', 'Get-Date' | ForEach-Object { Register-BashCommand $_ }
        Invoke-Bash 'printf "a\nb\n" | Sort-Object -Descending | while read x; do Get-Date -Format "\\$x"; done' | Should -BeExactly b, a
        { Register-BashCommand No-SuchCommand -ErrorAction Stop } | Should -Throw -ErrorId 'BashNotFound,*'
    }

    It 'gets each line as it arrives, in a process block' -ForEach 0, 60 {
        Register-BashCommand number { begin { $n = 0 } process { "$((++$n)) $_" } end { "of $n" } }
        Invoke-Bash 'yes | number | number | head -n 2; : | number' -TimeoutSec $_ | Should -BeExactly '1 1 y', '2 2 y', 'of 0'
    }

    It 'runs the process block of an advanced function once, if no parameter takes input' {
        Register-BashCommand hello { [CmdletBinding()] param($Name) process { "hello $Name" } }
        Invoke-Bash 'hello Ada; seq 2 | while read -r n; do hello $n; done' | Should -BeExactly 'hello Ada', 'hello 1', 'hello 2'
    }

    It 'is stopped by -TimeoutSec' {
        Register-BashCommand slow { Start-Sleep 1000 }
        { Invoke-Bash slow -TimeoutSec 0.3 } | Should -Throw -ErrorId 'BashTimeout,*'
    }

    It 'gives a background job a clear error while no cmdlet is running' {
        $s = New-BashSession -WorkingDirectory ($folder = New-Folder)
        Register-BashCommand late { 'served' } -Session $s
        Invoke-Bash '{ until [[ -e go ]]; do sleep 0.01; done; late > log 2>&1; echo > done; } &' -Session $s
        Set-Content "$folder/go" ''
        for ($tries = 0; $tries -lt 6000 -and -not (Test-Path "$folder/done"); $tries++) { Start-Sleep -Milliseconds 10 }
        Get-Content "$folder/log" | Should -BeLike 'late: *only while a cmdlet is running*'
    }

    It 'belongs to one session, and goes with Unregister-BashCommand' {
        Register-BashCommand bs_mine { 'here' }
        (Invoke-Bash bs_mine -Session (New-BashSession) -AsResult).ExitCode | Should -Be 127
        Unregister-BashCommand bs_mine
        (Invoke-Bash bs_mine -AsResult).ExitCode | Should -Be 127
    }
}
