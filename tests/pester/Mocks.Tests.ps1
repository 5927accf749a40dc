BeforeDiscovery {
    $hasPython = $IsLinux -and (Test-Path /usr/bin/python3)
    $routes = @(
        'tool a "b c"', '(tool a "b c")', 'echo "$(tool a "b c")"', 'tool a "b c" & wait', 'command tool a "b c"', 'exec tool a "b c"'
        'tool() { echo real; }; tool a "b c"', '"$(command -v tool)" a "b c"', './bin/tool a "b c"', 'PATH=./bin; tool a "b c"'
        './child.sh', 'bash child.sh', './resets.sh', './plain', 'sh -c ''tool a "b c"''', 'env tool a "b c"', 'env -i tool a "b c"'
        'timeout 60 tool a "b c"', 'echo ''a "b c"'' | xargs tool', 'find child.sh -exec tool a "b c" \;', 'timeout 60 ./resets.sh'
        'awk ''BEGIN { system("tool a \"b c\"") }'''
        if ($IsLinux) { 'nohup tool a "b c"', 'nice tool a "b c"', 'flock lock tool a "b c"', '/usr/bin/env tool a "b c"' }
    )

    # The system's own wrappers are real programs, and these reset PATH.
    $cases = foreach ($mode in $IsWindows ? 'Auto' : 'Auto', 'Bundled', 'System') {
        $routes.Where{ $mode -ne 'System' -or $_ -notmatch '^env -i|^timeout.*resets' }.ForEach{ @{ Mode = $mode; Route = $_ } }
    }
}

BeforeAll {
    . "$PSScriptRoot/Common.ps1"
    $restore = Save-State

    # A folder with a real `tool`, which leaves the file `leaked` if it ever runs.
    function New-TestSession([hashtable] $Options = @{}) {
        $session = New-BashSession -WorkingDirectory (New-Folder) @Options
        Invoke-Bash -Session $session @'
mkdir bin
printf '#!/bin/sh\necho real > "%s/leaked"\n' "$PWD" > bin/tool
printf '#!/bin/bash\n\ntool a "b c"\n' > child.sh
printf '#!/usr/bin/env bash\nPATH=./bin\ntool a "b c"\n' > resets.sh
echo 'tool a "b c"' > plain
chmod +x bin/tool child.sh resets.sh plain
PATH=$PWD/bin:$PATH
'@
        $session
    }
}

