# The bundled utilities beside bash with GNU's, gawk among them: many small calls, then a 50 MB log and what is made from it.
param([string] $Name, [int] $Runs)

$commands = [ordered]@{
    'loop'          = 'for ((i = 0; i < 300; i++)); do x=$(echo "key$i=value" | sed "s/key/name/" | cut -d= -f1); done; echo $x'
    'grep'          = 'grep -c "user7[0-9] .*POST" log'
    'grep -i'       = 'grep -ci error log'
    'grep -E a|b'   = 'grep -cE "ERROR|user99 " log'
    'grep -oP'      = 'grep -oP "items/\K\d+" log | tail -n 1'
    'grep -vxFf'    = 'grep -vxFf some log | tail -n 1'
    'sed'           = 'sed s/GET/FETCH/ log | tail -n 3'
    'sed -E'        = 'sed -E "s/user([0-9]+) ([A-Z]+)/\2 \1/" log | tail -n 3'
    'awk sum'       = 'gawk ''{ sum[$3] += $6 } END { printf "%.0f", sum["GET"] }'' log'
    'awk print'     = 'gawk ''$5 == "ok" { print $2, $4 }'' log | tail -n 1'
    'awk append'    = 'gawk ''{ s = s $1 } END { print length(s) }'' log'
    'awk seen'      = 'gawk ''!seen[$4]++'' log | tail -n 1'
    'sort'          = 'sort log | tail -n 1'
    'sort -k -n'    = 'sort -k6,6n log | tail -n 1'
    'uniq'          = 'uniq -c log | tail -n 1'
    'cut'           = 'cut -d " " -f 2,4 log | tail -n 1'
    'tr'            = 'tr a-z A-Z <log | tail -n 1'
    'tac'           = 'tac log | tail -n 1'
    'wc'            = 'wc <log'
    'base64'        = 'base64 log | tail -n 1'
    'base64 -d'     = 'base64 -d log.64 | tail -n 1'
    'sha256sum'     = 'sha256sum log'
    'diff'          = 'diff log edited | tail -n 1'
    'diff shuffled' = 'diff some shuffled >/dev/null; echo $?'
    'gzip'          = 'gzip <log >/dev/null'
    'gunzip'        = 'zcat log.gz | tail -n 1'
    'tar c'         = 'tar c tree | wc -c'
    'find'          = 'find tree -name "*7" | wc -l'
    'cp -r, rm -rf' = 'cp -r tree copy; rm -rf copy'
}
$folder = New-Item -ItemType Directory (Join-Path ([IO.Path]::GetTempPath()) (New-Guid))
try {
    Push-Location $folder
    Invoke-Bash 'methods=(GET POST PUT GET) results=(ok ok ok ok ok ok ERROR)
        for ((i = 0; i < 875000; i++)); do
          echo "10.$((i * 7 % 256)).$((i % 251)).$((i % 13)) user$((i * 31 % 1000)) ${methods[i % 4]} /api/v1/items/$((i * 7919 % 1000003))" \
            "${results[i % 7]} $((i * 37 % 9973)) eu-1"
        done >log
        head -n 30000 log >some; shuf some >shuffled; sed 0~1000s/eu/us/ log >edited; base64 log >log.64; gzip -k log
        for folder in tree/{1..100}; do mkdir -p $folder; for file in $folder/{1..100}; do echo $file >$file; done; done'
    $commands.Keys -like $Name | ForEach-Object {
        $code = "export LC_ALL=C.UTF-8; $($commands[$_])"

        # With nothing on PATH, the utilities that give way to a program there run too.
        $result = Measure-Contest ([ordered]@{
                Ours = { Invoke-Bash "PATH=/nonexistent; $code" -Utilities Bundled }; System = { bash -c $code }
            }) $Runs
        Assert-SameOutput $_ $result.Ours $result.System
        [pscustomobject]@{
            What = $_; Ms = $result.Ours.Ms; SystemMs = $result.System.Ms; TimeRatio = '{0:f3}' -f ($result.Ours.Ms / $result.System.Ms)
        }
    } | Format-Table -AutoSize
    'The log has {0:f0} MB.' -f ((Get-Item log).Length / 1e6)
}
finally {
    Pop-Location
    Remove-Item $folder -Recurse
}
