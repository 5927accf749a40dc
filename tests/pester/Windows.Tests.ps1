BeforeAll {
    . "$PSScriptRoot/Common.ps1"
    $restore = Save-State

    # Runs the script in a new folder whose name has a space and an accent, with standard error in the output.
    function Invoke-InFolder([string] $Script, [object[]] $Arguments = @()) {
        Invoke-Bash "exec 2>&1; $Script" -ArgumentList $Arguments -WorkingDirectory $folder -TimeoutSec 120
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

        It "has Unix's special paths" {
            $script = 'test /tmp -ef "$TEMP" -a -d ~ && echo folders; echo x >/dev/null; cat /dev/stdin <<<in; echo error >/dev/stderr
                cat /dev/fd/5 5<<<five; head -c 9 /dev/urandom | wc -c'
            Invoke-InFolder $script | Should -Be 'folders', 'in', 'error', 'five', 9
        }
    }

    Context 'environment' {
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
