# The bundled utilities beside bash with the system's: many small calls, then a 100 MB file.
param([string] $Name, [int] $Runs)

$commands = [ordered]@{
    'loop'       = 'for ((i = 0; i < 300; i++)); do x=$(echo "key$i=value" | sed "s/key/name/" | cut -d= -f1); done; echo $x'
    'grep'       = 'grep -c "user7[0-9] .*POST" "$1"'
    'grep -i'    = 'grep -ci "error" "$1"'
    'sed'        = 'sed "s/GET/FETCH/" "$1" | tail -n 3'
    'sed -E'     = 'sed -E "s/user([0-9]+) ([A-Z]+)/\2 \1/" "$1" | tail -n 3'
    'awk'        = 'awk "{ sum[\$3] += \$6 } END { printf \"%.0f\", sum[\"GET\"] }" "$1"'
    'sort'       = 'sort "$1" | tail -n 1'
    'sort -k -n' = 'sort -k6,6n "$1" | tail -n 1'
    'wc'         = 'wc < "$1"'
}
$file = New-TemporaryFile
try {
    Invoke-Bash 'methods=(GET POST PUT GET) results=(ok ok ok ok ok ok ERROR)
        for ((i = 0; i < 1750000; i++)); do
          echo "10.$((i * 7 % 256)).$((i % 251)).$((i % 13)) user$((i * 31 % 1000)) ${methods[i % 4]} /api/v1/items/$((i * 7919 % 1000003))" \
            "${results[i % 7]} $((i * 37 % 9973)) eu-1"
        done > "$1"' $file.FullName
    $commands.Keys -like $Name | ForEach-Object {
        $code = $commands[$_]
        $result = Measure-Contest ([ordered]@{
                Ours = { Invoke-Bash $code $file.FullName -Utilities Bundled }; System = { bash -c $code bash $file.FullName }
            }) $Runs
        Assert-SameOutput $_ $result.Ours $result.System
        [pscustomobject]@{
            What = $_; Ms = $result.Ours.Ms; SystemMs = $result.System.Ms; TimeRatio = '{0:f3}' -f ($result.Ours.Ms / $result.System.Ms)
        }
    } | Format-Table -AutoSize
    'The file has {0:f0} MB.' -f ((Get-Item $file.FullName).Length / 1e6)
}
finally {
    Remove-Item $file
}