Describe 'A mock' {
    AfterEach { & $restore }

    It 'answers under <Mode> for: <Route>' -ForEach $cases {
        $s = New-TestSession @{ Utilities = $Mode }
        Register-BashMock tool -Session $s -Output mocked
        Invoke-Bash $Route -Session $s -AsChild | Should -BeExactly mocked
        "$(Get-BashInvocation tool -Session $s)" | Should -BeExactly "tool a 'b c'"
        "$($s.WorkingDirectory)/leaked" | Should -Not -Exist
    }

    It 'wins over a builtin, but not after `builtin`' {
        Register-BashMock kill -Output spared
        Invoke-Bash 'kill -0 $$; command kill -0 $$; builtin kill -l 9' | Should -BeExactly spared, spared, KILL
    }

    It 'stands in for a function that PowerShell calls, until it is unregistered' {
        Import-BashScript (New-Script 'bs_f() { echo real; }')
        Register-BashMock bs_f -Output mocked
        (bs_f), (Invoke-BashFunction bs_f) | Should -BeExactly mocked, mocked
        Unregister-BashMock bs_f
        bs_f | Should -BeExactly real
        (Get-BashInvocation bs_f).Count | Should -Be 2
    }

    It 'gives its lines and status' {
        Register-BashMock git -Output a, '', 3 -ErrorOutput 'not a repository' -ExitCode 128
        $result = Invoke-Bash git -AsResult
        $result.Output, $result.Error, $result.ExitCode | Should -BeExactly "a`n`n3`n", "not a repository`n", 128
    }

    It 'is chosen by the newest filter that matches, which heeds case' {
        Register-BashMock git -Output any
        Register-BashMock git -ArgumentFilter 'branch -d*' -Output soft
        Register-BashMock git -ArgumentFilter { $args.Count -eq 3 -and $BashCall.Environment['FORCE'] } { "forced $($args[2])" }
        Invoke-Bash 'git branch -d x; git branch -D x; FORCE=1 git branch -d x' | Should -BeExactly soft, any, 'forced x'
        "$(Get-BashInvocation git -ArgumentFilter { $args[1] -ceq '-D' })" | Should -BeExactly 'git branch -D x'
    }

    It 'records where and how it was called' {
        $s = New-TestSession
        Register-BashMock tool -Session $s -ExitCode 3
        Invoke-Bash 'printf "é\r\n" | STAGE=prod ./child.sh' -Session $s
        $call = Get-BashInvocation -Session $s
        $call.Arguments | Should -BeExactly a, 'b c'
        $call.Input, $call.Environment['STAGE'], $call.Line, $call.ExitCode | Should -BeExactly "é`r`n", prod, 3, 3
        $call.File, $call.WorkingDirectory | Should -Be (Join-Path $s.WorkingDirectory child.sh), $s.WorkingDirectory
    }

    It 'leaves the input to the script: <_>' -ForEach @(
        'printf "a\nb\n" | while read -r x; do tool; echo "$x"; done'
        'printf "a\nb\n" > list; while read -r x; do env tool; echo "$x"; done < list'
        'printf "a\nb\n" | { tool; cat; }'
        '{ tool; cat; } <<< $''a\nb'''
        'yes a | { tool; head -n 1; }; echo b'
    ) {
        $s = New-TestSession
        Register-BashMock tool -Session $s
        Invoke-Bash $_ -Session $s | Should -BeExactly a, b
    }

    It 'is in a copy of its session, whose record is empty' {
        Register-BashMock tool -Output mocked
        $null = Invoke-Bash tool
        $copy = Copy-BashSession
        Get-BashInvocation -Session $copy | Should -BeNullOrEmpty
        Invoke-Bash tool -Session $copy | Should -BeExactly mocked
        (Get-BashCommand -Session $copy).ForEach{ "$($_.Name) $($_.IsMock) $($_.Exported)" } | Should -BeExactly 'tool True True'
    }

    It 'shows as its command line in a failed assertion' {
        Register-BashMock kubectl
        Invoke-Bash 'kubectl delete "my pod"'
        { Get-BashInvocation kubectl | Should -BeNullOrEmpty } | Should -Throw "*kubectl delete 'my pod'*"
    }
}

Describe 'A test cannot pass by accident' {
    AfterEach { & $restore }

    It 'when <Fault> is hidden by: <Hiding>' -ForEach @(
        foreach ($fault in 'unmatched', 'asserting', 'refused') {
            foreach ($hiding in 'X || true', 'X 2>/dev/null; true', 'y=$(X); true', 'X & wait', '{ X | cat; } || :', 'env X || :') {
                @{ Fault = $fault; Hiding = $hiding }
            }
        }
    ) {
        $s = New-TestSession @{ AllowProgram = @() }
        Register-BashMock unmatched -Session $s -ArgumentFilter other
        Register-BashMock asserting -Session $s { 1 | Should -Be 2 }
        $id = @{ unmatched = 'BashMockNotMatched,*'; asserting = 'PesterAssertionFailed*'; refused = 'BashProgramNotAllowed,*' }[$Fault]
        { Invoke-Bash "$($Hiding.Replace('X', $Fault)); echo > after" -Session $s } | Should -Throw -ErrorId $id
        "$($s.WorkingDirectory)/after" | Should -Not -Exist
        Invoke-Bash 'echo usable' -Session $s | Should -BeExactly usable
    }

    It 'when a job meets the fault between calls' {
        $s = New-TestSession
        Register-BashMock tool -Session $s -ArgumentFilter other
        Invoke-Bash '{ until [[ -e go ]]; do sleep 0.01; done; tool late; } &' -Session $s
        Set-Content "$($s.WorkingDirectory)/go" ''
        { Invoke-Bash wait -Session $s } | Should -Throw '*tool late*' -ErrorId 'BashMockNotMatched,*'
    }

    It 'when it asks about a name that was never mocked' {
        { Get-BashInvocation kubectl } | Should -Throw "*no mock of 'kubectl'*"
    }
}

