# How cost grows with size: about tenfold for ten times the work, and not at all with what a shell merely holds.
param([string] $Name, [int] $Runs)

$linear = [ordered]@{
    'Append to a string'    = 'for ((i = 0; i < n; i++)); do s+=x$i; done; echo ${#s}'
    'Extend "${s}word "'    = 'for ((i = 0; i < n; i++)); do s="${s}word "; done; echo ${#s}'
    'Eat by ${s#* }'        = 'printf -v s "%*s" $n; s=${s// /word }; while [[ $s ]]; do word=${s%% *}; s=${s#* }; done'
    'Subshells set a[i]'    = 'eval "a=({1..$n})"; for ((i = 0; i < n; i += 10)); do (a[i]=x); done'
    'Append to an array'    = 'for ((i = 0; i < n; i++)); do a+=($i); done; echo ${#a[@]}'
    'Fill an associative'   = 'declare -A m; for ((i = 0; i < n; i++)); do m[k$i]=$i; done; echo ${#m[@]}'
    'Index a long string'   = 'printf -v s "%*s" $n; s=${s// /é}; for ((i = 0; i < ${#s}; i++)); do c=${s:i:1}; done'
    'Shift through "$@"'    = 'eval "set -- {1..$n}"; while (($#)); do last=$1; shift; done'
    'Drain a queue'         = 'eval "q=({1..$n})"; for ((i = 0; i < n; i++)); do last=${q[i]}; unset "q[i]"; done'
    'Parse'                 = 'printf -v s "%*s" $n; eval "false && { ${s// /if a; then b \"\$c\"; fi; } } || :"'
}
$small, $large = 30000, 300000
$rows = @(foreach ($title in $linear.Keys -like $Name) {
    $code = $linear[$title]
    $result = Measure-Contest @{
        Small = { Invoke-Bash $code -Variable @{ n = $small } }; Large = { Invoke-Bash $code -Variable @{ n = $large } }
    } $Runs
    [pscustomobject]@{ What = $title; Sizes = "$small, $large"; SmallMs = $result.Small.Ms; LargeMs = $result.Large.Ms }
})

$few, $many = foreach ($count in 10, 100000) {
    $session = New-BashSession
    Invoke-Bash -Session $session 'for ((i = 0; i < $1; i++)); do declare v$i=$i; done' $count
    $session
}
$constant = [ordered]@{
    '10,000 subshells'      = { Invoke-Bash -Session $args[0] 'for i in {1..10000}; do (v1=x); done' }
    '200 Copy-BashSession'  = { foreach ($copy in 1..200) { Copy-BashSession -Session $args[0] | Remove-BashSession } }
}
$rows += foreach ($title in $constant.Keys -like $Name) {
    $result = Measure-Contest @{ Small = { & $constant[$title] $few }; Large = { & $constant[$title] $many } } $Runs
    [pscustomobject]@{ What = $title; Sizes = '10, 100000 variables'; SmallMs = $result.Small.Ms; LargeMs = $result.Large.Ms }
}
$few, $many | Remove-BashSession
$rows | Format-Table -AutoSize What, Sizes, SmallMs, LargeMs, @{ Name = 'Ratio'; Expression = { '{0:f1}' -f ($_.LargeMs / $_.SmallMs) } }

$steady = [ordered]@{
    'Stream 100 MB, 1 GB'     = 'printf -v line "%*s" 999; for ((i = 0; i < n / 10; i++)); do echo "$line"; done | while read -r; do :; done'
    'Loop 1M, 10M turns'      = 'f() { local x=$1; y=a$x; }; for ((i = 0; i < n; i++)); do f $i; done'
    'Use 1M, 10M names'       = 'for ((i = 0; i < n; i++)); do printf -v v$i x; unset v$i; done'
}
$steady.Keys -like $Name | ForEach-Object {
    [pscustomobject]@{
        What = $_
        SmallPeakMB = Get-PeakMegabytes (Get-Cli) "n=1000000; $($steady[$_])"
        LargePeakMB = Get-PeakMegabytes (Get-Cli) "n=10000000; $($steady[$_])"
    }
} | Format-Table -AutoSize
