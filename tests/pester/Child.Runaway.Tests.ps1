BeforeAll {
    . "$PSScriptRoot/ChildHost.ps1"

    # The status, then the first line of output or errors. In the script, «text» stands for that text a million times.
    function Invoke-Runaway([string] $Script, [hashtable] $Limit = @{}) {
        Invoke-ChildHost {
            param($script, $limit)
            $text = $script -replace '«(.*?)»', { $_.Groups[1].Value * 1000000 }
            [System.IO.File]::WriteAllText("$PWD/runaway.sh", $text)
            $result = Invoke-Bash -Path runaway.sh -AsResult -Utilities Bundled -Limit $limit
            "$($result.ExitCode) $(($result.Output + $result.Error).Split("`n")[0] -replace '^.*runaway.sh: (line \d+: )?')"
        } $Script $Limit
    }
}

AfterAll { Stop-ChildHost }

Describe 'Endless recursion' {
    It 'ends in an error: <_>' -ForEach @(
        'f() { f; }; f'
        'f() { echo $(f); }; f'
        'f() { (f); }; f'
        'f() { : | f; }; f'
        'e=''eval "$e"''; eval "$e"'
        'source "$0"'
        'trap ''kill -USR1 $$'' USR1; kill -USR1 $$'
        "shopt -s expand_aliases`nalias a='eval a'`na"
        'a=a; echo $((a))'
        'a=b[a]; echo $((a))'
        'declare -n a=b[a]; b=(1); echo $a'
        'a=''b[${!a}]''; b=(1); echo ${!a}'
        'a=''${a@P}''; echo ${a@P}'
        'command_not_found_handle() { missing; }; missing'
        'f() { mapfile -C f -c 1 <<< a; }; f'
        'bash "$0"'
        'exec bash "$0"'
    ) {
        Invoke-Runaway $_ @{ NestingDepth = 10000 } | Should -Match '^1 .*(nesting|recursion) (limit|level) exceeded'
    }

    It 'meets the limit by default, and the end of the stack when the limit is lifted' {
        Invoke-Runaway 'f() { f; }; f' | Should -BeExactly '1 nesting limit exceeded (NestingDepth = 50000)'
        Invoke-Runaway 'f() { f; }; f' @{ NestingDepth = 2000000000 } | Should -BeExactly '1 maximum nesting level exceeded (out of stack)'
        Invoke-Runaway "awk 'function f() { f() } BEGIN { f() }'" | Should -BeLike '2 awk: maximum nesting level exceeded*'
    }

    It 'ends in an error through a registered command' {
        Invoke-ChildHost {
            Register-BashCommand again { Invoke-Bash again }
            "$(Invoke-Bash again 2>&1)"
        } | Should -BeLike '*maximum nesting level*'
    }

    It 'ends in an error for a value that holds itself' {
        Invoke-ChildHost {
            $list = [System.Collections.ArrayList]::new()
            $null = $list.Add($list)
            foreach ($use in { Invoke-Bash : $list }, { ConvertTo-BashLiteral $list }, { Set-BashVariable x $list }) {
                try { & $use } catch { $_.FullyQualifiedErrorId.Split(',')[0] }
            }
        } | Should -Be 'BashLimit', 'BashInvalidValue', 'BashInvalidValue'
    }

    It 'is not mistaken for 10,000 nested calls: <_>' -ForEach @(
        'f() { if (($1)); then f $(($1 - 1)); else echo deep; fi; }; f 10000'
        'f() { local n=$1; for _ in 1; do case $n in 0) echo deep ;; *) if :; then echo "$(f $((n - 1)))"; fi ;; esac; done; }; f 10000'
    ) {
        Invoke-Runaway $_ | Should -BeExactly '0 deep'
    }
}

Describe 'Input a million deep' {
    It 'ends in an error: <_>' -ForEach @(
        '«( »:« )»'
        '«{ »:«; }»'
        'echo «${a:-»x«}»'
        'echo «$(»:« )»'
        '[[ «( »a« )» ]]'
        'echo $((«(»1«)»))'
        'echo $((«a[»1«]»))'
        'p="«@(»a«)»"; [[ a == $p ]]'
        'r="«(»a«)»"; [[ a =~ $r ]]'
        'echo «{a,»b«}»'
        'if false; then :; «elif ((0)); then :; »fi'
        'eval "f() { if :; then :; $(printf "elif :; then :; %.0s" {1..9999}) fi; }"; declare -f f'
        'awk "BEGIN { print «(»1«)» }"'
        'sed -E "s/«(»a«)»/b/" <<< a'
        'words="«( »"; find . -maxdepth 0 $words'
        'words="«( »"; expr $words'
    ) {
        Invoke-Runaway $_ | Should -Match '^[124] .*maximum nesting level exceeded'
    }

    It 'works as a chain: <_>' -ForEach @(
        '«: && »echo done'
        'eval "if false; then :; $(printf "elif ((0)); then :; %.0s" {1..10000}) else echo done; fi"'
        '(( $(printf "1 + %.0s" {1..100000}) 1 == 100001 )) && echo done'
        'sed -n "«{»p«}»" <<< done'
    ) {
        Invoke-Runaway $_ | Should -BeExactly '0 done'
    }

    # Whether it fits the stack depends on how far the runtime has optimised the evaluator.
    It 'gives a sum or an error' {
        Invoke-Runaway '(( «1 + »1 == 1000001 )) && echo done' | Should -Match '^(0 done$|1 maximum nesting level exceeded)'
    }

    It 'is an error of Test-BashScript' {
        Invoke-ChildHost { (Test-BashScript -Command ('{ ' * 1000000) -Detailed).Message } | Should -BeLike 'maximum nesting level*'
    }
}

Describe 'Endless growth' {
    It 'meets the default <Name>: <Script>' -ForEach @(
        @{ Name = 'BraceWords'; Script = 'echo {1..9999999999}' }
        @{ Name = 'StringBytes'; Script = 's=x; while :; do s=$s$s; done' }
        @{ Name = 'LiveJobs'; Script = 'f() { f & wait; }; f' }
        @{ Name = 'LiveJobs'; Script = '«:|»:' }
        @{ Name = 'descriptor limit'; Script = 'while exec {fd}< "$0"; do :; done' }
    ) {
        Invoke-Runaway $Script | Should -BeLike "1 *$Name*"
    }

    It 'meets a lower <Name>: <Script>' -ForEach @(
        @{ Name = 'StringBytes'; Script = 's=x; while :; do s+=$s; done' }
        @{ Name = 'StringBytes'; Script = 's=xx; while :; do s=${s//x/$s}; done' }
        @{ Name = 'StringBytes'; Script = 's=\''; while :; do s=${s@Q}; done' }
        @{ Name = 'StringBytes'; Script = 's=\\; while :; do printf -v s %q "$s"; done' }
        @{ Name = 'StringBytes'; Script = 'yes | read -d ""' }
        @{ Name = 'StringBytes'; Script = 'source <(yes)' }
        @{ Name = 'ArrayElements'; Script = 'a=(x); while :; do a+=("${a[@]}"); done' }
        @{ Name = 'ArrayElements'; Script = 'f() { f "$@" "$@"; }; f x' }
        @{ Name = 'ArrayElements'; Script = 'declare -A a; while :; do a[$((i++))]=x; done' }
        @{ Name = 'ArrayElements'; Script = 'yes | mapfile' }
        @{ Name = 'CapturedBytes'; Script = 'x=$(yes)' }
        @{ Name = 'CapturedBytes'; Script = 'x=$(while :; do seq 1000; done)' }
        @{ Name = 'LiveJobs'; Script = 'f() { f | f; }; f' }
        @{ Name = 'LiveJobs'; Script = 'f() { f | f & }; f; sleep 1000' }
        @{ Name = 'LiveJobs'; Script = 'f() { cat <(f); }; f' }
        @{ Name = 'LiveJobs'; Script = 'while :; do sleep 1000 & done' }
    ) {
        Invoke-Runaway $Script @{ $Name = $Name -eq 'LiveJobs' ? 50 : 100000 } | Should -BeLike "1 *$Name*"
    }

    It 'of what a registered command writes or reads meets CapturedBytes: <_>' -ForEach 'flood | sleep 1000', 'yes | gather' {
        Invoke-ChildHost {
            Register-BashCommand flood { while ($true) { 'y' * 1000 } }
            Register-BashCommand gather { $input }
        }
        Invoke-Runaway $_ @{ CapturedBytes = 100000 } | Should -BeLike '1 *CapturedBytes*'
    }

    It 'of the output that PowerShell collects is the error BashLimit: <_>' -ForEach 'yes -Raw', 'yes -AsResult', '"yes | tr -d ''\n''"' {
        { Invoke-ChildHost ([scriptblock]::Create("Invoke-Bash $_ -Utilities Bundled -Limit @{ CapturedBytes = 100000 }")) } |
            Should -Throw 'BashLimit*CapturedBytes*'
    }
}

Describe 'Many values that are each within the limits' {
    BeforeAll {
        Stop-ChildHost
        $ChildHost.HeapBytes = 400MB
    }

    It 'end before the memory does: <_>' -ForEach @(
        'printf -v s %100000s; while :; do a+=("$s$((i++))"); done'
        'f() { f "$@" x; }; f'
        'printf -v s %1000s; yes "$s" | sort'
        'awk "BEGIN { for (;;) a[i++] = sprintf(\"%9999d\", i) }"'
    ) {
        Invoke-Runaway $_ | Should -Match '^[12] .*memory (limit exceeded|exhausted)'
        Invoke-Runaway 'echo next' | Should -BeExactly '0 next'
    }
}