Describe '-AllowProgram' {
    AfterEach { & $restore }

    It 'keeps scripts, wrappers and utilities in the process: <_>' -ForEach @(
        './child.sh', './plain', 'timeout 60 env bash child.sh | sort', 'tool | "$(command -v cat)"'
        'nohup nice stdbuf -oL flock lock time -o took tool', 'tool | gzip | zcat'
    ) {
        $s = New-TestSession @{ AllowProgram = @(); Utilities = $IsWindows ? 'Auto' : 'System' }
        Register-BashMock tool -Session $s -Output mocked
        Invoke-Bash $_ -Session $s -Verbose 4>&1 | Where-Object { "$_" -notlike 'Performing*' } | Should -BeExactly mocked
    }

    It 'names the program, the file and the line' {
        $path = New-Script "true`n(cd .; '$([Environment]::ProcessPath)' --version)"
        { Invoke-Bash -Path $path -Session (New-BashSession -AllowProgram jq) -AsChild } |
            Should -Throw "*$(Split-Path ([Environment]::ProcessPath) -Leaf)*$path, line 2*"
    }

    It 'lets in what matches, and holds for a copy' -Skip:(-not $hasPython) {
        $s = Copy-BashSession (New-BashSession -AllowProgram 'python*')
        Invoke-Bash '/usr/bin/python3 -c "print(1)"' -Session $s | Should -Be 1
        { Invoke-Bash '/bin/ls' -Session $s } | Should -Throw -ErrorId 'BashProgramNotAllowed,*'
    }
}

Describe 'A launcher' -Skip:(-not $hasPython) {
    BeforeEach {
        $s = New-TestSession
        function Invoke-Python([string] $Code) {
            Invoke-Bash '/usr/bin/python3 -c "from subprocess import *; import os; $1"' $Code -Session $s -TimeoutSec 120
        }
    }

    AfterEach { & $restore }

    It 'passes everything across exactly' {
        Register-BashMock tool -Session $s { [byte[]](0..255) * 40; Write-Error 'it''s $(bad) %s \n' -ErrorAction Continue; exit 7 }
        Invoke-Python @'
r = run(['tool', '', 'a\nb', '$(x) "\'', 'é'], input=b'in\0put', cwd='bin', env={**os.environ, 'A.B': 'x\ny'}, capture_output=True)
print(r.returncode, r.stdout == bytes(range(256)) * 40, r.stderr)
'@ | Should -BeExactly '7 True b"it''s $(bad) %s \\n\n"'
        $call = Get-BashInvocation -Session $s
        $call.Arguments | Should -BeExactly '', "a`nb", '$(x) "''', 'é'
        $call.Input, $call.Environment['A.B'], $call.WorkingDirectory | Should -BeExactly "in`0put", "x`ny", "$($s.WorkingDirectory)/bin"
        $call.Environment['PATH'] | Should -BeExactly (Get-BashVariable PATH -ValueOnly -Session $s)
    }

    It 'counts forty calls at once' {
        Register-BashMock tool -Session $s { $args[0] }
        Invoke-Python 'ps = [Popen(["tool", str(i)], stdout=PIPE) for i in range(40)]; print(sum(int(p.communicate()[0]) for p in ps))' |
            Should -Be 780
        (Get-BashInvocation tool -Session $s).Count | Should -Be 40
    }

    It 'leaves the input of a loop alone' {
        Register-BashMock tool -Session $s
        Invoke-Bash 'seq 8 | while read -r x; do /usr/bin/python3 -c "import os; os.system(\"tool\")"; echo $x; done' -Session $s |
            Should -Be (1..8)
    }

    It 'fails the call when no mock matches' {
        Register-BashMock tool -Session $s -ArgumentFilter other
        { Invoke-Python 'run(["tool", "delete"])' } | Should -Throw '*tool delete*' -ErrorId 'BashMockNotMatched,*'
    }

    It 'serves a registered command only with -Export' {
        Register-BashCommand hidden { 'served' } -Session $s
        Register-BashCommand shown { process { "<$_>" } } -Session $s -Export
        Invoke-Python 'import shutil; print(shutil.which("hidden"), run(["shown"], input=b"a\nb", stdout=PIPE).stdout)' |
            Should -BeExactly "None b'<a>\n<b>\n'"
    }

    It 'is private, goes with its session, and then fails' {
        Register-BashMock tool -Session $s
        $launcher = Invoke-Bash 'command -v tool' -Session $s
        (Get-Item (Split-Path (Split-Path $launcher))).UnixMode | Should -BeExactly 'drwx------'
        $kept = Join-Path (New-Folder) tool
        Copy-Item $launcher $kept
        Remove-BashSession $s
        Split-Path $launcher | Should -Not -Exist
        "$(& $kept 2>&1)" | Should -BeLike 'tool: *session*'
        $LASTEXITCODE | Should -Be 126
    }
}
