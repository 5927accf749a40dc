BeforeAll {
    . "$PSScriptRoot/Common.ps1"
    $restore = Save-State

    # Runs the script in a new folder whose name has a space and an accent, with standard error in the output.
    function Invoke-InFolder([string] $Script, [object[]] $Arguments = @(), [string] $Style = 'Windows') {
        Invoke-Bash "exec 2>&1; $Script" -ArgumentList $Arguments -WorkingDirectory $folder -TimeoutSec 120 -PathStyle $Style
    }
}

Describe 'Windows' -Skip:(-not $IsWindows) {
    BeforeEach { $folder = New-Folder "dé jà $(Get-Random)" }
    AfterEach { & $restore }

    Context 'programs' {
        It 'finds a program by PATHEXT, and gives its status' {
            Invoke-InFolder 'cmd /c exit 7; echo $?; command -v cmd' | Select-Object -First 1 | Should -Be 7
        }

        It 'gives a .ps1 its arguments as they are' {
            Set-Content "$folder/show.ps1" '[IO.File]::WriteAllLines("$PSScriptRoot/got", [string[]] $args)'
            $given = '/app', '/c', 'a b', 'q"uote', 'ends\', 'é*', '%PATH%', '$(x)'
            Invoke-InFolder './show.ps1 "$@"' $given | Should -BeNullOrEmpty
            Get-Content "$folder/got" | Should -BeExactly $given
        }

        It 'keeps the argument of a batch file as text' {
            Set-Content "$folder/tool.cmd" '@echo ran'
            Invoke-InFolder './tool "$1"; ls' '"& echo x > f & "' | Should -Be 'ran', 'tool.cmd'
        }

        It 'refuses what a batch file would expand' {
            Set-Content "$folder/tool.cmd" '@echo ran'
            $message, $status = Invoke-InFolder './tool %PATH%; echo $?'
            $message | Should -BeLike '*batch file*'
            $status | Should -Be 126
        }

        # Wine's cmd expands a batch file's %1 a second time, so the text itself is checked in the unit tests.
        It 'runs a batch file with percent signs that enclose no variable' {
            Set-Content "$folder/tool.cmd" '@echo ran'
            Invoke-InFolder './tool 100%; ./tool a%20b%20c' | Should -BeExactly ran, ran
        }

        It "gives cmd /c its command with the quotes as they are" {
            Invoke-InFolder 'cmd /c ''echo "a b"''' | Should -BeExactly '"a b"'
        }

        It 'passes -x for all that command -v prints' {
            Set-Content "$folder/batch.cmd" '@echo ran'
            Set-Content "$folder/plain" 'echo ran'
            Invoke-InFolder 'PATH=$PWD:$PATH; for c in cmd sed bash batch plain; do [ -x "$(command -v $c)" ] || echo $c; done
                [ -x /bin/sh -a -f /usr/bin/env -a ! -e /usr/bin/none ]; echo $?' | Should -Be 0
        }

        It "lets a script's own folder on PATH win, unless it comes last or -Utilities is Bundled" {
            $null = New-Item "$folder/stubs/uname" -Value "#!/bin/sh`necho stub`n" -Force
            Invoke-InFolder '(PATH=$PWD/stubs:$PATH; uname; env uname); PATH=$PATH:$PWD/stubs; uname -o' | Should -Be stub, stub, Msys
            Invoke-Bash 'PATH=$PWD/stubs:$PATH; uname -o' -WorkingDirectory $folder -Utilities Bundled | Should -Be Msys
        }

        It 'gives a script on PATH a $0 that programs can open' {
            $null = New-Item "$folder/bin/me" -Value "#!/bin/sh`necho `"`$0`"`n" -Force
            Invoke-InFolder 'PATH=$(cygpath -u "$PWD")/bin:$PATH; me; ''bin\me''' |
                Should -BeExactly "$folder/bin/me".Replace('\', '/'), 'bin\me'
        }

        It "turns a program's CRLFs into LFs in a substitution, and drops only a utility's last" {
            Set-Content "$folder/two.cmd" '@echo a', '@echo b'
            Invoke-InFolder 'printf "%q\n" "$(./two)" "$(./two | cat)" "$(printf "a\r\n"; sleep 0)"; ./two >f; wc -c <f' |
                Should -BeExactly "$'a\nb'", "$'a\r\nb'", "$'a\r'", '6'
        }

        It "reads a program's line in the console's code page, unless it is UTF-8" -Skip:([Console]::OutputEncoding.CodePage -eq 65001) {
            $bytes = [byte[]](0x4A, 0x82, 13, 10)
            [IO.File]::WriteAllBytes("$folder/text", $bytes + [Text.Encoding]::UTF8.GetBytes("é`r`n"))
            $expected = [Console]::OutputEncoding.GetString($bytes, 0, 2), 'é'
            Invoke-InFolder 'cmd /c type text' | Should -BeExactly $expected
            $result = Invoke-Bash 'cmd /c type text' -WorkingDirectory $folder -AsResult
            $result.Lines | Should -BeExactly $expected
            $result.OutputBytes[1] | Should -Be 0x82
        }

        It 'appends to a process substitution' {
            Invoke-InFolder 'echo "$(echo hi >> >(cat))"; [ -e //./pipe/bashsem-none ]; echo $?' | Should -Be hi, 1
        }

        It 'runs a script in this process, where it sees exported functions' -ForEach '#!/usr/bin/env bash', '#!/bin/sh', '' {
            Set-Content "$folder/x.sh" $_, 'greet'
            Invoke-InFolder 'greet() { echo hi; }; export -f greet; ./x.sh' | Should -Be hi
        }

        It 'finds another interpreter on PATH' {
            Set-Content "$folder/lang.cmd" '@echo interpreting %~n1'
            Set-Content "$folder/program" '#!/usr/local/bin/lang'
            Invoke-InFolder 'PATH=$PWD:$PATH; ./program' | Should -Be 'interpreting program'
        }

        It "never takes System32's <_> for the script's" -ForEach 'bash', 'find', 'sort', 'timeout' {
            Invoke-Bash 'command -v "$1"' $_ -Utilities System | Should -Not -BeLike '*system32*'
        }

        It 'ends a whole tree of programs at a timeout' {
            Set-Content "$folder/inner.cmd" ':again', '@echo x>> beat', '@goto again'
            { Invoke-Bash 'cmd /c cmd /c inner.cmd' -WorkingDirectory $folder -TimeoutSec 3 } | Should -Throw -ErrorId 'BashTimeout*'
            Invoke-InFolder 'sleep 0.5; rm -f beat; sleep 1; ls' | Should -Be inner.cmd
        }

        It "gives a killed program bash's status" {
            Set-Content "$folder/spin.cmd" '@echo off', ':again', 'goto again'
            Invoke-InFolder './spin.cmd & kill $!; wait $! 2>/dev/null; echo $?' | Should -Be 143
        }

        It 'lets a program open the path of a process substitution' {
            Set-Content "$folder/read.ps1" '$reader = [IO.StreamReader]::new([IO.File]::OpenRead($args[0])); $reader.ReadLine()'
            Invoke-InFolder 'echo "$(./read.ps1 <(echo piped))"' | Should -Be piped
        }

        It "drops a program's final CRLF in a substitution, and keeps it in a pipe" {
            Invoke-InFolder 'x=$(cmd /c echo hi); echo ${#x}; cmd /c echo hi | wc -c' | Should -Be 2, 4
        }
    }

    Context 'paths' {
        It 'takes every spelling in <Use>' -ForEach @(
            @{ Use = 'redirections'; Script = 'read -r line <"$1/lib.sh"; echo "${line#echo }"' }
            @{ Use = 'cd'; Script = 'cd /; cd "$1" && . ./lib.sh' }
            @{ Use = 'source'; Script = 'source "$1/lib.sh"' }
            @{ Use = 'tests'; Script = '[[ -d $1 && -f $1/lib.sh && $1 -ef . ]] && echo found' }
            @{ Use = 'globs'; Script = 'for file in "$1"/*.sh; do . "$file"; done' }
            @{ Use = 'utilities'; Script = 'find "$1" -name "*.sh" -exec cut -c6- {} +' }
        ) {
            [IO.File]::WriteAllText("$folder/lib.sh", "echo found`n")
            $forward = $folder.Replace('\', '/')
            foreach ($spelling in $folder, $forward, "/$($forward[0])$($forward.Substring(2))".ToLower(), "\\?\$folder") {
                Invoke-InFolder $Script $spelling | Should -Be found -Because $spelling
            }
        }

        It 'spells $PWD so that dirname and Windows programs both take it' {
            Set-Content "$folder/x.sh" 'cd "$(dirname "$0")" && echo "$PWD"'
            Invoke-Bash -LiteralPath "$folder\x.sh" | Should -BeExactly $folder.Replace('\', '/')
        }

        It 'takes a path of more than 260 characters' {
            Invoke-InFolder 'p=$1/$1/$1/$1; mkdir -p $p && cd $p && echo deep >f && cat "$PWD/f" && cd - >/dev/null && rm -r $1' ('d' * 80) |
                Should -Be deep
        }

        It 'converts with cygpath' {
            Invoke-Bash 'cygpath -w /c/a/b; cygpath -u "C:\a\b"; cygpath -m /c/a' | Should -BeExactly 'C:\a\b', '/c/a/b', 'C:/a'
        }

        It 'converts lists, short names and system folders with cygpath' {
            $script = 'cygpath -pm C:/a:/c/b; cygpath -t windows /c/a; cygpath -wW; [ "$(cygpath -d .)" -ef . ]; echo $?'
            Invoke-InFolder $script | Should -Be 'C:/a;C:/b', 'C:\a', $env:SystemRoot, 0
        }

        It 'has a root above the drives, in the <_> style' -ForEach 'Windows', 'Posix' {
            $script = 'cd C:/; [ . -ef .. ] || cd ..; pwd; pwd -P; [ . -ef .. ] && echo [c]; realpath C:/..; cd c; pwd -W; dirname C:'
            Invoke-InFolder $script -Style $_ | Should -BeExactly '/', '/', 'c', '/', 'C:/', '/'
        }

        It 'tells a loop that trims C: for ever, once' {
            $said = @(Invoke-InFolder 'd=$PWD; for ((i = 0; i < 99; i++)); do d=${d%/*}; done')
            $said | Should -HaveCount 1
            $said[0] | Should -BeLike '*-PathStyle Posix*'
            Invoke-InFolder 'for i in {1..99}; do d=C:/a; d=${d%/*}; d=${d%/*}; done' | Should -BeNullOrEmpty
        }

        It 'takes a backslash as a separator' {
            Invoke-InFolder 'dirname "C:\a\b"; basename "C:\a\b.sh" .sh; mkdir -p "x\y\z"; : >f; cp ".\f" "x\y"; echo "x\y\\"f*' |
                Should -BeExactly 'C:\a', 'b', 'x/y/f'
        }

        It "has Unix's special paths" {
            $script = 'test /tmp -ef "$TEMP" -a -d ~ && echo folders; echo x >/dev/null; cat /dev/stdin <<<in; echo error >/dev/stderr
                cat /dev/fd/5 5<<<five; head -c 9 /dev/urandom | wc -c'
            Invoke-InFolder $script | Should -Be 'folders', 'in', 'error', 'five', 9
        }
    }

    Context '-PathStyle Posix' {
        BeforeEach {
            $mixed = $folder.Replace('\', '/')
            $posix = "/$($mixed.Substring(0, 1).ToLower())$($mixed.Substring(2))"
        }

        It 'spells $PWD, $0 and $HOME as Git Bash does' {
            Set-Content "$folder/x.sh" 'echo "$PWD"; echo "$0"; [[ $HOME == /?/* && $TMPDIR == /?/* ]] && pwd -P; cd /tmp; pwd'
            Invoke-Bash -LiteralPath "$folder\x.sh" -WorkingDirectory $folder -PathStyle Posix |
                Should -BeExactly $posix, "$posix/x.sh", $posix, '/tmp'
        }

        It "converts a program's arguments and environment, unless told not to" {
            Set-Content "$folder/show.cmd" '@echo %~1 %~2 %~3 %LIST%'
            $script = 'export LIST=/c/a:/c/b; ./show --x=/c/a //F /app; MSYS_NO_PATHCONV=1 ./show /c/a //F /app'
            Invoke-InFolder $script -Style Posix | Should -BeExactly '--x=C:/a /F /app C:\a;C:\b', '/c/a //F /app /c/a:/c/b'
            Invoke-InFolder $script | Select-Object -First 1 | Should -BeExactly '--x=/c/a //F /app /c/a:/c/b'
        }

        It 'lasts for a session and its copies, and for one call only in another' {
            $session = New-BashSession -PathStyle Posix -WorkingDirectory $folder
            Invoke-Bash pwd -Session (Copy-BashSession $session) | Should -BeExactly $posix
            Invoke-Bash 'echo "$PWD"' -Session $session -PathStyle Windows | Should -BeExactly $mixed
            Invoke-Bash 'echo "$PWD"' -Session $session | Should -BeExactly $posix
            $session.WorkingDirectory | Should -Be $folder
        }

        It 'follows BASHSEM_PATHS, and gives PowerShell paths that it can use' {
            Invoke-Bash ':' -Session Default
            $env:BASHSEM_PATHS = 'Posix'
            Set-Location -LiteralPath $folder
            Invoke-Bash pwd | Should -BeExactly $posix
            Invoke-Bash 'mkdir sub; cd sub; export BS_HERE=$PWD' -Session Default
            $PWD.Path, $env:BS_HERE | Should -Be "$folder\sub", "$mixed/sub"
            $env:BASHSEM_PATHS = 'Windows'
            Invoke-Bash pwd | Should -BeExactly "$mixed/sub"
        }

        It 'is covered like any other' {
            Set-Content "$folder/x.sh" 'echo one'
            $coverage = Measure-BashCoverage -Path "$folder/x.sh" { $null = Invoke-Bash -LiteralPath "$folder/x.sh" -PathStyle Posix }
            $coverage.LinePercent | Should -Be 100
        }
    }

    Context 'launchers' {
        BeforeEach { $session = New-BashSession -WorkingDirectory $folder }

        It 'pass everything across exactly, from CreateProcess' {
            Register-BashMock tool -Session $session { [byte[]](0..255) * 40; Write-Error bad -ErrorAction Continue; exit 7 }
            Set-Content "$folder/start.ps1" @'
$start = [Diagnostics.ProcessStartInfo]::new('TOOL', [string[]]('', "a`nb", '\"% \', "$([char]233)"))
$start.RedirectStandardInput = $start.RedirectStandardOutput = $start.RedirectStandardError = $true
$start.WorkingDirectory = (New-Item sub -ItemType Directory).FullName
$start.Environment['A.B'] = "x`ny"
$tool = [Diagnostics.Process]::Start($start)
$tool.StandardInput.Write("in`r`n"); $tool.StandardInput.Close()
$tool.StandardOutput.BaseStream.CopyTo(($bytes = [IO.MemoryStream]::new())); $tool.WaitForExit()
"$($tool.ExitCode) $("$($bytes.ToArray())" -eq "$([byte[]](0..255) * 40)") $($tool.StandardError.ReadLine())"
'@
            Invoke-Bash './start.ps1' -Session $session -TimeoutSec 120 | Should -BeExactly '7 True bad'
            $call = Get-BashInvocation -Session $session
            $call.Arguments | Should -BeExactly '', "a`nb", '\"% \', 'é'
            $call.Input, $call.Environment['A.B'], $call.WorkingDirectory | Should -BeExactly "in`r`n", "x`ny", "$folder\sub"
            $call.Environment['PATH'] | Should -Not -Match 'bashsem-[0-9a-f]{32}'
        }

        It 'count forty calls at once' {
            Register-BashMock tool -Session $session { $args[0] }
            $script = 'for i in {0..39}; do cmd /c tool $i >out$i & done; wait; cat out* | awk "{ n += \$1 } END { print n }"'
            Invoke-Bash $script -Session $session -TimeoutSec 120 | Should -Be 780
            (Get-BashInvocation tool -Session $session).Count | Should -Be 40
        }

        It 'answer to the name of a batch file, and leave the input of a loop alone' {
            Register-BashMock npm -Session $session -Output mocked
            Invoke-Bash 'printf "a\nb\n" | while read -r x; do cmd /c npm.cmd; echo $x; done' -Session $session -TimeoutSec 120 |
                Should -Be mocked, a, mocked, b
        }

        It 'fail the call when no mock matches' {
            Register-BashMock tool -Session $session -ArgumentFilter other
            { Invoke-Bash 'cmd /c tool delete; true' -Session $session } | Should -Throw '*tool delete*' -ErrorId 'BashMockNotMatched,*'
        }

        It 'go with their session, and then fail' {
            Register-BashMock tool -Session $session
            $launcher = Invoke-Bash 'cygpath -w "$(command -v tool)"' -Session $session
            Copy-Item "$launcher.exe" $folder
            Remove-BashSession $session
            Split-Path $launcher | Should -Not -Exist
            Invoke-InFolder './tool; echo $?' | Should -Be 'The bash session of this command has ended.', 126
        }
    }

    Context 'environment' {
        It "has Windows' variables in capitals too" {
            Invoke-Bash 'echo "$SYSTEMROOT"; echo "$SystemRoot"; echo "$COMSPEC"' |
                Should -Be $env:SystemRoot, $env:SystemRoot, $env:ComSpec
        }

        It 'splits PATH at colons with no drive letter cut off' {
            Invoke-Bash 'IFS=:; for folder in $PATH; do [[ $folder == /* ]] || echo "$folder"; done; echo end' | Should -Be end
        }

        It 'gives programs and $env: the Windows form of PATH' {
            Set-Content "$folder/env.sh" 'PATH=C:/first:/d/second:$PATH'
            Import-BashScript "$folder/env.sh"
            $env:Path | Should -BeLike 'C:\first;D:\second;*'
            Invoke-Bash 'cmd /c set PATH' | Select-Object -First 1 | Should -BeLike 'PATH=C:\first;D:\second;*'
        }

        It 'keeps the case of names' {
            $env:MixedCase = 'x'
            Invoke-Bash 'echo "$MixedCase,${MIXEDCASE-unset},${Path-unset}"' | Should -Be 'x,unset,unset'
        }

        It 'looks like Git Bash' {
            Invoke-Bash 'echo $OSTYPE; uname -s | cut -c1-5; [[ $USER && -d $HOME ]] && echo user' | Should -Be 'msys', 'MINGW', 'user'
        }

        It 'counts characters where no locale is set' {
            Invoke-Bash 'x=é; echo ${#x}; LC_ALL=C; echo ${#x}' -UseNewEnvironment | Should -Be 1, 2
        }
    }

    Context 'files' {
        It 'renames and removes a file that it has open' {
            Invoke-InFolder 'echo kept >a; exec 3<a; mv a b && rm b && cat <&3; exec 3<&-; ls' | Should -Be kept
        }

        It 'finds name.exe for name, and keeps the suffix on a copy' {
            $script = 'echo x >a.exe; [[ -f a && -x a && a -ef a.exe ]] && cat a; mkdir d; cp a d; cp a b; mv b c; chmod +x c; ls c d
                rm -rf a; rm c; echo *'
            Invoke-InFolder $script | Should -Be 'x', 'c', '', 'd:', 'a.exe', 'a.exe d'
        }

        It 'links to a file whatever Windows permits, and removes only the link' {
            Invoke-InFolder 'echo a >f; ln -s f l; ln -sf f l; echo b >>f; cat l; rm l; ls' | Should -Be a, b, f
        }

        It 'takes no file for a folder' {
            Invoke-InFolder ': >f; { cp f no/; mv f no/; cat f/ f/g; } 2>&1 | grep -c "Not a directory"; ls' | Should -Be 4, f
        }

        It 'says why it cannot make a FIFO' {
            $message, $status = Invoke-InFolder 'mkfifo p; echo $?'
            $message | Should -BeLike '*not supported*'
            $status | Should -Be 1
        }

        It 'takes a file with a #! line as executable' {
            Invoke-InFolder 'echo "#!/bin/sh" >a; echo text >b.txt; chmod +x a; [ -x a ]; echo $?; [ -x b.txt ]; echo $?' | Should -Be 0, 1
        }
    }
}
